//! Completing plain words as they are typed: things and classes by any word of a name, and whole searches.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::Name;
use super::names::{Lookup, Role};
use super::ranked::{Keywords, Match, Prominence, matches};
use super::syntax::quote_name;
use crate::Result;
use crate::compact::Seen;
use crate::schema::{Direction, Labels, Model};
use crate::term::{TermId, TermRef};
use crate::text::{Field, Text, Within, WordIndex, fold};

/// A longer text is no name.
const MAX_NAME_BYTES: usize = 200;

/// Of the names that match, only so many of the shortest are weighed by how well known their resource is.
const MAX_WEIGHED: usize = 6000;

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

/// The things and classes whose names have some words, of which the last may be unfinished. The likeliest is first.
pub fn suggest(text: &str, model: &Model, languages: &[String], most: usize) -> Result<Vec<Suggestion>> {
    if text.len() > MAX_NAME_BYTES {
        return Ok(Vec::new());
    }
    let (lookup, labels) = (Lookup::new(model, false)?, model.labels(languages));
    let mut candidates = candidates(text, &*model.word_index()?)?;
    if candidates.len() > MAX_WEIGHED {
        let shortest_first = |one: &Candidate| (one.name.length, Reverse(one.score.to_bits()), one.name.text.term);
        candidates.select_nth_unstable_by_key(MAX_WEIGHED, shortest_first);
        candidates.truncate(MAX_WEIGHED);
    }
    for candidate in &mut candidates {
        let text = candidate.name.text;
        let is_foreign =
            matches!(model.view().term(text.term), term @ TermRef::Tagged { .. } if !is_wanted(term, languages));
        let penalty = 0.7 * candidate.name.length as f32 + if is_foreign { 2.0 } else { 0.0 };
        candidate.score += Prominence::of(model, text.resource).score() - penalty;
    }
    candidates.sort_unstable_by(|left, right| {
        let better = right.is_exact.cmp(&left.is_exact).then(right.score.total_cmp(&left.score));
        better
            .then((left.name.text.resource, left.name.text.term).cmp(&(right.name.text.resource, right.name.text.term)))
    });

    let (mut suggestions, mut seen) = (Vec::<Suggestion>::new(), Seen::default());
    let mut namesakes = HashMap::<_, usize>::default();
    for candidate in candidates.into_iter().filter(|candidate| seen.insert(candidate.name.text.resource)) {
        if suggestions.len() >= most {
            break;
        }
        let Text { resource, term, .. } = candidate.name.text;
        let name = fold(model.view().dictionary().entry(term).1);
        let count = namesakes.entry((name, lookup.classes.most_telling_class(resource))).or_default();
        *count += 1;
        if *count <= MAX_NAMESAKES {
            suggestions.extend(suggestion(candidate.name, &lookup, &labels)?);
        }
    }
    Ok(suggestions)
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
        let score = 3.0 * spelling + if name.text.field == Field::Label { 0.5 } else { 0.0 };
        let is_exact = name.length as usize == count && spelling == 1.0;
        (weights().count() == count && name.length as usize >= count).then_some(Candidate { name, is_exact, score })
    };
    Ok(matches.chunk_by(|left, right| left.text == right.text).filter_map(candidate).collect())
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
