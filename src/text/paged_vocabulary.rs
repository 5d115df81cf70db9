//! The words of an index on pages, in three orders, so that a misspelling is corrected from a few pages.
//!
//! A typing error changes at most two neighbouring letters. So of two parts of a word with a letter between them, one
//! survives an error, and of three such parts one survives two. Each order finds the words that have one of the parts.

use std::ops::Range;
use std::rc::Rc;

use super::Within;
use super::vocabulary::{Extent, SortedWords};
use crate::compact::CollectVec;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Layout, PageCache, Table, TextKey};
use crate::compact::sorted_distinct;
use crate::compact::spelling::{Distance, EditDistance};

/// `[word, occurrences in names, occurrences in all texts]` for the words in order, each with its text.
pub const VOCABULARY: Layout =
    Layout { name: "vocabulary", columns: &[Step, Plain, Plain], group: 1, page_bytes: 20_000, max_pages: 700 };

/// The same for the words as [`Order::Rotated`] writes them.
pub const ROTATED: Layout = Layout { name: "rotated", max_pages: 400, ..VOCABULARY };

/// The same for the words as [`Order::Reversed`] writes them.
pub const REVERSED: Layout = Layout { name: "reversed", max_pages: 300, ..VOCABULARY };

/// The number of letters that a rotation moves to the end of a word.
const HEAD: usize = 2;

/// How a word is written in order to be sorted. The number is the space of those strings.
#[derive(Debug, Clone, Copy)]
enum Order {
    Forward = 2,
    /// With its first letters last, after a space.
    Rotated = 4,
    Reversed = 5,
}

impl Order {
    fn layout(self) -> &'static Layout {
        match self {
            Self::Forward => &VOCABULARY,
            Self::Rotated => &ROTATED,
            Self::Reversed => &REVERSED,
        }
    }

    fn text(self, number: usize) -> TextKey {
        TextKey { space: self as u8, number: number as u32 }
    }

    /// The word that is written so in this order.
    fn word(self, written: &str) -> String {
        match self {
            Self::Forward => written.to_owned(),
            Self::Rotated => written.rsplit(' ').collect(),
            Self::Reversed => written.chars().rev().collect(),
        }
    }
}

/// Starts of written words, among which is each word within `errors` of what was typed. That has at least three
/// letters for one error, and eight for two.
fn starts_near(typed: &str, errors: usize) -> Vec<(Order, String)> {
    let letters: Vec<char> = typed.chars().collect_vec();
    let len = letters.len();
    let part = |range: Range<usize>| String::from_iter(letters.get(range).unwrap_or_default());
    let tail = |tail_len: usize| (Order::Reversed, Order::Reversed.word(&part(len - tail_len..len)));
    if errors == 1 && len > 2 * HEAD {
        return vec![(Order::Forward, part(0..len / 2)), tail((len - 1) / 2)];
    }
    let mut starts = vec![(Order::Forward, part(0..HEAD))];
    let rest = if errors == 1 {
        part(HEAD + 1..len) + " "
    } else {
        let tail_len = len.saturating_sub(HEAD + 2) / 2;
        starts.push(tail(tail_len));
        part(HEAD + 1..len.saturating_sub(tail_len + 1))
    };
    // What stands between the head and the rest if the head has a letter too many, a wrong letter or one too few, or
    // if its last letter is swapped with the next.
    let between = [0..0, HEAD..HEAD + 1, HEAD - 1..HEAD + 1, HEAD - 1..HEAD];
    starts.extend(between.map(|letters| (Order::Rotated, part(letters) + &rest)));
    starts
}

/// The words in one order.
#[derive(Debug)]
pub struct PagedVocabulary {
    cache: Rc<PageCache>,
    order: Order,
    table: Table,
}

impl PagedVocabulary {
    /// The words as they are spelt.
    pub fn new(cache: &Rc<PageCache>) -> Self {
        Self::in_order(cache, Order::Forward)
    }

    fn in_order(cache: &Rc<PageCache>, order: Order) -> Self {
        Self { cache: Rc::clone(cache), order, table: cache.table(order.layout()) }
    }

    pub fn occurrences(&self, word: usize, within: Within) -> usize {
        let row = self.cache.next_row(self.table, &mut (word as u32..word as u32 + 1));
        row.map_or(0, |row| row[if within == Within::Names { 1 } else { 2 }] as usize)
    }

    /// The words of the pages that may have a match, or `None` after a fault.
    fn around(&self, typed: &str, extent: Extent) -> Option<Range<usize>> {
        let is_after = |first: &str| typed < first && !(extent == Extent::Start && first.starts_with(typed));
        let rows = self.cache.labelled(self.table, &|first| first <= typed, &|first| !is_after(first))?;
        Some(rows.start as usize..rows.end as usize)
    }

    /// The words within some typing errors of what was typed, in alphabetical order, with how often each occurs.
    pub fn misspelt_as(&self, typed: &str, errors: usize, within: Within) -> Vec<(String, usize)> {
        // A correction is tried when a word is not found, and it is not found while its page is missing.
        if self.around(typed, Extent::Whole).is_none() {
            return Vec::new();
        }
        let (mut distance, mut found) = (EditDistance::new(typed, errors), Vec::new());
        for (order, start) in starts_near(typed, errors) {
            let words = Self::in_order(&self.cache, order);
            for number in words.matching(&start, Extent::Start) {
                let word = order.word(words.word(number));
                if matches!(distance.to(&word), Distance::Near(_)) {
                    found.push((word, words.occurrences(number, within)));
                }
            }
        }
        sorted_distinct(found)
    }
}

impl SortedWords for PagedVocabulary {
    fn matching(&self, typed: &str, extent: Extent) -> Range<usize> {
        self.matching_in(self.around(typed, extent).unwrap_or_default(), typed, extent)
    }

    fn word(&self, number: usize) -> &str {
        let found = self.cache.text(self.order.text(number));
        if found.is_none() {
            self.cache.contradict("a word of the index is missing");
        }
        found.unwrap_or_default().1
    }
}

#[cfg(feature = "full")]
mod writing {
    use super::{HEAD, Order, SortedWords, Within};
    use crate::Result;
    use crate::compact::memory;
    use crate::compact::paged::PageWriter;
    use crate::text::Segment;

    impl Order {
        /// The two pieces that a word is written as, with a space between them if it is rotated.
        fn pieces(self, word: &str) -> (&str, &str) {
            let head = if let Self::Rotated = self { word.chars().take(HEAD).map(char::len_utf8).sum() } else { 0 };
            (&word[head..], &word[..head])
        }

        fn written(self, word: &str) -> String {
            match (self, self.pieces(word)) {
                (Self::Rotated, (rest, head)) => format!("{rest} {head}"),
                _ => self.word(word),
            }
        }

        /// Whether a lookup in this order can be for a word. What is typed with a digit is not corrected.
        fn has(self, word: &str) -> bool {
            let may_be_meant = || word.bytes().filter(u8::is_ascii_digit).count() <= 2;
            match self {
                Self::Forward => true,
                Self::Rotated => may_be_meant(),
                Self::Reversed => may_be_meant() && word.chars().count() >= 2 * HEAD,
            }
        }
    }

    impl Segment {
        pub(in crate::text) fn write_vocabulary(&self, writer: &mut PageWriter<'_>) -> Result<()> {
            let mut words: Vec<(&str, usize)> = memory::with_capacity(self.vocabulary.len())?;
            for order in [Order::Forward, Order::Rotated, Order::Reversed] {
                let all = (0..self.vocabulary.len()).map(|number| (self.vocabulary.word(number), number));
                words.extend(all.filter(|entry| order.has(entry.0)));
                // A space is less than every letter, so pieces compare as the written words do.
                words.sort_unstable_by(|(left, _), (right, _)| match order {
                    Order::Reversed => left.chars().rev().cmp(right.chars().rev()),
                    _ => order.pieces(left).cmp(&order.pieces(right)),
                });
                let mut table = writer.table(order.layout(), words.len());
                for (place, (word, number)) in words.drain(..).enumerate() {
                    let written = order.written(word);
                    let [names, all] = [Within::Names, Within::AllText].map(|within| self.occurrences(number, within));
                    table.push(&[place as u32, names as u32, all as u32])?;
                    table.attach(order.text(place), 0, &written);
                    table.label(&written);
                }
                table.finish()?;
            }
            Ok(())
        }
    }

    #[cfg(test)]
    mod tests {
        use super::super::starts_near;

        /// A word, and all that one typing error makes of it.
        fn slips(word: &str) -> Vec<String> {
            let mut all = vec![word.to_owned()];
            for (start, rest) in (0..=word.len()).map(|at| word.split_at(at)) {
                all.push(format!("{start}z{rest}"));
                all.extend(
                    rest.get(1..).into_iter().flat_map(|end| [format!("{start}{end}"), format!("{start}z{end}")]),
                );
                all.extend(rest.get(2..).map(|end| [start, &rest[1..2], &rest[..1], end].concat()));
            }
            all
        }

        #[test]
        fn every_word_near_a_misspelling_is_looked_at() {
            for typed in (3..=13).map(|len| &"abcdefghijklm"[..len]) {
                let twice = slips(typed).iter().flat_map(|once| slips(once)).filter(|_| typed.len() >= 8).collect();
                for (errors, words) in [(1, slips(typed)), (2, twice)] {
                    let starts = starts_near(typed, errors);
                    for word in words {
                        let mut having = starts.iter().filter(|(order, _)| order.has(&word));
                        assert!(having.any(|(order, start)| order.written(&word).starts_with(start)), "{typed} {word}");
                    }
                }
            }
        }
    }
}
