//! Sets of term ids as bits.

use super::memory;
use super::{TermId, sorted_distinct};
use crate::Result;

/// A set of dictionary ids, one bit each up to the greatest member.
#[derive(Debug, Clone, Default)]
pub struct IdSet {
    words: Vec<u64>,
    len: usize,
}

impl IdSet {
    /// An empty set that holds ids below `bound` without growing.
    pub fn with_bound(bound: usize) -> Result<Self> {
        Ok(Self { words: memory::filled(0, bound.div_ceil(64))?, len: 0 })
    }

    /// Adds an id, and tells whether it is new.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn insert(&mut self, id: TermId) -> bool {
        let (word, bit) = place(id);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        self.len += usize::from(new);
        new
    }

    /// Whether the id is a member.
    #[inline]
    pub fn contains(&self, id: TermId) -> bool {
        let (word, bit) = place(id);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The least member whose number is at least `from`.
    #[inline]
    pub fn next_from(&self, from: u32) -> Option<TermId> {
        let mut index = from as usize / 64;
        let mut word = self.words.get(index)? & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        TermId::new(index as u32 * 64 + word.trailing_zeros())
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TermId> + '_ {
        std::iter::successors(self.next_from(1), |id| self.next_from(id.get().checked_add(1)?))
    }

    /// Appends the members in ascending order, which is quicker than iterating.
    pub(crate) fn append_to(&self, ids: &mut Vec<TermId>) {
        ids.reserve(self.len);
        for (first, mut word) in (0..).step_by(64).zip(self.words.iter().copied()) {
            while word != 0 {
                ids.push(TermId::from_stored(first + word.trailing_zeros()));
                word &= word - 1;
            }
        }
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.words.capacity() * 8
    }

    /// Freezes the set so that it can number its members.
    pub fn into_ranks(self) -> Result<IdRanks> {
        let mut before = memory::with_capacity(self.words.len())?;
        let mut total = 0;
        for word in &self.words {
            before.push(total);
            total += word.count_ones();
        }
        Ok(IdRanks { set: self, before })
    }
}

impl Extend<TermId> for IdSet {
    fn extend<I: IntoIterator<Item = TermId>>(&mut self, ids: I) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl FromIterator<TermId> for IdSet {
    fn from_iter<I: IntoIterator<Item = TermId>>(ids: I) -> Self {
        let mut set = Self::default();
        set.extend(ids);
        set
    }
}

/// Some ids in ascending order, each once. Where they lie close together, setting bits is quicker than sorting.
pub fn sorted_ids(mut ids: Vec<TermId>) -> Vec<TermId> {
    if ids.is_sorted() || ids.iter().max().is_none_or(|greatest| greatest.index() / 256 > ids.len()) {
        return sorted_distinct(ids);
    }
    let set: IdSet = ids.drain(..).collect();
    set.append_to(&mut ids);
    ids
}

/// A frozen [`IdSet`] that numbers its members from 0 in ascending order.
#[derive(Debug, Default)]
pub struct IdRanks {
    set: IdSet,
    before: Vec<u32>,
}

impl IdRanks {
    /// The members.
    pub fn set(&self) -> &IdSet {
        &self.set
    }

    /// How many members are less than `id`.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn rank(&self, id: TermId) -> u32 {
        let (word, bit) = place(id);
        match (self.before.get(word), self.set.words.get(word)) {
            (Some(before), Some(word)) => before + (word & (bit - 1)).count_ones(),
            _ => self.set.len as u32,
        }
    }
}

#[inline]
fn place(id: TermId) -> (usize, u64) {
    (id.index() / 64, 1 << (id.get() % 64))
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_set_orders_and_ranks_like_a_tree(numbers in prop::collection::btree_set(1..400u32, 0..60)) {
            let plain: BTreeSet<TermId> = numbers.into_iter().filter_map(TermId::new).collect();
            let ranks = plain.iter().copied().collect::<IdSet>().into_ranks().unwrap();
            prop_assert!(ranks.set().iter().eq(plain.iter().copied()));
            prop_assert!(plain.iter().map(|&id| ranks.rank(id)).eq(0..plain.len() as u32));
        }
    }
}
