//! Finding all that each run of words can mean.

use std::ops::Range;
use std::rc::Rc;

use super::cost::{self, Cost};
use super::english::{self, Sense};
use super::lexicon::Lexicon;
use super::meaning::{Denotes, Meaning, Mention};
use super::words::{Word, amount};
use crate::Result;
use crate::compact::CollectVec;
use crate::search::ranked::Correction;
use crate::text::{Within, WordIndex, stem, typing_errors};

/// The most words of one name.
const LONGEST_NAME: usize = 8;

/// The most words of a text that are corrected, and the most corrections of each.
const MOST_CORRECTIONS: usize = 3;

/// A word such as "or" or "over" that is the name of more things than this points to none of them.
const MOST_NAMED_AS_OPERATOR: usize = 8;

struct Finder<'a> {
    lexicon: &'a Lexicon<'a>,
    text: &'a str,
    words: &'a [Word<'a>],
    mentions: Vec<Mention>,
}

/// Every word has at least one mention of its own, if only as a word that is left out.
pub fn mentions(lexicon: &Lexicon<'_>, text: &str, words: &[Word<'_>]) -> Result<Vec<Mention>> {
    let (mut finder, index) = (Finder { lexicon, text, words, mentions: Vec::new() }, lexicon.index);
    // The words of a phrase such as "at least" have no senses of their own.
    let phrases = runs(words.len()).filter(|run| run.len() > 1 && !finder.senses(run.clone()).is_empty()).collect_vec();
    for run in runs(words.len()) {
        if !phrases.iter().any(|phrase| *phrase != run && phrase.start <= run.start && run.end <= phrase.end) {
            finder.add_english(run.clone());
        }
        finder.add_names(run, None)?;
    }
    let mut corrected = 0;
    for (at, word) in words.iter().enumerate() {
        let is_meaningful = finder.mentions.iter().any(|mention| mention.words.contains(&at));
        let is_known = word.is_known(index);
        let is_misspelt = !is_meaningful && !word.is_spelt_as_in(index) && word.senses.is_empty() && !word.is_quoted;
        let mut spellings = Vec::new();
        if is_misspelt && corrected < MOST_CORRECTIONS {
            corrected += 1;
            spellings = other_spellings(index, &word.folded, at + 1 == words.len());
            finder.add_corrected(at, &spellings)?;
        }
        finder.add_unnamed(at, is_known, spellings.iter().find(|spelling| index.knows(spelling)));
    }
    Ok(finder.mentions)
}

fn runs(words: usize) -> impl Iterator<Item = Range<usize>> {
    (0..words).flat_map(move |start| (start + 1..=words.min(start + LONGEST_NAME)).map(move |end| start..end))
}

/// The words that may have been meant, the likeliest first. The last word of a text may be unfinished.
fn other_spellings(index: &WordIndex, typed: &str, is_last: bool) -> Vec<String> {
    let is_operator = |entry: &(&str, Sense)| entry.1.is_operator() && entry.0.len() > 5;
    let english = english::entries().filter(is_operator).filter(|entry| typing_errors(typed, entry.0) == Some(1));
    let mut suggestions = index.corrections(typed, Within::AllText);
    if is_last && typed.len() >= 3 {
        suggestions.truncate(MOST_CORRECTIONS - 1);
        suggestions.extend(index.completions(typed, Within::Names));
    }
    let spellings = english.map(|entry| entry.0.to_owned()).chain(suggestions.into_iter().map(|found| found.word));
    spellings.take(MOST_CORRECTIONS).collect_vec()
}

impl Finder<'_> {
    fn add(&mut self, words: Range<usize>, meaning: Meaning, cost: Cost) {
        self.mentions.push(Mention { words, meaning, cost, correction: None });
    }

    fn senses(&self, run: Range<usize>) -> Vec<Sense> {
        match &self.words[run] {
            [word] => word.senses.clone(),
            phrase @ ([_, _] | [_, _, _]) => {
                english::senses(&phrase.iter().map(|word| word.folded.as_str()).collect_vec().join("_"))
            }
            _ => Vec::new(),
        }
    }

    fn add_english(&mut self, run: Range<usize>) {
        if let Some(amount) = amount(&self.words[run.clone()]) {
            self.add(run.clone(), Meaning::Amount(amount), cost::NAME);
        }
        let mut senses = self.senses(run.clone());
        // Before an amount, "over" always compares.
        let is_before_amount = self.words.get(run.end..=run.end).and_then(amount).is_some();
        if is_before_amount && senses.iter().any(|sense| sense.is_operator()) {
            senses.retain(|&sense| sense != Sense::Preposition);
        }
        for sense in senses {
            self.add_sense(run.clone(), sense);
        }
    }

    fn add_sense(&mut self, run: Range<usize>, sense: Sense) {
        let link = |measure| self.lexicon.measure(measure);
        let is_graded = || {
            let grades = |sense: &Sense| matches!(sense, Sense::Superlative(None, _) | Sense::Comparative(None, _));
            self.words[..run.start].last().is_some_and(|word| word.folded == "how" || word.senses.iter().any(grades))
        };
        let (meaning, cost) = match sense {
            Sense::Not => (Meaning::Not, 0.0),
            Sense::Or => (Meaning::Or, 0.0),
            Sense::Value(measure) => (Meaning::Link(link(measure)), cost::NAME),
            Sense::Adjective(measure) if is_graded() => (Meaning::Link(link(measure)), cost::NAME),
            Sense::Comparative(measure, comparison) => (Meaning::Comparative(measure.map(link), comparison), 0.0),
            Sense::Superlative(measure, extreme) => (Meaning::Superlative(measure.map(link), extreme), cost::UNUSUAL),
            Sense::Adjective(_) => return,
            Sense::KindsOf => (Meaning::Nothing, cost::FAR_FETCHED),
            _ => {
                // "Live" says nothing in most data, but it does where a property is called "lives in".
                let words: Vec<&str> = self.words[run.clone()].iter().map(|word| word.folded.as_str()).collect_vec();
                let names_link =
                    run.start > 0 && self.lexicon.link(&words, None).is_some_and(|found| found.1 == cost::NAME);
                (Meaning::Nothing, if names_link { cost::FAR_FETCHED } else { 0.0 })
            }
        };
        self.add(run, meaning, cost);
    }

    /// Looks a run up in the data, with one of its words replaced if `respelt` gives a position and a spelling.
    fn add_names(&mut self, run: Range<usize>, respelt: Option<(usize, &str)>) -> Result<()> {
        let words = &self.words[run.clone()];
        let (first, last) = (&words[0], &words[words.len() - 1]);
        let (mut name, mut folded) = (String::new(), Vec::new());
        for (at, word) in run.clone().zip(words) {
            let spelling = respelt.filter(|respelt| respelt.0 == at).map(|respelt| respelt.1);
            let gap = if at == run.start { "" } else { &self.text[self.words[at - 1].span.end..word.span.start] };
            name.extend([gap, spelling.unwrap_or(word.typed)]);
            folded.push(spelling.unwrap_or(&word.folded));
        }
        if !english::is_glue(&first.folded) && !english::is_glue(&last.folded) {
            let next = self.words.get(run.end).and_then(|next| english::preposition(&next.folded));
            if let Some((link, cost)) = self.lexicon.link(&folded, next) {
                self.add(run.clone(), Meaning::Link(link), cost);
            }
        }
        if words.iter().all(Word::is_function_word) || last.is(Sense::Comma) || first.is(Sense::Comma) {
            return Ok(());
        }
        // A word of the table is seldom meant as a name, though a dictionary or a gazetteer has nearly all of them.
        let doubt = match words {
            [word] if word.senses.iter().any(|sense| sense.is_operator()) => cost::IGNORED,
            [word] if !word.senses.is_empty() => cost::UNUSUAL,
            _ => 0.0,
        };
        if doubt == cost::IGNORED && self.lexicon.model.meanings(&name)?.len() > MOST_NAMED_AS_OPERATOR {
            return Ok(());
        }
        let mut nouns = self.lexicon.nouns(&name, false)?;
        let is_after_by = self.words[..run.start].last().is_some_and(|before| before.is(Sense::By));
        let is_whole_name = nouns.iter().any(|(noun, _)| matches!(noun.denotes, Denotes::Things(_)));
        let is_plain = respelt.is_none() && words.len() <= 2 && words.iter().all(|word| word.senses.is_empty());
        if is_plain && (is_after_by || !is_whole_name) {
            nouns.extend(self.lexicon.partly_named(&name));
        }
        // What is "by" someone needs no noun of its own: "anything by Picasso".
        if is_after_by {
            let things = nouns.iter().filter(|(noun, _)| matches!(noun.denotes, Denotes::Things(_)));
            let holders = things.filter_map(|(noun, cost)| {
                Some((self.lexicon.as_category(&name, &noun.terms)?.0, cost - cost::LESS_LIKELY))
            });
            nouns.extend(holders.collect_vec());
        }
        for (noun, cost) in nouns {
            self.add(run.clone(), Meaning::Noun(Rc::new(noun)), cost + doubt);
        }
        if run.start >= 2 && self.senses(run.start - 2..run.start).contains(&Sense::KindsOf) {
            for (noun, cost) in self.lexicon.nouns(&name, true)? {
                self.add(run.start - 2..run.end, Meaning::Noun(Rc::new(noun)), cost);
            }
        }
        Ok(())
    }

    fn add_corrected(&mut self, at: usize, spellings: &[String]) -> Result<()> {
        // A long word is less often close to another by chance.
        let correction = cost::CORRECTION - if self.words[at].folded.chars().count() > 6 { cost::UNUSUAL } else { 0.0 };
        for (rank, spelling) in (0u8..).zip(spellings) {
            let before = self.mentions.len();
            for sense in english::senses(spelling) {
                self.add_sense(at..at + 1, sense);
            }
            for run in runs(self.words.len()).filter(|run| run.contains(&at) && run.len() <= LONGEST_NAME / 2) {
                self.add_names(run, Some((at, spelling)))?;
            }
            for mention in &mut self.mentions[before..] {
                let typed = &self.words[at].folded;
                let is_same_stem = spelling.starts_with(typed) && stem(spelling) == stem(typed);
                mention.cost +=
                    Cost::from(rank) * cost::UNUSUAL + if is_same_stem { cost::LESS_LIKELY } else { correction };
                mention.correction =
                    Some(Correction { typed: self.words[at].typed.to_owned(), used: spelling.clone() });
            }
        }
        Ok(())
    }

    /// Any word that carries meaning can be looked for as text, if the data has it or one like it, or be left out.
    fn add_unnamed(&mut self, at: usize, is_known: bool, spelling: Option<&String>) {
        let word = &self.words[at];
        if word.is_function_word() {
            return;
        }
        let is_after_by = self.words[..at].last().is_some_and(|before| before.is(Sense::By));
        let is_name = |mention: &Mention| {
            mention.words.contains(&at)
                && matches!(mention.meaning, Meaning::Noun(_))
                && mention.cost < cost::CORRECTION
        };
        let is_vital = word.senses.iter().any(|sense| sense.is_operator()) || self.mentions.iter().any(is_name);
        let doubt = if is_after_by || !word.senses.is_empty() {
            cost::FAR_FETCHED
        } else if is_vital {
            cost::UNUSUAL
        } else {
            0.0
        };
        if is_known {
            self.add(at..at + 1, Meaning::Text(word.as_keyword()), cost::TEXT + doubt);
        } else if let Some(spelling) = spelling {
            self.mentions.push(Mention {
                words: at..at + 1,
                meaning: Meaning::Text(spelling.clone()),
                cost: cost::TEXT + doubt + cost::CORRECTION,
                correction: Some(Correction { typed: word.typed.to_owned(), used: spelling.clone() }),
            });
        }
        // Leaving out a name, an operator or what follows a preposition changes a question the most.
        let is_object = self.words[..at].last().is_some_and(|before| english::preposition(&before.folded).is_some());
        let loss: Cost = [is_vital, is_object].into_iter().filter(|&is_loss| is_loss).map(|_| cost::FAR_FETCHED).sum();
        self.add(at..at + 1, Meaning::Ignored, cost::IGNORED + loss);
    }
}
