//! Plain words: turning whatever a person types into a search.
//!
//! 1. [`words`] cuts the text up, and [`mentions`] finds all that each run of words can mean, in [`english`] or in
//!    the data ([`lexicon`]).
//! 2. [`compose`] puts those together into trees ([`sketch`]), whose edges are routes that the [`router`] finds in the data.
//! 3. [`choose`] writes the cheapest trees as searches ([`write`]), and runs them to see which have hits.
//!
//! What each choice costs is in [`cost`]. Every step has a fixed bound, whatever the text.

mod categories;
mod choose;
mod compose;
mod cost;
mod english;
mod lexicon;
mod links;
mod meaning;
mod measures;
mod mentions;
mod nouns;
mod properties;
mod route;
mod router;
mod runner;
mod sketch;
mod words;
mod write;

use serde::Serialize;

use choose::{Candidate, Chooser};
use lexicon::Lexicon;
use router::Router;
use runner::{Runner, unless_wrong};
use sketch::Sketch;
use words::Word;

use super::Search;
use super::names::Thesaurus;
use super::ranked::{Correction, RankedText};
use super::syntax::CLAUSE_KEYWORDS;
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Settings;
use crate::schema::Model;
use crate::schema::entailment::Entailment;
use crate::text::WordIndex;

/// A text with more words than this is no question, and is only looked for as text.
const MOST_WORDS: usize = 28;

/// Only this many words are looked for as text.
const MOST_KEYWORDS: usize = 16;

/// One meaning of a text.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The meaning in the search language.
    pub search: String,
    /// The meaning in words.
    pub description: String,
}

/// How a text was understood.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Interpretation {
    /// The likeliest meaning, in the search language.
    pub search: String,
    /// That meaning in words.
    pub description: String,
    /// Other meanings that have hits, the likeliest first.
    pub readings: Vec<Reading>,
    /// The words that were read as others.
    pub corrections: Vec<Correction>,
    /// The words that carry meaning and that the search does not use.
    pub ignored: Vec<String>,
}

/// Finds what a text means. It fails only for a search with brackets that is wrong, or at a limit of the settings.
pub fn ask(
    text: &str,
    model: Model,
    settings: Settings,
    entailment: Option<Entailment>,
    thesaurus: Option<Thesaurus<'_>>,
    languages: &[String],
    other_readings: usize,
) -> Result<(Search, Interpretation)> {
    let context = Search::context(model, settings, entailment);
    let classes = context.model.class_model_within(&|| context.tick())?;
    let runner = Runner { context: &context, classes, entailment, thesaurus, labels: context.model.labels(languages) };
    let mut chooser = Chooser::new(&runner, other_readings);
    let words = words::words(text);
    if let [word] = &words[..]
        && context.view().is_paged()
    {
        // One word is most often looked for as text in the end. Its pages are asked for now, which saves round trips.
        RankedText::new(&context.model, &word.as_keyword())?;
    }
    if text.contains('[') {
        let search = runner.prepare(text);
        if let Some(search) = if is_meant_as_search(text) { Some(search?) } else { unless_wrong(search)? } {
            return chooser.conclude(Candidate::typed(search), &[]);
        }
    } else if runner.may_be_search(text)
        && let Some(search) = unless_wrong(runner.prepare(text))?
    {
        chooser.offer_typed(search)?;
    }
    if let Some(typed) = chooser.settled() {
        return chooser.conclude(typed, &[]);
    }
    let index = context.model.word_index()?;
    let as_text = as_text(&words, &index);
    let mut sketches = if words.len() <= MOST_WORDS { sketches(&runner, &index, text, &words)? } else { Vec::new() };
    // Ranked text is better at a misspelt name, since it weighs all the spellings together, and it keeps phrases.
    for sketch in sketches.iter_mut().filter(|sketch| sketch.is_name_alone() && sketch.ignored.is_empty()) {
        if sketch.nodes[0].names.len() == 1
            && (!sketch.corrections.is_empty() || words.iter().any(|word| word.is_quoted))
        {
            *sketch = Sketch { cost: sketch.cost, ..as_text.clone() };
        }
    }
    // On pages, readings are run only once all the words have been looked up.
    context.view().require_complete()?;
    let best = match chooser.choose(sketches, &as_text, &index)? {
        Some(best) => best,
        None => chooser.relax(&words, &index, &as_text)?,
    };
    chooser.conclude(best, &words)
}

/// Tells a search with a mistake in it from prose that happens to have brackets, such as a reference to a note.
fn is_meant_as_search(text: &str) -> bool {
    let (head, rest) = text.split_once('[').unwrap_or_default();
    let is_name = head.split_whitespace().count() <= 8 && !head.contains([',', '!', '?', '\n']);
    let after = rest.rsplit_once(']').and_then(|(_, after)| after.split_whitespace().next());
    let ends_as_one = after.is_none_or(|next| CLAUSE_KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(next)));
    let has_words = |part: &str| part.contains(char::is_alphabetic);
    is_name && ends_as_one && (has_words(rest) || has_words(head) && rest.trim().is_empty())
}

fn sketches(runner: &Runner<'_>, index: &WordIndex, text: &str, words: &[Word<'_>]) -> Result<Vec<Sketch>> {
    let model = &runner.context.model;
    let (classes, summary) = (&runner.classes, model.summary(&|| runner.context.tick())?);
    let lexicon = Lexicon { model, classes, summary: &summary, index, thesaurus: runner.thesaurus };
    let mentions = mentions::mentions(&lexicon, text, words)?;
    let measures = [english::SIZE, english::TIME].map(|measure| lexicon.measure(measure));
    compose::compose(runner.context, &Router::new(model, classes, &summary), words, &mentions, &measures)
}

/// The reading in which the words are only text. Function words count when there are no others.
fn as_text(words: &[Word<'_>], index: &WordIndex) -> Sketch {
    let has_content = words.iter().any(|word| !word.is_function_word());
    let is_keyword =
        |&at: &usize| !(has_content && words[at].is_function_word()) && words[at].typed.contains(char::is_alphanumeric);
    let mut keywords: Vec<usize> = (0..words.len()).filter(is_keyword).collect_vec();
    let ignored = keywords.split_off(keywords.len().min(MOST_KEYWORDS));
    let mut text: Vec<String> = keywords.iter().map(|&at| words[at].as_keyword()).collect_vec();
    let cost =
        keywords.iter().map(|&at| cost::TEXT + if words[at].is_known(index) { 0.0 } else { cost::CORRECTION }).sum();
    if text.is_empty() {
        text.push("\"\"".to_owned());
    }
    Sketch { ignored, ..Sketch::of_text(text, cost) }
}
