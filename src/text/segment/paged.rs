//! An inverted index on pages.

use std::ops::Range;
use std::rc::Rc;

use super::{Field, Posting, Standing, Text, Totals, Within};
use crate::compact::bytes::apply_delta;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Keys, Layout, PageCache, Table};
use crate::term::TermId;
use crate::term::paged::PagedTerms;
use crate::text::paged_vocabulary::PagedVocabulary;

/// `[list, resource, term, shape, count, prominence, appeal]`. Each word has a list for names, at twice its number, and then one
/// for other texts. `term` is a step from `resource`, and `shape` is the text's length times four plus its field.
pub const POSTINGS: Layout = Layout {
    name: "postings",
    columns: &[Step, Step, Plain, Plain, Plain, Plain, Plain],
    group: 1,
    page_bytes: 7000,
    max_pages: 3400,
};

/// `[field, texts, words]`
pub const TOTALS: Layout = Layout { name: "totals", columns: &[Plain; 3], group: 1, page_bytes: 1000, max_pages: 1 };

#[derive(Debug)]
pub struct PagedSegment {
    terms: Rc<PagedTerms>,
    pub vocabulary: PagedVocabulary,
    postings: Table,
}

impl PagedSegment {
    pub fn new(terms: Rc<PagedTerms>) -> Self {
        let (vocabulary, postings) = (PagedVocabulary::new(&terms.cache), terms.cache.table(&POSTINGS));
        Self { terms, vocabulary, postings }
    }

    pub fn cache(&self) -> &PageCache {
        &self.terms.cache
    }

    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        for row in self.cache().rows(self.cache().table(&TOTALS), Keys::between(0, 3)) {
            (totals.texts[row[0] as usize % 4], totals.words[row[0] as usize % 4]) = (row[1].into(), row[2].into());
        }
        totals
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
                let (shape, count, standing) = (row[3], row[4], Some(Standing { prominence: row[5], appeal: row[6] }));
                let (Some(resource), Some(term)) =
                    (self.terms.id(row[1]), self.terms.id(apply_delta(row[1], row[2].into()) as u32))
                else {
                    continue;
                };
                if among.is_none_or(|among| among.binary_search(&resource).is_ok()) {
                    let text = Text { resource, term, field: Field::ALL[shape as usize % 4] };
                    visit(Posting { text, length: shape / 4, count, standing });
                }
            }
        };
        let lists =
            words.flat_map(|word| 2 * word as u32..2 * word as u32 + if within == Within::Names { 1 } else { 2 });
        for list in lists {
            let keys = Keys::starting(&[list]);
            // After a fault, `among` may lack some resources. A short list is then fetched anyway, to save a round trip.
            let pages = cache.directory(self.postings).page_count(keys);
            match among.filter(|among| among.len() < pages && (pages > 2 || cache.is_complete())) {
                Some(among) => among.iter().for_each(|resource| read(Keys::starting(&[list, resource.get()]))),
                None => read(keys),
            }
        }
    }
}

#[cfg(feature = "full")]
impl super::Segment {
    pub fn write_tables(
        &self,
        standing: &dyn Fn(TermId) -> Standing,
        writer: &mut crate::compact::paged::PageWriter<'_>,
    ) -> crate::Result<()> {
        let totals =
            [0, 1, 2, 3].map(|field| [field as u32, self.totals.texts[field] as u32, self.totals.words[field] as u32]);
        writer.write_table(&TOTALS, &totals)?;

        self.write_vocabulary(writer)?;

        let (mut table, mut rows) = (writer.table(&POSTINGS, self.postings.len()), Vec::new());
        for word in 0..self.vocabulary.len() {
            self.for_each_posting(word, Within::AllText, &|_| true, &mut |Posting { text, length, count, .. }| {
                let list = 2 * word as u32 + u32::from(!text.field.is_name());
                let term = crate::compact::bytes::zigzag_delta(text.resource.get(), text.term.get()) as u32;
                let Standing { prominence, appeal } = standing(text.resource);
                rows.push([
                    list,
                    text.resource.get(),
                    term,
                    length * 4 + text.field as u32,
                    count,
                    prominence,
                    if text.field.is_name() { appeal } else { 0 },
                ]);
            });
            rows.sort_unstable();
            rows.drain(..).try_for_each(|row| table.push(&row))?;
        }
        table.finish()
    }
}
