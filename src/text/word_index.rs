//! The words of a store's resources: which there are, how they are spelled, and where they occur.

use std::cmp::Reverse;
use std::rc::Rc;

use super::inflection::inflections;
use super::segment::paged::PagedSegment;
use super::segment::{Field, Posting, Segment, Totals, Within};
use super::typos::{allowed_errors, is_likely_slip};
use super::vocabulary::{Extent, SortedWords};
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort};
use crate::term::TermId;

/// A word of the index that may be the one meant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    pub word: String,
    /// How often it occurs.
    pub frequency: usize,
}

/// An inverted index of a store at one moment. All words are folded.
///
/// Its bulk is shared with the indexes of other moments. The resources that were edited since the bulk was built are
/// hidden there, and indexed anew in a small segment. It answers exactly as an index built from nothing would.
#[derive(Debug)]
pub struct WordIndex {
    bulk: Rc<Segment>,
    /// `None` if there was no edit.
    hidden: Option<Seen>,
    edits: Segment,
    /// On pages, this is all there is.
    pages: Option<PagedSegment>,
    totals: Totals,
}

impl WordIndex {
    /// `edits` holds the present texts of the `edited` resources, which are distinct.
    pub fn new(bulk: Rc<Segment>, edited: &[TermId], edits: Segment) -> Self {
        let mut totals = bulk.totals;
        for &resource in edited {
            bulk.count_into(&mut totals, resource, -1);
            edits.count_into(&mut totals, resource, 1);
        }
        Self {
            bulk,
            hidden: (!edited.is_empty()).then(|| edited.iter().copied().collect()),
            edits,
            pages: None,
            totals,
        }
    }

    pub fn on_pages(pages: PagedSegment) -> Self {
        Self {
            bulk: Rc::default(),
            hidden: None,
            edits: Segment::default(),
            totals: pages.totals(),
            pages: Some(pages),
        }
    }

    /// False on pages after a fault, when something that was not found may yet be.
    pub fn is_complete(&self) -> bool {
        self.pages.as_ref().is_none_or(|pages| pages.cache().is_complete())
    }

    /// The number of texts.
    pub fn text_count(&self) -> usize {
        self.totals.texts.iter().sum::<i64>() as usize
    }

    /// The mean number of words in the texts of a field.
    pub fn mean_length(&self, field: Field) -> f32 {
        self.totals.words[field as usize].max(1) as f32 / self.totals.texts[field as usize].max(1) as f32
    }

    /// How often exactly this form of a word occurs.
    pub fn frequency(&self, word: &str, within: Within) -> usize {
        self.occurrences((word, Extent::Whole), within)
    }

    /// How often a word occurs, or the words that start so.
    pub fn occurrences(&self, (word, extent): (&str, Extent), within: Within) -> usize {
        if let Some(pages) = &self.pages {
            let words = pages.vocabulary.matching(word, extent);
            return words.fold(0, |sum, word| sum.saturating_add(pages.vocabulary.occurrences(word, within)));
        }
        let old = self.bulk.vocabulary.matching(word, extent).map(|word| self.occurrences_in_bulk(word, within));
        let new = self.edits.vocabulary.matching(word, extent).map(|word| self.edits.occurrences(word, within));
        old.chain(new).sum()
    }

    /// Whether a word occurs in any of its forms.
    pub fn knows(&self, word: &str) -> bool {
        inflections(word).iter().any(|form| self.frequency(form, Within::AllText) > 0)
    }

    /// The words that start so, the most frequent first.
    pub fn completions(&self, start: &str, within: Within) -> Vec<Suggestion> {
        let mut found = self.select(within, &|vocabulary| vocabulary.matching(start, Extent::Start).collect_vec());
        found.shared_sort_by_key(|suggestion| Reverse(suggestion.frequency));
        found
    }

    /// The other words that are the fewest typing errors away, if that many are allowed. The likeliest comes first.
    pub fn corrections(&self, typed: &str, within: Within) -> Vec<Suggestion> {
        for errors in 1..=allowed_errors(typed) {
            let mut found = self.misspelt_as(typed, errors, within);
            found.retain(|suggestion| suggestion.word != typed);
            if !found.is_empty() {
                found.shared_sort_by_key(|suggestion| {
                    Reverse(suggestion.frequency * if is_likely_slip(typed, &suggestion.word) { 8 } else { 1 })
                });
                return found;
            }
        }
        Vec::new()
    }

    /// The words that are at most some typing errors away and that occur, in alphabetical order.
    fn misspelt_as(&self, typed: &str, errors: usize, within: Within) -> Vec<Suggestion> {
        let Some(pages) = &self.pages else {
            return self.select(within, &|words| {
                words.near_in(words.matching("", Extent::Start), typed, errors, Extent::Whole)
            });
        };
        let found = pages.vocabulary.misspelt_as(typed, errors, within).into_iter();
        found.filter(|entry| entry.1 > 0).map(|(word, frequency)| Suggestion { word, frequency }).collect_vec()
    }

    /// The words whose start is one typing error from what was typed, in alphabetical order. They have its first letter,
    /// which is seldom the wrong one, and without which a short start would fit too many words.
    pub fn corrected_completions(&self, start: &str, within: Within) -> Vec<Suggestion> {
        let (first, errors) = (String::from_iter(start.chars().next()), allowed_errors(start).min(1));
        self.select(within, &|words| words.near_in(words.matching(&first, Extent::Start), start, errors, Extent::Start))
    }

    /// Calls `visit` for each text that has a word, or a word that starts so.
    /// With `among`, only the texts of those resources count.
    pub fn for_each_posting(
        &self,
        (word, extent): (&str, Extent),
        within: Within,
        among: Option<&Seen>,
        visit: &mut dyn FnMut(Posting),
    ) {
        if let Some(pages) = &self.pages {
            let among = among.map(Seen::to_sorted);
            return pages.for_each_posting(pages.vocabulary.matching(word, extent), within, among.as_deref(), visit);
        }
        let is_wanted = |resource| among.is_none_or(|among| among.contains(resource));
        for word in self.bulk.vocabulary.matching(word, extent) {
            self.bulk.for_each_posting(word, within, &|resource| is_wanted(resource) && !self.hides(resource), visit);
        }
        for word in self.edits.vocabulary.matching(word, extent) {
            self.edits.for_each_posting(word, within, &is_wanted, visit);
        }
    }

    #[inline]
    fn hides(&self, resource: TermId) -> bool {
        self.hidden.as_ref().is_some_and(|hidden| hidden.contains(resource))
    }

    fn occurrences_in_bulk(&self, word: usize, within: Within) -> usize {
        let mut occurrences = self.bulk.occurrences(word, within);
        if let Some(hidden) = &self.hidden {
            let is_hidden = |resource| hidden.contains(resource);
            self.bulk.for_each_posting(word, within, &is_hidden, &mut |posting| occurrences -= posting.count as usize);
        }
        occurrences
    }

    /// The words that `choose` picks from the vocabularies and that occur, in alphabetical order.
    fn select(&self, within: Within, choose: &dyn Fn(&dyn SortedWords) -> Vec<usize>) -> Vec<Suggestion> {
        if let Some(PagedSegment { vocabulary: words, .. }) = &self.pages {
            let suggestion =
                |word| Suggestion { word: words.word(word).to_owned(), frequency: words.occurrences(word, within) };
            return choose(words).into_iter().map(suggestion).filter(|one| one.frequency > 0).collect_vec();
        }
        let (bulk, edits) = (&self.bulk.vocabulary, &self.edits.vocabulary);
        let old = choose(bulk).into_iter().map(|word| (bulk.word(word), self.occurrences_in_bulk(word, within)));
        let new = choose(edits).into_iter().map(|word| (edits.word(word), self.edits.occurrences(word, within)));
        let mut found: Vec<(&str, usize)> = old.chain(new).filter(|entry| entry.1 > 0).collect_vec();
        if self.hidden.is_some() {
            found.large_sort();
        }
        let merge = |same: &[(&str, usize)]| Suggestion {
            word: same[0].0.to_owned(),
            frequency: same.iter().map(|entry| entry.1).sum(),
        };
        found.chunk_by(|left, right| left.0 == right.0).map(merge).collect_vec()
    }
}
