//! The distinct words of an index, in order, so that those that start alike are neighbours.

use std::ops::Range;

use crate::Result;
use crate::compact::spelling::{Distance, EditDistance};
use crate::compact::{Packed, memory};

/// How much of a word was typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Start,
}

/// Sorted words, stored end to end and numbered from 0.
#[derive(Debug, Default)]
pub struct Vocabulary {
    text: String,
    /// Where each word starts, and then where the last one ends.
    bounds: Packed,
}

impl Vocabulary {
    /// The words must be distinct and ascending.
    pub fn new(words: &mut dyn ExactSizeIterator<Item = &str>) -> Result<Self> {
        let (mut text, mut bounds) = (String::new(), memory::with_capacity(words.len() + 1)?);
        bounds.push(0);
        for word in words {
            text.try_reserve(word.len())?;
            text.push_str(word);
            bounds.push(text.len() as u32);
        }
        text.shrink_to_fit();
        Ok(Self { text, bounds: Packed::from_values(&bounds)? })
    }

    pub fn len(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    pub fn bytes(&self) -> usize {
        self.text.capacity() + self.bounds.bytes()
    }
}

impl SortedWords for Vocabulary {
    fn word(&self, number: usize) -> &str {
        self.text.get(self.bounds.get(number) as usize..self.bounds.get(number + 1) as usize).unwrap_or_default()
    }

    fn matching(&self, typed: &str, extent: Extent) -> Range<usize> {
        self.matching_in(0..self.len(), typed, extent)
    }
}

/// Words in ascending order and numbered from 0, in memory or on pages.
pub trait SortedWords {
    fn word(&self, number: usize) -> &str;

    /// [`Self::matching_in`] all the words.
    fn matching(&self, typed: &str, extent: Extent) -> Range<usize>;

    /// Among some words, the number of one if it is there, or the numbers of the words that start so.
    fn matching_in(&self, words: Range<usize>, typed: &str, extent: Extent) -> Range<usize> {
        let first = self.partition_point(words.clone(), &|word| word < typed);
        match extent {
            Extent::Whole => first..first + usize::from(first < words.end && self.word(first) == typed),
            Extent::Start => first..self.end_of_run(first..words.end, typed),
        }
    }

    /// Among some words, the numbers of those that are, or that start with, what is at most `allowed` typing errors from `typed`.
    ///
    /// Sorted words are the leaves of a trie. So a word reuses the work done for the start that it shares with the
    /// word before, and all the words after a start that is already too far off are settled at once.
    fn near_in(&self, words: Range<usize>, typed: &str, allowed: usize, extent: Extent) -> Vec<usize> {
        let (mut distance, mut found, mut number) = (EditDistance::new(typed, allowed), Vec::new(), words.start);
        while number < words.end {
            let whole = distance.to(self.word(number));
            let end = if let Distance::FarAfter(start) = whole {
                self.end_of_run(number..words.end, start)
            } else {
                number + 1
            };
            if matches!(whole, Distance::Near(_)) || extent == Extent::Start && distance.has_near_start() {
                found.extend(number..end);
            }
            number = end;
        }
        found
    }

    /// The first of some words that does not start so. It gallops, since most runs are short.
    fn end_of_run(&self, words: Range<usize>, start: &str) -> usize {
        let first = words.start;
        let mut step = 1;
        while first + step < words.end && self.word(first + step).starts_with(start) {
            step *= 2;
        }
        self.partition_point(first + step / 2..words.end.min(first + step), &|word| word.starts_with(start))
    }

    fn partition_point(&self, mut range: Range<usize>, is_before: &dyn Fn(&str) -> bool) -> usize {
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            range = if is_before(self.word(middle)) { middle + 1..range.end } else { range.start..middle };
        }
        range.start
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn lookups_agree_with_testing_every_word(
            words in prop::collection::btree_set("[abé]{1,5}", 0..80),
            typed in "[abé]{0,5}",
            allowed in 0..3usize,
        ) {
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            let vocabulary = Vocabulary::new(&mut words.iter().copied()).unwrap();
            let passing = |test: &dyn Fn(&str) -> bool| (0..words.len()).filter(|&at| test(words[at])).collect::<Vec<_>>();
            let is_near = |word: &str| matches!(EditDistance::new(&typed, allowed).to(word), Distance::Near(_));
            let starts_near = |word: &str| (0..=word.len()).filter_map(|end| word.get(..end)).any(is_near);
            prop_assert_eq!(vocabulary.near_in(0..words.len(), &typed, allowed, Extent::Whole), passing(&is_near));
            prop_assert_eq!(vocabulary.near_in(0..words.len(), &typed, allowed, Extent::Start), passing(&starts_near));
            prop_assert_eq!(Vec::from_iter(vocabulary.matching(&typed, Extent::Start)), passing(&|word| word.starts_with(&typed)));
            prop_assert_eq!(Vec::from_iter(vocabulary.matching(&typed, Extent::Whole)), passing(&|word| word == typed));
        }
    }
}
