//! Looking words up among the names of properties.

use std::rc::Rc;

use super::cost::{self, Cost};
use super::english::{self, Measure, Sense};
use super::lexicon::Lexicon;
use super::meaning::{Choice, Link, Wanted};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::schema::Named;
use crate::text::stem;

/// A link has at most this many properties to choose from.
const MOST_CHOICES: usize = 12;

/// The stems of the words that tell one name from another. Codes such as the `P14` of `P14_carried_out_by` do not.
fn key_stems<'w>(words: impl Iterator<Item = &'w str>) -> Vec<String> {
    let is_key = |word: &&str| {
        let is_code =
            word.starts_with(char::is_alphabetic) && word.contains(|character: char| character.is_ascii_digit());
        !is_code && !english::is_glue(word)
    };
    words.filter(is_key).map(stem).collect_vec()
}

impl Lexicon<'_> {
    /// The properties that some folded words name. `next` is the function word after them, if any.
    pub fn link(&self, words: &[&str], next: Option<Sense>) -> Option<(Link, Cost)> {
        let found = self.properties(&key_stems(words.iter().copied()), next);
        let is_whole = found.iter().any(|found| found.1);
        let choices: Rc<[Choice]> = found
            .iter()
            .filter(|found| found.1 == is_whole)
            .map(|found| found.0)
            .take(MOST_CHOICES)
            .collect_vec()
            .into();
        let cost = cost::NAME + if is_whole { 0.0 } else { cost::FAR_FETCHED };
        (!choices.is_empty()).then_some((Link { choices, is_name: true, wants: Wanted::Anything }, cost))
    }

    /// The properties that hold a measure.
    pub fn measure(&self, measure: Measure) -> Link {
        let mut choices = Vec::new();
        for (position, word) in (0..).zip(measure) {
            for (choice, is_whole) in self.properties(&[stem(word.trim_start_matches('-'))], None) {
                let rank = position + if is_whole { 0 } else { measure.len() as u8 };
                choices.push(Choice { rank, is_inverted: word.starts_with('-'), ..choice });
            }
        }
        choices.shared_sort_by_key(|choice| choice.rank);
        choices.truncate(MOST_CHOICES);
        let wants = match measure {
            english::TIME => Wanted::Time,
            english::PLACE => Wanted::Place,
            _ => Wanted::Anything,
        };
        Link { choices: choices.into(), is_name: false, wants }
    }

    /// The properties with all these stems in a name, and whether they are the whole of that name.
    fn properties(&self, stems: &[String], next: Option<Sense>) -> Vec<(Choice, bool)> {
        let mut found = Vec::new();
        for word in stems.first().map(|first| self.summary.property_names_with(first)).unwrap_or_default() {
            let (Named::Property(property) | Named::InverseOf(property)) = word.of else { continue };
            let own = key_stems(word.name.split(' '));
            // "Birth date" may stand for "date of birth". Other names keep the order of their words.
            let mut rest = own.iter();
            let is_in_name = |stem: &String| {
                if word.name.contains(" of ") { own.contains(stem) } else { rest.any(|own| own == stem) }
            };
            if !stems.iter().all(is_in_name) {
                continue;
            }
            // "The author of X" and "bordered by X" go from X, but "part of X" and "made by X" are names that go to X.
            let ending = word.name.rsplit(' ').next().and_then(english::preposition);
            let is_turned = next == Some(Sense::Of) && ending.is_none() || next == Some(Sense::By) && ending != next;
            let is_inverse = matches!(word.of, Named::InverseOf(_));
            // "The lung's parts" go to the lung, but "what the lung is part of" goes from it.
            let backwards_after_noun = (ending.is_none() || next.is_some()) != is_inverse;
            let backwards = is_turned != is_inverse;
            // "Part of" is nearer to "part" followed by "of" than "has part" is.
            let rank = u8::from(next.is_some() && ending != next);
            let entry = (
                Choice { property, rank, backwards, backwards_after_noun, is_inverted: false },
                own.len() == stems.len(),
            );
            if !found.contains(&entry) {
                found.push(entry);
            }
        }
        found.shared_sort_by_key(|found| found.0.rank);
        found
    }
}
