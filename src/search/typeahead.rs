//! Completing plain words as they are typed: things and classes by any word of a name, and whole searches.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::names::{Lookup, Role};
use super::ranked::{Correction, Keywords, Match, Prominence, matches};
use super::syntax::quote_name;
use super::{Name, Reading, ask, parse};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort};
use crate::query::Settings;
use crate::schema::{ClassModel, Direction, Labels, Model};
use crate::term::{TermId, TermRef};
use crate::text::{Text, Token, Within, WordIndex, fold, tokens};

/// What counts for or against a name, beside the [score](Prominence::score) of its resource: being spelled as typed,
/// being the label that is shown, naming a class, each of its words, and being in a language that was not asked for.
const SPELLING: f32 = 3.0;
const SHOWN: f32 = 1.5;
const CLASS: f32 = 2.0;
const PER_WORD: f32 = 0.7;
const FOREIGN: f32 = 2.0;

/// A longer text was pasted, and needs no finishing.
const MAX_TEXT_BYTES: usize = 200;

/// Of the names that match, only so many of the shortest are ranked by how well known their resource is.
const MAX_CANDIDATES: usize = 6000;

/// The names of four resources are weighed for each suggestion that is wanted, and those of so many more.
const SPARE_RESOURCES: usize = 60;

/// An [`appeal`] is a whole number, so that pages can hold it. This much of it makes one point of a score.
const APPEAL_UNIT: f32 = 16.0;
pub const MAX_APPEAL: u32 = 4095;

/// So many things of one name and class are offered, before other names get their turn.
const MAX_NAMESAKES: usize = 3;

/// A resource counts as a class if one of so many of its nearest kinds has a member.
const MAX_KINDS: usize = 50;

/// What a suggestion stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SuggestionKind {
    /// A class that has members.
    Class,
    /// Any other resource.
    Thing,
    /// A meaning of all the words.
    Search,
}

/// One way to finish some plain words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    pub kind: SuggestionKind,
    /// The words, finished and corrected.
    pub text: String,
    /// What to show: a resource's label, or a search in words.
    pub label: String,
    /// The search that finds the thing, the class's members, or what the words mean.
    pub search: String,
    pub resource: Option<TermId>,
    pub class: Option<TermId>,
}

/// A name that has all the words.
#[derive(Debug, Clone, Copy)]
struct Candidate {
    name: Match,
    /// Whether the words are all of it, and were typed in full.
    is_exact: bool,
    score: f32,
}

impl Candidate {
    /// Takes off its best score what only the resource's own triples tell.
    fn weighed(mut self, model: &Model, labels: &Labels<'_>, languages: &[String]) -> Self {
        let Text { resource, term, .. } = self.name.text;
        let name = model.view().term(term);
        let is_foreign = matches!(name, TermRef::Tagged { .. }) && !is_wanted(name, languages);
        let is_hidden = labels.stated(resource).is_some_and(|label| label != term);
        self.score -= FOREIGN * f32::from(is_foreign) + SHOWN * f32::from(is_hidden);
        self
    }

    /// The better first.
    fn order(&self, other: &Self) -> Ordering {
        let place = |one: &Self| (one.name.text.resource, one.name.text.term);
        other.is_exact.cmp(&self.is_exact).then(other.score.total_cmp(&self.score)).then(place(self).cmp(&place(other)))
    }
}

/// At most `most` ways to finish some words, of which the last may be unfinished. The likeliest is first.
pub fn suggest(text: &str, model: &Model, languages: &[String], most: usize) -> Result<Vec<Suggestion>> {
    if text.len() > MAX_TEXT_BYTES || text.contains('[') {
        return Ok(Vec::new());
    }
    let mut suggestions = named(text, model, languages, most)?;
    if suggestions.len() < most && text.split_whitespace().count() > 1 {
        suggestions.extend(searches(text, model, languages)?);
        suggestions.truncate(most);
    }
    Ok(suggestions)
}

/// What all the words mean. The start of one word may be a rare word itself, so where they mean nothing or only text,
/// the last is tried as the best name that it starts.
fn searches(text: &str, model: &Model, languages: &[String]) -> Result<Vec<Suggestion>> {
    let as_typed = readings(text, model, languages)?;
    if as_typed.first().is_some_and(|first| !first.search.contains('~')) {
        return Ok(as_typed);
    }
    let Some(Token { word, span }) = tokens(text).pop().filter(|last| last.span.end == text.len()) else {
        return Ok(as_typed);
    };
    let best = named(&word, model, languages, 3)?
        .into_iter()
        .find(|name| fold(&name.text).starts_with(&word) && name.text.len() > word.len());
    let finished =
        best.map(|name| readings(&format!("{}{}", &text[..span.start], name.text), model, languages)).transpose()?;
    Ok(finished.into_iter().flatten().filter(|reading| !reading.search.contains('~')).chain(as_typed).collect_vec())
}

/// How many readings are offered beside the likeliest.
const OTHER_READINGS: usize = 3;

/// The readings that use all the words and have hits, but for those that only look for the words as a name or as text.
fn readings(text: &str, model: &Model, languages: &[String]) -> Result<Vec<Suggestion>> {
    let (search, read) = ask(text, model.clone(), Settings::default(), None, None, languages, OTHER_READINGS)?;
    if !read.ignored.is_empty() || !search.has_hits()? {
        return Ok(Vec::new());
    }
    let mut finished = text.trim().to_owned();
    for Correction { typed, used } in &read.corrections {
        if let Some(at) = finished.rfind(typed) {
            finished = [&finished[..at], used, &finished[at + typed.len()..]].concat();
        }
    }
    let readings = [Reading { search: read.search, description: read.description }].into_iter().chain(read.readings);
    let as_suggestion = |Reading { search, description }| {
        let (kind, text) = (SuggestionKind::Search, finished.clone());
        Suggestion { kind, text, label: description, search, resource: None, class: None }
    };
    let is_search = |reading: &Reading| {
        parse(&reading.search, model.view().prefixes()).is_ok_and(|syntax| {
            let has_path = syntax.constraints.iter().any(|constraint| !constraint.path.is_empty());
            has_path || !syntax.class.is_anything() || !syntax.show.is_empty()
        })
    };
    Ok(readings.filter(is_search).map(as_suggestion).collect_vec())
}

/// The things and classes with a name that has all the words.
fn named(text: &str, model: &Model, languages: &[String], most: usize) -> Result<Vec<Suggestion>> {
    let (lookup, labels) = (Lookup::new(model, false)?, model.labels(languages));
    let mut unweighed = &by_best_score(candidates(text, &*model.word_index()?)?, &lookup.classes, most)[..];
    let (mut weighed, mut batch_len) = (Vec::new(), most.saturating_mul(2));
    let (mut suggestions, mut seen, mut namesakes) = (Vec::new(), Seen::default(), HashMap::<_, usize>::default());
    // On pages, each name that is weighed costs a file. So they are weighed in batches, and one is offered as soon as
    // none of the rest can beat it.
    while !unweighed.is_empty() && suggestions.len() < most {
        model.view().require_complete()?;
        let batch;
        (batch, unweighed) = unweighed.split_at(batch_len.min(unweighed.len()));
        batch_len = batch_len.saturating_mul(2);
        for candidate in batch {
            weighed.push(candidate.weighed(model, &labels, languages));
        }
        model.view().require_complete()?;
        weighed.shared_sort_by(Candidate::order);
        let unbeaten = weighed.partition_point(|one| unweighed.first().is_none_or(|next| one.order(next).is_lt()));
        for Candidate { name, .. } in weighed.drain(..unbeaten) {
            if suggestions.len() < most && seen.insert(name.text.resource) {
                let written = fold(model.view().dictionary().entry(name.text.term).1);
                let class = lookup.classes.most_telling_class(name.text.resource);
                let count = namesakes.entry((written, class)).or_default();
                *count += 1;
                if *count <= MAX_NAMESAKES {
                    suggestions.extend(suggestion(name, &lookup, &labels)?);
                }
            }
        }
    }
    Ok(suggestions)
}

/// The candidates that are worth weighing, each with the best score that it can have, in that order.
fn by_best_score(mut candidates: Vec<Candidate>, classes: &ClassModel, most: usize) -> Vec<Candidate> {
    let shortest_first =
        |left: &Candidate, right: &Candidate| left.name.length.cmp(&right.name.length).then(left.order(right));
    candidates.large_select_by(MAX_CANDIDATES, shortest_first);
    candidates.truncate(MAX_CANDIDATES);
    for Candidate { name, score, .. } in &mut candidates {
        let derived = || appeal(classes, name.text.resource, Prominence::of(classes.model(), name.text.resource));
        let appeal = name.standing.map_or_else(derived, |standing| standing.appeal);
        *score += appeal as f32 / APPEAL_UNIT + SHOWN - PER_WORD * name.length as f32;
    }
    candidates.shared_sort_by(Candidate::order);
    let (mut resources, mut room) = (Seen::default(), most.saturating_mul(4).saturating_add(SPARE_RESOURCES));
    candidates.retain(|candidate| {
        let resource = candidate.name.text.resource;
        room -= usize::from(room > 0 && resources.insert(resource));
        resources.contains(resource)
    });
    candidates
}

/// What a resource adds to the score of its names, in parts of [`APPEAL_UNIT`].
pub fn appeal(classes: &ClassModel, resource: TermId, prominence: Prominence) -> u32 {
    let has_members = classes.typing().degree(classes.view(), resource, Direction::Down) > 0;
    (((prominence.score() + CLASS * f32::from(has_members)) * APPEAL_UNIT) as u32).min(MAX_APPEAL)
}

/// With no language asked for, English is the one wanted, as it is for labels.
fn is_wanted(text: TermRef<'_>, languages: &[String]) -> bool {
    let mut wanted = languages.iter().map(|tag| tag.split('-').next().unwrap_or_default());
    text.has_language("mul")
        || if languages.is_empty() { text.has_language("en") } else { wanted.any(|tag| text.has_language(tag)) }
}

/// The names that have the words as they were typed, or failing that with typing errors.
fn candidates(text: &str, index: &WordIndex) -> Result<Vec<Candidate>> {
    let mut keywords = Keywords::read(text, index, Within::Names);
    let Some(last) = keywords.words.last_mut() else { return Ok(Vec::new()) };
    last.leave_open(index, Within::Names);
    let found = names_with_all(&keywords, index)?;
    if !found.is_empty() {
        return Ok(found);
    }
    let count = keywords.words.len();
    let has_unknown = keywords.words.iter().any(|keyword| keyword.variants.is_empty());
    for (place, keyword) in keywords.words.iter_mut().enumerate().take(6) {
        // Where some word is in no name, the slip is in that one.
        if keyword.variants.is_empty() || !has_unknown {
            keyword.correct(index, Within::Names);
            if place + 1 == count {
                keyword.correct_start(index, Within::Names);
            }
        }
    }
    names_with_all(&keywords, index)
}

fn names_with_all(keywords: &Keywords, index: &WordIndex) -> Result<Vec<Candidate>> {
    let (matches, count) = (matches(keywords, index, Within::Names)?, keywords.words.len());
    let candidate = |own: &[Match]| {
        let best = |same: &[Match]| same.iter().map(|one| one.weight).fold(0.0, f32::max);
        let weights = || own.chunk_by(|left, right| left.keyword == right.keyword).map(best);
        let (name, spelling) = (own[0], weights().fold(1.0, f32::min));
        let score = SPELLING * spelling;
        let is_exact = name.length as usize == count && spelling == 1.0;
        (weights().count() == count && name.length as usize >= count).then_some(Candidate { name, is_exact, score })
    };
    Ok(matches.chunk_by(|left, right| left.text == right.text).filter_map(candidate).collect_vec())
}

/// `None` for a property or a class expression, which nobody looks for by name.
fn suggestion(name: Match, lookup: &Lookup<'_>, labels: &Labels<'_>) -> Result<Option<Suggestion>> {
    let (classes, view, resource) = (&lookup.classes, lookup.model.view(), name.text.resource);
    if classes.is_expression(resource) || classes.is_property(resource) {
        return Ok(None);
    }
    let has_members = |class| classes.typing().degree(view, class, Direction::Down) > 0;
    let is_class = classes.kinds(&[resource]).take(MAX_KINDS).any(has_members);
    let text = name.text.content(view.dictionary()).into_owned();
    let meant = lookup.find(
        &Name { text: text.clone(), is_iri: false, span: 0..0 },
        if is_class { Role::Class } else { Role::Value },
    )?;
    let written = match view.term(resource) {
        iri @ TermRef::Iri { .. } if meant.is_none_or(|(terms, _)| terms != [resource]) => format!("<{}>", iri.value()),
        _ => quote_name(&text),
    };
    let (kind, search) =
        if is_class { (SuggestionKind::Class, written) } else { (SuggestionKind::Thing, format!("[= {written}]")) };
    let (label, class) = (labels.of(resource).into_owned(), classes.most_telling_class(resource));
    Ok(Some(Suggestion { kind, text, label, search, resource: Some(resource), class }))
}
