//! Looking words up in the data: the nouns and the links that they can name.

use std::cmp::Reverse;
use std::rc::Rc;

use super::cost::{self, Cost};
use super::english::{self, Measure, Sense};
use super::meaning::{Choice, Denotes, Link, Noun, Types};
use super::routes::{Route, Step};
use crate::Result;
use crate::compact::sorted_distinct;
use crate::schema::{
    ClassModel, Closeness, Direction, Meaning, Model, NameWord, Named, NodeType, Summary, singulars, types_into,
};
use crate::search::names::Thesaurus;
use crate::search::ranked::Prominence;
use crate::store::Pattern;
use crate::term::TermId;
use crate::text::{stem, tokens};

/// Only this many things of one name are considered, the best known.
const MOST_NAMESAKES: usize = 64;

/// They may be of this many classes. So many classes may also share the last word of their names.
const MOST_CLASSES: usize = 4;

/// A link has at most this many properties to choose from.
const MOST_CHOICES: usize = 12;

pub struct Lexicon<'a> {
    pub model: &'a Model,
    pub classes: &'a ClassModel,
    pub summary: &'a Summary,
    pub thesaurus: Option<Thesaurus<'a>>,
}

/// The stems of the words that tell one name from another. Codes such as the `P14` of `P14_carried_out_by` do not.
fn key_stems<'w>(words: impl Iterator<Item = &'w str>) -> Vec<String> {
    let is_key = |word: &&str| {
        let is_code =
            word.starts_with(char::is_alphabetic) && word.contains(|character: char| character.is_ascii_digit());
        !is_code && !english::is_glue(word)
    };
    words.filter(is_key).map(stem).collect()
}

impl Lexicon<'_> {
    /// All that a name can stand for. After "kinds of", that is only what lies below it.
    pub fn nouns(&self, name: &str, wants_kinds: bool) -> Result<Vec<(Noun, Cost)>> {
        let (name, mut meanings) = self.meanings(name)?;
        let name = name.as_str();
        meanings.retain(|meaning| !self.classes.is_expression(meaning.term));
        let looks_plural = english::looks_plural(name);
        let mut nouns = Vec::new();
        for group in meanings.chunk_by(|left, right| left.closeness == right.closeness) {
            let terms: Vec<TermId> = group.iter().map(|meaning| meaning.term).collect();
            let is_whole = group[0].closeness == Closeness::Whole;
            let is_plural =
                !is_whole && (looks_plural || group[0].closeness == Closeness::Inflected && !self.is_plural(terms[0]));
            let noun = |denotes, terms, types| Noun { denotes, terms, name: name.to_owned(), types, is_plural };
            let inexact = if is_whole { 0.0 } else { cost::UNUSUAL };

            let (populated, member_types) = if wants_kinds { Default::default() } else { self.populated(&terms) };
            let parents: Vec<TermId> = terms.iter().copied().filter(|&term| self.has_kinds(term)).collect();
            if !populated.is_empty() {
                nouns.push((noun(Denotes::Members, populated, member_types), cost::NAME));
            } else if !parents.is_empty() {
                let cost = cost::NAME + if wants_kinds || is_plural { 0.0 } else { cost::UNUSUAL };
                nouns.push((noun(Denotes::Kinds, parents.clone(), self.types_of(&parents)), cost));
            }
            if wants_kinds {
                continue;
            }
            for (rank, (class, things)) in (0u8..).zip(self.namesakes(terms)) {
                if let Some((route, types)) = things.iter().find_map(|&term| self.holders(term)) {
                    let cost = cost::NAME + if looks_plural { cost::LESS_LIKELY } else { cost::FAR_FETCHED };
                    nouns.push((
                        Noun { is_plural: looks_plural, ..noun(Denotes::Holders(route), things.clone(), types) },
                        cost,
                    ));
                }
                let types = self.types_of(&things);
                nouns.push((
                    noun(Denotes::Things(class), things, types),
                    cost::THING + inexact + Cost::from(rank) * cost::LESS_LIKELY,
                ));
            }
        }
        if !wants_kinds {
            if !nouns.iter().any(|(noun, _)| matches!(noun.denotes, Denotes::Members | Denotes::Kinds)) {
                nouns.extend(self.classes_ending_in(name, looks_plural));
            }
            nouns.extend(self.literals(name)?);
        }
        Ok(nouns)
    }

    /// The resources that have a name, or else those that have a synonym of it, with the name that they have.
    fn meanings(&self, name: &str) -> Result<(String, Vec<Meaning>)> {
        let meanings = self.model.meanings(name)?;
        if let Some(thesaurus) = self.thesaurus.filter(|_| meanings.is_empty()) {
            for form in [name.to_owned()].into_iter().chain(singulars(name)) {
                for synonym in thesaurus(&form)? {
                    let meanings = self.model.meanings(&synonym)?;
                    if !meanings.is_empty() {
                        return Ok((synonym, meanings));
                    }
                }
            }
        }
        Ok((name.to_owned(), meanings))
    }

    fn is_plural(&self, term: TermId) -> bool {
        english::looks_plural(&self.model.labels(&[]).of(term))
    }

    fn has_kinds(&self, term: TermId) -> bool {
        self.classes.hierarchy().degree(self.model.view(), term, Direction::Down) > 0
    }

    fn types_of(&self, terms: &[TermId]) -> Types {
        let (mut all, mut own) = (Vec::new(), Vec::new());
        for &term in terms {
            types_into(self.model, self.classes, term, &mut own);
            all.append(&mut own);
        }
        all.sort_unstable();
        all.dedup();
        all.into()
    }

    /// Those of the terms that are classes with members, and the types of the members.
    fn populated(&self, terms: &[TermId]) -> (Vec<TermId>, Types) {
        let mut classes = terms.to_vec();
        classes.retain(|&class| self.summary.member_types(class).next().is_some());
        let mut types: Vec<NodeType> = classes.iter().flat_map(|&class| self.summary.member_types(class)).collect();
        types.sort_unstable();
        types.dedup();
        (classes, types.into())
    }

    /// Sorts things of one name by their class, the class of the best known first.
    fn namesakes(&self, mut terms: Vec<TermId>) -> Vec<(Option<TermId>, Vec<TermId>)> {
        terms.sort_by_cached_key(|&term| Reverse(Prominence::of(self.model, term)));
        terms.truncate(MOST_NAMESAKES);
        let (view, typing) = (self.model.view(), self.classes.typing());
        let narrowest = |&term: &TermId| {
            let classes = self.classes.direct_classes(term).into_iter();
            classes.min_by_key(|&class| typing.degree(view, class, Direction::Down))
        };
        let own: Vec<Option<TermId>> = terms.iter().map(narrowest).collect();
        let mut groups: Vec<(Option<TermId>, Vec<TermId>)> = Vec::new();
        for (&term, &class) in terms.iter().zip(&own) {
            // A thing of a subclass goes with its namesakes of the wider class.
            let covers = |&wider: &TermId| {
                Some(wider) != class && class.is_some_and(|class| self.summary.is_within(class, wider))
            };
            let class = own.iter().flatten().copied().find(covers).or(class);
            match groups.iter_mut().find(|group| group.0 == class) {
                Some(group) => group.1.push(term),
                None => groups.push((class, vec![term])),
            }
        }
        groups.truncate(MOST_CLASSES);
        groups
    }

    /// A term that has no facts of its own and that several things point to, such as a genre, serves as a class.
    /// This gives the route from those things, through any nodes that have no name, and their types.
    fn holders(&self, term: TermId) -> Option<(Route, Types)> {
        let (view, vocabulary) = (self.model.view(), self.model.vocabulary());
        let is_fact = |property: TermId, value: TermId| {
            let says_what_it_is = [&vocabulary.types, &vocabulary.names, &vocabulary.descriptions];
            !says_what_it_is.iter().any(|part| part.contains(&property))
                && (view.term(value).is_literal() || view.count(Pattern::new(value, None, None)) > 0)
        };
        if view.count(Pattern::new(None, None, term)) < 2
            || view.triples(Pattern::new(term, None, None)).any(|triple| is_fact(triple.predicate, triple.object))
        {
            return None;
        }
        let (mut route, mut at) = (Route::default(), term);
        while route.steps.is_empty() || route.steps.len() < 2 && !self.model.has_label(at) {
            let Some(triple) = view.triples(Pattern::new(None, None, at)).next() else { break };
            if vocabulary.types.contains(&triple.predicate)
                || self.classes.hierarchy().predicates().contains(&triple.predicate)
            {
                return None;
            }
            route.steps.insert(0, Step { property: triple.predicate, backwards: false, repeated: false });
            at = triple.subject;
        }
        Some((route, self.types_of(&[at]))).filter(|found| !found.1.is_empty())
    }

    /// "Objects" may be short for "man-made objects".
    fn classes_ending_in(&self, name: &str, is_plural: bool) -> Vec<(Noun, Cost)> {
        let stems: Vec<String> = tokens(name).iter().map(|token| stem(&token.word)).collect();
        let ends_so = |word: &&NameWord| word.name.split(' ').map(stem).collect::<Vec<_>>().ends_with(&stems);
        let names = stems.last().map(|last| self.summary.names_with(last)).unwrap_or_default();
        let classes = names.iter().filter(ends_so).filter_map(|word| match word.of {
            Named::Class(class) => Some(class),
            _ => None,
        });
        let cost = cost::NAME + cost::FAR_FETCHED + if is_plural { 0.0 } else { cost::UNUSUAL };
        let noun = |class: TermId| {
            let (terms, types) = self.populated(&[class]);
            (Noun { denotes: Denotes::Members, terms, name: name.to_owned(), types, is_plural }, cost)
        };
        sorted_distinct(classes.collect()).into_iter().take(MOST_CLASSES).map(noun).collect()
    }

    /// The values that are this very text, and are more than the name of something.
    fn literals(&self, text: &str) -> Result<Option<(Noun, Cost)>> {
        let (view, names) = (self.model.view(), &self.model.vocabulary().names);
        let mut terms = self.model.text().named(view.dictionary(), text)?;
        terms.retain(|&term| {
            let as_name: usize = names.iter().map(|&name| view.count(Pattern::new(None, name, term))).sum();
            view.term(term).is_literal() && view.count(Pattern::new(None, None, term)) > as_name
        });
        let types = [NodeType::Text].into();
        let noun = Noun { denotes: Denotes::Literals, terms, name: text.to_owned(), types, is_plural: false };
        Ok((!noun.terms.is_empty()).then_some((noun, cost::THING + cost::LESS_LIKELY)))
    }

    /// The properties that some folded words name. `next` is the function word after them, if any.
    pub fn link(&self, words: &[&str], next: Option<Sense>) -> Option<(Link, Cost)> {
        let found = self.properties(&key_stems(words.iter().copied()), next);
        let is_whole = found.iter().any(|found| found.1);
        let choices: Rc<[Choice]> =
            found.iter().filter(|found| found.1 == is_whole).map(|found| found.0).take(MOST_CHOICES).collect();
        let cost = cost::NAME + if is_whole { 0.0 } else { cost::FAR_FETCHED };
        (!choices.is_empty()).then_some((Link { choices, is_name: true, takes_any_date: false }, cost))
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
        choices.sort_by_key(|choice| choice.rank);
        choices.truncate(MOST_CHOICES);
        Link { choices: choices.into(), is_name: false, takes_any_date: measure == english::TIME }
    }

    /// The properties with all these stems in a name, and whether they are the whole of that name.
    fn properties(&self, stems: &[String], next: Option<Sense>) -> Vec<(Choice, bool)> {
        let mut found = Vec::new();
        for word in stems.first().map(|first| self.summary.names_with(first)).unwrap_or_default() {
            let (Named::Property(property) | Named::InverseOf(property)) = word.of else { continue };
            let own = key_stems(word.name.split(' '));
            if !stems.iter().all(|stem| own.contains(stem)) {
                continue;
            }
            // "The author of X" and "bordered by X" go from X, but "part of X" and "made by X" are names that go to X.
            let ending = word.name.rsplit(' ').next().and_then(english::preposition);
            let is_turned = next.is_some_and(|next| ending.is_none() || next == Sense::By && ending != next.into());
            let backwards = is_turned != matches!(word.of, Named::InverseOf(_));
            let entry = (Choice { property, rank: 0, backwards, is_inverted: false }, own.len() == stems.len());
            if !found.contains(&entry) {
                found.push(entry);
            }
        }
        found
    }
}
