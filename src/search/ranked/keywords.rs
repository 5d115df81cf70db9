//! The words after `~`, each with the words of the index that it stands for.

use std::cmp::Reverse;
use std::ops::Range;

use crate::compact::SharedSort;
use crate::text::{
    Extent, Suggestion, Token, Within, WordIndex, inflections, is_likely_slip, is_unspaced, stem, tokens,
};

/// How much a variant counts, where the word as it was typed counts 1.
const INFLECTED: f32 = 0.8;
const LIKELY_SLIP: f32 = 0.7;
const COMPLETED: f32 = 0.6;
const WRONG_KEY: f32 = 0.5;

/// A misspelling stands for at most this many words.
const MAX_CORRECTIONS: usize = 24;

/// A word of the index that a keyword stands for, or all the words with some start.
#[derive(Debug, Clone)]
pub struct Variant {
    pub word: String,
    pub extent: Extent,
    pub weight: f32,
    /// Whether it is a correction or a completion that was not asked for, which the result must report.
    pub is_guess: bool,
}

impl Variant {
    pub fn key(&self) -> (&str, Extent) {
        (&self.word, self.extent)
    }
}

/// One word that must occur.
#[derive(Debug, Clone)]
pub struct Keyword {
    pub typed: String,
    /// Folded.
    pub word: String,
    /// Whether it may stand for nothing else: it is in a phrase, or a `*` follows it.
    pub is_literal: bool,
    pub variants: Vec<Variant>,
}

impl Keyword {
    /// The best variant that a folded word of a text is.
    pub fn variant_for(&self, word: &str) -> Option<&Variant> {
        let is_it = |variant: &&Variant| match variant.extent {
            Extent::Whole => word == variant.word,
            Extent::Start => word.starts_with(&variant.word),
        };
        self.variants.iter().filter(is_it).max_by(|left, right| left.weight.total_cmp(&right.weight))
    }

    /// Lets it stand for the words that it starts.
    pub fn complete(&mut self, index: &WordIndex, within: Within) {
        // The start of a number is another number.
        if !self.word.ends_with(|last: char| last.is_ascii_digit()) {
            self.leave_open(index, within);
        }
    }

    /// Lets it stand for all that it starts, since it is still being typed.
    pub fn leave_open(&mut self, index: &WordIndex, within: Within) {
        let word = self.word.clone();
        self.offer(index, within, Variant { word, extent: Extent::Start, weight: COMPLETED, is_guess: true });
    }

    /// Lets it stand for the words whose start it may be a misspelling of.
    pub fn correct_start(&mut self, index: &WordIndex, within: Within) {
        let mut completions = index.corrected_completions(&self.word, within);
        completions.shared_sort_by_key(|completion| Reverse(completion.frequency));
        for Suggestion { word, .. } in completions.into_iter().take(4 * MAX_CORRECTIONS) {
            let slip = if is_likely_slip(&self.word, &word) { LIKELY_SLIP } else { WRONG_KEY };
            self.offer(
                index,
                within,
                Variant { word, extent: Extent::Whole, weight: slip * COMPLETED, is_guess: true },
            );
        }
    }

    /// Lets it stand for the words that it may be a misspelling of.
    pub fn correct(&mut self, index: &WordIndex, within: Within) {
        let mut corrections = index.corrections(&self.word, within);
        if corrections.is_empty() && stem(&self.word) != self.word {
            // The data may have only the singular of a misspelt plural.
            corrections = index.corrections(&stem(&self.word), within);
        }
        corrections.truncate(MAX_CORRECTIONS);
        for correction in corrections {
            let weight = if is_likely_slip(&self.word, &correction.word) { LIKELY_SLIP } else { WRONG_KEY };
            self.offer_forms(index, within, &correction.word, weight);
        }
    }

    fn offer_forms(&mut self, index: &WordIndex, within: Within, word: &str, weight: f32) {
        let is_guess = word != self.word;
        for form in inflections(word) {
            let weight = if form == word { weight } else { weight * INFLECTED };
            self.offer(index, within, Variant { word: form, extent: Extent::Whole, weight, is_guess });
        }
    }

    /// Adds a variant if it occurs. Of two that are the same, the better stays.
    fn offer(&mut self, index: &WordIndex, within: Within, variant: Variant) {
        match self.variants.iter_mut().find(|known| known.key() == variant.key()) {
            Some(known) if known.weight < variant.weight => *known = variant,
            None if index.occurrences(variant.key(), within) > 0 => self.variants.push(variant),
            _ => {}
        }
    }
}

/// What a resource's texts must have.
#[derive(Debug, Clone, Default)]
pub struct Keywords {
    pub words: Vec<Keyword>,
    /// Runs of `words` that must stand together in one text: what was quoted, or written in a script without spaces.
    pub phrases: Vec<Range<usize>>,
}

impl Keywords {
    /// Each word stands for its inflections. One that does not occur has no variant yet.
    pub fn read(text: &str, index: &WordIndex, within: Within) -> Self {
        let (mut keywords, mut is_quoted, mut previous_end) = (Self::default(), false, 0);
        let mut was_unspaced = false;
        for Token { word, span } in tokens(text) {
            let gap = &text[std::mem::replace(&mut previous_end, span.end)..span.start];
            let quotes = gap.matches(['"', '“', '”', '„', '«', '»']).count();
            is_quoted ^= quotes % 2 == 1;
            let unspaced = word.starts_with(is_unspaced);
            let continues = is_quoted && quotes == 0 || was_unspaced && unspaced && gap.is_empty();
            let place = keywords.words.len();
            match keywords.phrases.last_mut() {
                Some(phrase) if continues && phrase.end == place => phrase.end += 1,
                _ if continues => keywords.phrases.push(place - 1..place + 1),
                _ => {}
            }
            was_unspaced = unspaced;

            let extent = if text[span.end..].starts_with('*') { Extent::Start } else { Extent::Whole };
            let is_literal = is_quoted || unspaced || extent == Extent::Start;
            let mut keyword =
                Keyword { typed: text[span].to_owned(), word: word.clone(), is_literal, variants: vec![] };
            if is_literal {
                keyword.offer(index, within, Variant { word, extent, weight: 1.0, is_guess: false });
            } else {
                keyword.offer_forms(index, within, &word, 1.0);
            }
            keywords.words.push(keyword);
        }
        keywords
    }

    /// Whether some keywords are the words of a text from one place on, in their order.
    pub fn stand_in(&self, run: Range<usize>, text: &[Token]) -> bool {
        let keywords = &self.words[run];
        let is_run = |window: &[Token]| {
            window.iter().zip(keywords).all(|(token, keyword)| keyword.variant_for(&token.word).is_some())
        };
        text.windows(keywords.len()).any(is_run)
    }
}
