//! Ranked text, `[~ words]`: the resources that have all the words, and how relevant each is.

mod keywords;
mod matching;
mod prominence;
mod snippet;

use std::cmp::Ordering;
use std::rc::Rc;

pub use keywords::Keywords;
pub use matching::{Match, matches};
pub use prominence::Prominence;
pub use snippet::{Snippet, snippet};

use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{SharedSort, memory};
use crate::schema::Model;
use crate::store::Pattern;
use crate::term::{TermId, TermRef};
use crate::text::{Field, Standing, Text, Token, Within, WordIndex, tokens};

/// At most this many words of a search are corrected, since each costs a walk through the vocabulary.
const MAX_CORRECTED: usize = 6;

/// How well a resource matches. The greater is the better.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Relevance {
    /// Above 0 if the words are a whole name of it, and the higher the more exactly. It goes before `text`.
    name: f32,
    /// The BM25 score, if they are not.
    text: f32,
}

impl Relevance {
    pub fn compare(self, other: Self) -> Ordering {
        self.name.total_cmp(&other.name).then(self.text.total_cmp(&other.text))
    }

    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        Self { name: self.name + other.name, text: self.text + other.text }
    }

    fn is_name(self) -> bool {
        self.name > 0.0
    }
}

/// A word that was taken for another.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Correction {
    /// As it was typed.
    pub typed: String,
    /// As the data has it.
    pub used: String,
}

/// The resources that some words find. They depend on the words alone, and not on the rest of a search.
#[derive(Debug)]
pub struct RankedText {
    index: Rc<WordIndex>,
    keywords: Keywords,
    /// In the order of the resources, each with the standing of its postings.
    found: Vec<(TermId, Relevance, Option<Standing>)>,
}

impl RankedText {
    /// `words` is the text after `~`, with its quotes.
    pub fn new(model: &Model, words: &str) -> Result<Self> {
        let index = model.word_index()?;
        let mut keywords = Keywords::read(words, &index, Within::AllText);
        let last = keywords.words.len().saturating_sub(1);
        let unknown =
            keywords.words.iter_mut().enumerate().filter(|(_, word)| word.variants.is_empty() && !word.is_literal);
        for (place, keyword) in unknown.take(MAX_CORRECTED) {
            keyword.correct(&index, Within::AllText);
            if place == last || keyword.variants.is_empty() {
                keyword.complete(&index, Within::AllText);
            }
        }
        let mut ranked = Self { index, keywords, found: Vec::new() };
        ranked.find(model, Within::AllText)?;
        // On pages, nothing is found after a fault.
        let is_nowhere = ranked.found.is_empty() && model.view().is_complete();
        if is_nowhere && (2..=MAX_CORRECTED).contains(&ranked.keywords.words.len()) {
            ranked.find_misspelt_name(model)?;
        }
        Ok(ranked)
    }

    /// In ascending order.
    pub fn resources(&self) -> impl Iterator<Item = TermId> {
        self.found.iter().map(|entry| entry.0)
    }

    /// `None` for a resource that was not found.
    pub fn relevance(&self, resource: TermId) -> Option<Relevance> {
        self.entry(resource).map(|entry| entry.1)
    }

    /// On pages, a number that orders the resources that were found as their [`Prominence`] does.
    pub fn prominence(&self, resource: TermId) -> Option<u32> {
        Some(self.entry(resource)?.2?.prominence)
    }

    fn entry(&self, resource: TermId) -> Option<&(TermId, Relevance, Option<Standing>)> {
        self.found.binary_search_by_key(&resource, |entry| entry.0).ok().map(|at| &self.found[at])
    }

    /// The words that had to be completed or corrected to find a resource.
    pub fn corrections(&self, model: &Model, resource: TermId) -> Vec<Correction> {
        if self.relevance(resource).is_none() {
            return Vec::new();
        }
        let mut texts = model.texts_of(resource);
        texts.shared_sort_by_key(|text| text.field as u8);
        let mut words = Vec::new();
        for text in texts {
            let content = text.content(model.view().dictionary());
            words.extend(tokens(&content).into_iter().map(|token| (token.word, content[token.span].to_owned())));
        }
        let mut corrections = Vec::new();
        for keyword in &self.keywords.words {
            // Of equals, `max_by` gives the last, so the words are read backwards.
            let variants = words.iter().rev().filter_map(|(word, written)| Some((keyword.variant_for(word)?, written)));
            if let Some((variant, written)) = variants.max_by(|left, right| left.0.weight.total_cmp(&right.0.weight))
                && variant.is_guess
            {
                corrections.push(Correction { typed: keyword.typed.clone(), used: written.clone() });
            }
        }
        corrections
    }

    /// A slip can make another real word, and so can stopping halfway through one. When the words are nowhere
    /// together, this looks for a whole name that differs from them in just one.
    fn find_misspelt_name(&mut self, model: &Model) -> Result<()> {
        let last = self.keywords.words.len() - 1;
        for (place, keyword) in self.keywords.words.iter_mut().enumerate().filter(|(_, word)| !word.is_literal) {
            keyword.correct(&self.index, Within::Names);
            if place == last {
                keyword.complete(&self.index, Within::Names);
            }
        }
        self.find(model, Within::Names)?;
        let is_near = |&(resource, relevance, _): &(TermId, Relevance, Option<Standing>)| {
            relevance.is_name() && self.corrections(model, resource).len() == 1
        };
        self.found = self.found.iter().copied().filter(is_near).collect_vec();
        Ok(())
    }

    fn find(&mut self, model: &Model, within: Within) -> Result<()> {
        let matches = matches(&self.keywords, &self.index, within)?;
        let (mut scratch, count) = (vec![0.0; self.keywords.words.len()], self.keywords.words.len());
        let words_of = |text: Text| tokens(&text.content(model.view().dictionary()));
        for own in matches.chunk_by(|left, right| left.text.resource == right.text.resource) {
            let texts = || own.chunk_by(|left, right| left.text.term == right.text.term);
            let has_phrase = |phrase: &std::ops::Range<usize>| {
                let mut long_enough = texts().filter(|text| text.len() >= phrase.len());
                long_enough.any(|text| self.keywords.stand_in(phrase.clone(), &words_of(text[0].text)))
            };
            // The index also has the local names of classes that are not described, which are never hits.
            let Text { resource, term, .. } = own[0].text;
            let is_described = term != resource || model.view().count(Pattern::new(resource, None, None)) > 0;
            if !is_described || !self.keywords.phrases.iter().all(has_phrase) {
                continue;
            }
            let names = texts().filter(|text| text.len() >= count).map(|text| text[0]);
            let names = names.filter(|name| name.text.field.is_name() && name.length as usize == count);
            let name = names.map(|name| self.exactness(model, name.text, &words_of(name.text))).fold(0.0, f32::max);
            let text = if name > 0.0 { 0.0 } else { matching::score(own, &mut scratch) };
            memory::push(&mut self.found, (resource, Relevance { name, text }, own[0].standing))?;
        }
        Ok(())
    }

    /// How exactly the keywords are a name with as many words: 0 if they are not, and 1 at best.
    fn exactness(&self, model: &Model, name: Text, words: &[Token]) -> f32 {
        let pairs = self.keywords.words.iter().zip(words);
        let spelling: f32 = pairs
            .map(|(keyword, token)| keyword.variant_for(&token.word).map_or(0.0, |variant| variant.weight))
            .product();
        spelling * self.standing(model, name)
    }

    /// The label that a resource is shown by counts for more than its other labels, and those more than synonyms.
    fn standing(&self, model: &Model, name: Text) -> f32 {
        let is_shown = || {
            let language = match model.view().term(name.term) {
                TermRef::Tagged { language, .. } => vec![language.to_owned()],
                _ => Vec::new(),
            };
            model.labels(&language).stated(name.resource) == Some(name.term)
        };
        let is_only_label =
            || model.texts_of(name.resource).iter().filter(|text| text.field == Field::Label).count() == 1;
        match name.field {
            Field::Label if is_only_label() || is_shown() => 1.0,
            Field::Label => 0.95,
            _ => 0.9,
        }
    }
}
