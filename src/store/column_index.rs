//! Triples grouped by one of their fields, in plain arrays that a query can read in bulk.

use std::ops::Range;

use super::Triple;
use crate::Result;
use crate::compact::{chunked, memory};
use crate::term::TermId;

/// Keys get a bit set when it takes at most this many bits for each of them.
const MOST_BITS_PER_KEY: usize = 64;

/// A field of a triple.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Field {
    Subject,
    Predicate,
    Object,
    /// The object, where one object stands for all that have its datatype, language or namespace.
    ObjectQualifier,
}

impl Field {
    /// The value of this field in a triple.
    #[inline]
    pub fn of(self, triple: Triple) -> TermId {
        [triple.subject, triple.predicate, triple.object, triple.object][self as usize]
    }
}

/// Distinct keys in ascending order, each with a run of ascending values.
///
/// For one predicate, the keys are its subjects and the values its objects, or the other way round.
/// An index made by [`Self::of_counts`] knows the length of each run, and has no values.
#[derive(Debug, Default)]
pub struct ColumnIndex {
    keys: Vec<TermId>,
    /// Where the run of each key starts, and then where the last run ends.
    offsets: Vec<u32>,
    values: Vec<TermId>,
    /// The keys as a bit set, counted from the first key. It is empty if the keys lie too far apart.
    words: Vec<Word>,
}

/// The bits of 32 consecutive ids, and the number of keys before them.
#[derive(Debug, Clone, Copy, Default)]
struct Word {
    bits: u32,
    keys_before: u32,
}

/// A key and a value, packed so that they sort as one number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair(u64);

impl Pair {
    #[inline]
    pub fn new(key: TermId, value: TermId) -> Self {
        Self(u64::from(key) << 32 | u64::from(value))
    }

    fn key(self) -> TermId {
        TermId::from_stored((self.0 >> 32) as u32)
    }

    fn value(self) -> TermId {
        TermId::from_stored(self.0 as u32)
    }
}

impl ColumnIndex {
    /// The index of distinct pairs, which may come in any order.
    pub fn of_pairs(mut pairs: Vec<Pair>) -> Result<Self> {
        pairs.sort_unstable();
        let mut index = Self { values: memory::with_capacity(pairs.len())?, ..Self::default() };
        chunked::try_for_each(0..pairs.len(), &mut |rows| {
            index.keys.try_reserve(rows.len())?;
            index.offsets.try_reserve(rows.len())?;
            for pair in &pairs[rows] {
                if index.keys.last() != Some(&pair.key()) {
                    index.keys.push(pair.key());
                    index.offsets.push(index.values.len() as u32);
                }
                index.values.push(pair.value());
            }
            Ok(())
        })?;
        index.finish(pairs.len() as u32)?;
        index.add_bit_set()?;
        Ok(index)
    }

    /// The index of some keys with the lengths of their runs. A key whose run is empty is left out. Such an index
    /// is only gone through, and never searched, so its keys may come in any order.
    pub fn of_counts(counts: &mut dyn Iterator<Item = (TermId, u32)>) -> Result<Self> {
        let (mut index, mut total) = (Self::default(), 0);
        for (key, count) in counts.filter(|&(_, count)| count > 0) {
            memory::push(&mut index.keys, key)?;
            memory::push(&mut index.offsets, total)?;
            total += count;
        }
        index.finish(total)?;
        Ok(index)
    }

    fn finish(&mut self, total: u32) -> Result<()> {
        memory::push(&mut self.offsets, total)?;
        self.keys.shrink_to_fit();
        self.offsets.shrink_to_fit();
        Ok(())
    }

    fn add_bit_set(&mut self) -> Result<()> {
        let Some((first, last)) = self.keys.first().zip(self.keys.last()) else { return Ok(()) };
        let span = last.index() - first.index();
        if span / MOST_BITS_PER_KEY > self.keys.len() {
            return Ok(());
        }
        self.words = memory::filled(Word::default(), span / 32 + 1)?;
        chunked::for_each(0..self.keys.len(), &mut |positions| {
            for position in positions {
                let bit = self.keys[position].index() - first.index();
                let word = &mut self.words[bit / 32];
                word.keys_before = position as u32 - word.bits.count_ones();
                word.bits |= 1 << (bit % 32);
            }
        });
        Ok(())
    }

    /// The distinct keys.
    pub fn keys(&self) -> &[TermId] {
        &self.keys
    }

    /// The runs of all keys, end to end.
    pub fn values(&self) -> &[TermId] {
        &self.values
    }

    /// The number of triples.
    pub fn triple_count(&self) -> u32 {
        self.offsets.last().copied().unwrap_or(0)
    }

    /// The run of the key at a position.
    #[inline(always)]
    pub fn run_at(&self, position: usize) -> Range<u32> {
        self.offsets[position]..self.offsets[position + 1]
    }

    /// The lengths of the runs of consecutive keys.
    pub fn run_lengths(&self, positions: Range<usize>) -> impl Iterator<Item = u32> + '_ {
        self.offsets[positions.start..=positions.end].windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The run of a key, which is empty if the key is not there.
    ///
    /// `hint` is kept between calls. Keys that have no bit set are searched from there, so that
    /// looking up ascending keys is a merge.
    #[inline(always)]
    pub fn run(&self, key: TermId, hint: &mut usize) -> Range<u32> {
        let Some(first) = self.keys.first().filter(|_| !self.words.is_empty()) else {
            return gallop(&self.keys, key, hint).map_or(0..0, |position| self.run_at(position));
        };
        let bit = key.get().wrapping_sub(first.get());
        match self.words.get(bit as usize / 32) {
            Some(word) if word.bits >> (bit % 32) & 1 == 1 => {
                self.run_at((word.keys_before + (word.bits & ((1 << (bit % 32)) - 1)).count_ones()) as usize)
            }
            _ => 0..0,
        }
    }

    /// The values of a run.
    #[inline(always)]
    pub fn values_in(&self, run: Range<u32>) -> &[TermId] {
        &self.values[run.start as usize..run.end as usize]
    }

    /// The key of the value at each of some positions. It is fastest when they are consecutive.
    pub fn keys_of(&self, positions: &[u32]) -> Vec<Option<TermId>> {
        let mut current = 0;
        let key_of = |position: &u32| {
            if self.offsets[current + 1] == *position {
                current += 1;
            } else if !self.run_at(current).contains(position) {
                current = self.offsets.partition_point(|start| start <= position) - 1;
            }
            Some(self.keys[current])
        };
        positions.iter().map(key_of).collect()
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        (self.keys.capacity() + self.offsets.capacity() + self.values.capacity()) * 4
            + self.words.capacity() * size_of::<Word>()
    }
}

/// The position of an id among ascending ids. The search starts at `hint` and takes steps that
/// double in length. Afterwards `hint` is where the id is or would be.
pub fn gallop<T: Ord + Copy>(ids: &[T], sought: T, hint: &mut usize) -> Option<usize> {
    let (mut low, mut high) = (0, (*hint).min(ids.len()));
    if ids.get(high.wrapping_sub(1)).is_none_or(|&before| before < sought) {
        let mut step = 1;
        low = high;
        while ids.get(high).is_some_and(|&id| id < sought) {
            (low, high, step) = (high + 1, (high + step).min(ids.len()), step * 2);
        }
    }
    *hint = low + ids[low..high].partition_point(|&id| id < sought);
    (ids.get(*hint) == Some(&sought)).then_some(*hint)
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn runs_are_those_of_a_set_of_pairs(
            pairs in prop::collection::btree_set((1..60u32, 1..9u32), 0..80),
            spacing in prop::sample::select(vec![1, 7, 100_000]),
            probes in prop::collection::vec(1..62u32, 0..80),
        ) {
            let id = TermId::from_stored;
            let pairs: BTreeSet<_> = pairs.into_iter().map(|(key, value)| (id(key * spacing), id(value))).collect();
            let index = ColumnIndex::of_pairs(pairs.iter().rev().map(|&(key, value)| Pair::new(key, value)).collect())?;
            let mut hint = 0;
            for key in probes.into_iter().map(|key| id(key * spacing)) {
                let expected: Vec<_> = pairs.iter().filter(|pair| pair.0 == key).map(|pair| pair.1).collect();
                prop_assert_eq!(index.values_in(index.run(key, &mut hint)), expected);
            }
            let twice: Vec<u32> = (0..index.triple_count()).chain(0..index.triple_count()).collect();
            let expected: Vec<_> = pairs.iter().chain(&pairs).map(|pair| Some(pair.0)).collect();
            prop_assert_eq!(index.keys_of(&twice), expected);
        }
    }
}
