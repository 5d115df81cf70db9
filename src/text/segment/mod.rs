//! An immutable inverted index: for each word, the texts that have it.

use std::borrow::Cow;
use std::ops::Range;

use super::tokens::{local_name_words, percent_decoded};
use super::vocabulary::Vocabulary;
use crate::compact::Packed;
use crate::term::{Dictionary, TermId, TermKind};

mod builder;
pub mod paged;

pub use builder::SegmentBuilder;

/// The part that a text plays for its resource.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    /// A label, or the local name of a resource without one.
    Label,
    Synonym,
    Description,
    Other,
}

impl Field {
    pub const ALL: [Self; 4] = [Self::Label, Self::Synonym, Self::Description, Self::Other];

    pub fn is_name(self) -> bool {
        matches!(self, Self::Label | Self::Synonym)
    }
}

/// One text of one resource.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Text {
    pub resource: TermId,
    /// The literal, or the IRI whose local name it is.
    pub term: TermId,
    pub field: Field,
}

impl Text {
    /// What it says.
    pub fn content(self, terms: &Dictionary) -> Cow<'_, str> {
        let (qualifier, text) = terms.entry(self.term);
        if terms.qualifier_kind(qualifier) == TermKind::Iri {
            local_name_words(&percent_decoded(text)).into()
        } else {
            text.into()
        }
    }
}

/// A word's occurrences in one text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Posting {
    pub text: Text,
    /// The number of words in the text.
    pub length: u32,
    /// How many of them are this word.
    pub count: u32,
    /// Only pages have it.
    pub standing: Option<Standing>,
}

/// How well known a posting's resource is, which spares fetching it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Standing {
    /// It is greater for the better known of two namesakes.
    pub prominence: u32,
    /// What the resource adds to the score of a suggestion. Only the postings of names have it.
    pub appeal: u32,
}

/// Which texts to look in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Within {
    /// Labels and synonyms.
    Names,
    AllText,
}

/// How many texts each field has, and how many words they have together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Totals {
    pub texts: [i64; 4],
    pub words: [i64; 4],
}

impl Totals {
    /// Counts a text in, or with a `sign` of -1 out.
    fn add(&mut self, field: Field, length: u32, sign: i64) {
        self.texts[field as usize] += sign;
        self.words[field as usize] += sign * i64::from(length);
    }
}

/// The texts of some resources, numbered in the order of the resources, and the words in them.
#[derive(Debug, Default)]
pub struct Segment {
    pub vocabulary: Vocabulary,
    /// Each word has two lists in `postings`, of names and of other texts. This is where each list starts.
    starts: Packed,
    /// The numbers of texts, ascending within a list, once for each occurrence.
    postings: Packed,
    /// For each text: its resource, its term, and its length times four plus its field.
    resources: Packed,
    terms: Packed,
    shapes: Packed,
    pub totals: Totals,
}

impl Segment {
    /// How often a word occurs.
    pub fn occurrences(&self, word: usize, within: Within) -> usize {
        self.places(word, within).len()
    }

    /// Calls `visit` for each text that has a word and whose resource is wanted.
    #[inline]
    pub fn for_each_posting(
        &self,
        word: usize,
        within: Within,
        is_wanted: &dyn Fn(TermId) -> bool,
        visit: &mut dyn FnMut(Posting),
    ) {
        let mut numbers = self.places(word, within).map(|place| self.postings.get(place) as usize).peekable();
        while let Some(number) = numbers.next() {
            let mut count = 1;
            while numbers.next_if_eq(&number).is_some() {
                count += 1;
            }
            let resource = TermId::from_stored(self.resources.get(number));
            if is_wanted(resource) {
                let (term, (field, length)) = (TermId::from_stored(self.terms.get(number)), self.shape(number));
                visit(Posting { text: Text { resource, term, field }, length, count, standing: None });
            }
        }
    }

    /// Counts the texts of a resource into some totals, or with a `sign` of -1 out of them.
    pub fn count_into(&self, totals: &mut Totals, resource: TermId, sign: i64) {
        for (field, length) in self.numbers_of(resource).map(|number| self.shape(number)) {
            totals.add(field, length, sign);
        }
    }

    /// The number of texts.
    pub fn len(&self) -> usize {
        self.resources.len()
    }

    pub fn bytes(&self) -> usize {
        let columns = [&self.starts, &self.postings, &self.resources, &self.terms, &self.shapes];
        self.vocabulary.bytes() + columns.into_iter().map(Packed::bytes).sum::<usize>()
    }

    fn numbers_of(&self, resource: TermId) -> Range<usize> {
        self.resources.equal_range(0..self.len(), resource.get())
    }

    fn places(&self, word: usize, within: Within) -> Range<usize> {
        let lists = if within == Within::Names { 1 } else { 2 };
        self.starts.get(2 * word) as usize..self.starts.get(2 * word + lists) as usize
    }

    #[inline]
    fn shape(&self, number: usize) -> (Field, u32) {
        let shape = self.shapes.get(number);
        (Field::ALL[shape as usize % 4], shape / 4)
    }
}
