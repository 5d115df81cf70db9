//! An inverted index on pages.

use std::ops::Range;
use std::rc::Rc;

use super::{Field, Posting, Text, Totals, Within};
use crate::compact::bytes::apply_delta;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Keys, Layout, PageCache, Table, TextKey};
use crate::compact::spelling::{Distance, EditDistance};
use crate::term::TermId;
use crate::term::paged::PagedTerms;
use crate::text::vocabulary::{Extent, SortedWords};

/// `[word, occurrences in names, occurrences in all texts]` for the words in order, each with its text.
pub const VOCABULARY: Layout =
    Layout { name: "vocabulary", columns: &[Step, Plain, Plain], group: 1, page_bytes: 20_000, max_pages: 500 };

/// `[list, resource, term, shape, count]`. Each word has a list for names, at twice its number, and then one for other
/// texts. `term` is a step from `resource`, and `shape` is the text's length times four plus its field.
pub const POSTINGS: Layout = Layout {
    name: "postings",
    columns: &[Step, Step, Plain, Plain, Plain],
    group: 1,
    page_bytes: 6000,
    max_pages: 3500,
};

/// `[field, texts, words]`
pub const TOTALS: Layout = Layout { name: "totals", columns: &[Plain; 3], group: 1, page_bytes: 1000, max_pages: 1 };

fn word_text(number: u32) -> TextKey {
    TextKey { space: 2, number }
}

#[derive(Debug)]
pub struct PagedSegment {
    terms: Rc<PagedTerms>,
    vocabulary: Table,
    postings: Table,
}

impl PagedSegment {
    pub fn new(terms: Rc<PagedTerms>) -> Self {
        let (vocabulary, postings) = (terms.cache.table(&VOCABULARY), terms.cache.table(&POSTINGS));
        Self { terms, vocabulary, postings }
    }

    fn cache(&self) -> &PageCache {
        &self.terms.cache
    }

    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        for row in self.cache().rows(self.cache().table(&TOTALS), Keys::between(0, 3)) {
            (totals.texts[row[0] as usize % 4], totals.words[row[0] as usize % 4]) = (row[1].into(), row[2].into());
        }
        totals
    }

    /// The words of those pages that may have a wanted word. `may_have` gets a page's first word and the next page's.
    fn pages(&self, mut may_have: impl FnMut(&str, Option<&str>) -> bool) -> Vec<Range<usize>> {
        let labels = self.cache().labels(self.vocabulary);
        let next_labels = labels.clone().skip(1).map(|(label, _)| Some(label)).chain([None]);
        let wanted = labels.zip(next_labels).filter(|((first, _), next)| may_have(first, *next));
        let is_at_hand = |rows: &Range<u32>| self.cache().read(self.vocabulary, rows.clone()).next().is_some();
        wanted
            .map(|((_, rows), _)| rows)
            .filter(is_at_hand)
            .map(|rows| rows.start as usize..rows.end as usize)
            .collect()
    }

    pub fn occurrences(&self, word: usize, within: Within) -> usize {
        let row = self.cache().next_row(self.vocabulary, &mut (word as u32..word as u32 + 1));
        row.map_or(0, |row| row[if within == Within::Names { 1 } else { 2 }] as usize)
    }

    /// With `among`, which is in ascending order, only the pages of a long list that may have those resources are read.
    pub fn for_each_posting(
        &self,
        words: Range<usize>,
        within: Within,
        among: Option<&[TermId]>,
        visit: &mut dyn FnMut(Posting),
    ) {
        let cache = self.cache();
        let mut read = |keys: Keys| {
            for row in cache.rows(self.postings, keys) {
                let (shape, count) = (row[3], row[4]);
                let (Some(resource), Some(term)) =
                    (self.terms.id(row[1]), self.terms.id(apply_delta(row[1], row[2].into()) as u32))
                else {
                    continue;
                };
                if among.is_none_or(|among| among.binary_search(&resource).is_ok()) {
                    let text = Text { resource, term, field: Field::ALL[shape as usize % 4] };
                    visit(Posting { text, length: shape / 4, count });
                }
            }
        };
        let lists =
            words.flat_map(|word| 2 * word as u32..2 * word as u32 + if within == Within::Names { 1 } else { 2 });
        for list in lists {
            let keys = Keys::starting(&[list]);
            match among.filter(|among| among.len() < cache.directory(self.postings).page_count(keys)) {
                Some(among) => among.iter().for_each(|resource| read(Keys::starting(&[list, resource.get()]))),
                None => read(keys),
            }
        }
    }
}

impl SortedWords for PagedSegment {
    fn matching(&self, typed: &str, extent: Extent) -> Range<usize> {
        let pages = self.pages(|first, next| {
            next.is_none_or(|next| typed < next)
                && (first <= typed || extent == Extent::Start && first.starts_with(typed))
        });
        let found = pages.into_iter().map(|page| self.matching_in(page, typed, extent));
        found.reduce(|all, next| if all.end == next.start { all.start..next.end } else { all }).unwrap_or_default()
    }

    fn near(&self, typed: &str, allowed: usize, extent: Extent) -> Vec<usize> {
        // A correction is tried when a word is not found, and after a fault no word is.
        if !self.cache().is_complete() {
            return Vec::new();
        }
        let pages = self.pages(|first, next| {
            let mut distance = EditDistance::new(typed, allowed);
            match distance.to(first) {
                Distance::FarAfter(start) if extent == Extent::Whole || !distance.has_near_start() => {
                    next.is_none_or(|next| !next.starts_with(start))
                }
                _ => true,
            }
        });
        pages.into_iter().flat_map(|page| self.near_in(page, typed, allowed, extent)).collect()
    }

    fn word(&self, number: usize) -> &str {
        self.cache().text(word_text(number as u32)).map_or_else(
            || {
                self.cache().contradict("a word of the index is missing");
                ""
            },
            |(_, word)| word,
        )
    }
}

#[cfg(feature = "full")]
impl super::Segment {
    pub fn write_tables(&self, writer: &mut crate::compact::paged::PageWriter<'_>) -> crate::Result<()> {
        let totals =
            [0, 1, 2, 3].map(|field| [field as u32, self.totals.texts[field] as u32, self.totals.words[field] as u32]);
        writer.write_table(&TOTALS, &totals)?;

        let mut table = writer.table(&VOCABULARY, self.vocabulary.len());
        for word in 0..self.vocabulary.len() {
            let [names, all] = [Within::Names, Within::AllText].map(|within| self.occurrences(word, within) as u32);
            table.push(&[word as u32, names, all])?;
            table.attach(word_text(word as u32), 0, self.vocabulary.word(word));
            table.label(self.vocabulary.word(word));
        }
        table.finish()?;

        let (mut table, mut rows) = (writer.table(&POSTINGS, self.postings.len()), Vec::new());
        for word in 0..self.vocabulary.len() {
            self.for_each_posting(word, Within::AllText, &|_| true, &mut |Posting { text, length, count }| {
                let list = 2 * word as u32 + u32::from(!text.field.is_name());
                let term = crate::compact::bytes::zigzag_delta(text.resource.get(), text.term.get()) as u32;
                rows.push([list, text.resource.get(), term, length * 4 + text.field as u32, count]);
            });
            rows.sort_unstable();
            rows.drain(..).try_for_each(|row| table.push(&row))?;
        }
        table.finish()
    }
}
