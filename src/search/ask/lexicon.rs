//! Looking words up in the data: the classes, things and values that they can name.

use std::cmp::Reverse;

use super::cost::{self, Cost};
use super::english::looks_plural;
use super::meaning::{Denotes, Noun, Types};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort, sorted_distinct};
use crate::schema::{
    ClassModel, Closeness, Direction, Meaning, Model, NameWord, Named, NodeType, Summary, singulars, types_into,
};
use crate::search::names::Thesaurus;
use crate::search::ranked::Prominence;
use crate::term::TermId;
use crate::text::{Extent, Within, WordIndex, fold, stem, tokens};

/// Only this many things of one name are considered, the best known.
const MOST_NAMESAKES: usize = 64;

/// They may be of this many classes. So many classes may also share the last word of their names.
const MOST_CLASSES: usize = 4;

/// A word that is in more names than this does not point to any of them.
const MOST_PARTIAL: usize = 300;

/// One word may stand for this many terms of a vocabulary.
const MOST_CATEGORIES: usize = 16;

pub struct Lexicon<'a> {
    pub model: &'a Model,
    pub classes: &'a ClassModel,
    pub summary: &'a Summary,
    pub index: &'a WordIndex,
    pub thesaurus: Option<Thesaurus<'a>>,
}

impl Lexicon<'_> {
    /// All that a name can stand for. After "kinds of", that is only what lies below it.
    pub fn nouns(&self, name: &str, wants_kinds: bool) -> Result<Vec<(Noun, Cost)>> {
        let (name, mut meanings) = self.meanings(name)?;
        meanings.retain(|meaning| !self.classes.is_expression(meaning.term));
        let mut nouns = Vec::new();
        for group in meanings.chunk_by(|left, right| left.closeness == right.closeness) {
            let terms: Vec<TermId> = group.iter().map(|meaning| meaning.term).collect_vec();
            nouns.extend(self.as_class(&name, &terms, group[0].closeness, wants_kinds));
            if !wants_kinds {
                if terms.iter().all(|&term| self.is_category(term) || self.classes.is_property(term)) {
                    nouns.extend(self.as_category(&name, &terms));
                }
                let inexact = if group[0].closeness == Closeness::Whole { 0.0 } else { cost::UNUSUAL };
                nouns.extend(self.as_things(&name, terms, cost::THING + inexact));
            }
        }
        if !wants_kinds {
            if !nouns.iter().any(|(noun, _)| matches!(noun.denotes, Denotes::Members | Denotes::Kinds)) {
                nouns.extend(self.classes_ending_in(&name));
            }
            nouns.extend(self.literals(&name)?);
        }
        Ok(nouns)
    }

    /// The things that some words are a part of the name of: a person by a surname, or "photographs" for all of
    /// "colour photographs" and "aerial photographs".
    pub fn partly_named(&self, name: &str) -> Vec<(Noun, Cost)> {
        let mut things = self.with_longer_name(name);
        // On pages, the whole name may yet be found. Reading all these things on a guess would fetch a page for each.
        if !self.model.view().is_complete() {
            return Vec::new();
        }
        things.retain(|&term| !self.classes.is_property(term));
        let mut nouns = self.as_things(name, things, cost::THING + cost::FAR_FETCHED);
        // A word that many things of one class share, as "street" is, says what they are and not which.
        nouns.retain(|(noun, _)| noun.terms.len() <= 2);

        let labels = self.model.labels(&[]);
        let plural = if looks_plural(name) { fold(name) } else { format!("{}s", fold(name)) };
        let ending = format!(" {plural}");
        let mut categories = self.with_longer_name(&plural);
        categories.retain(|&term| fold(&labels.of(term)).ends_with(&ending) && self.is_category(term));
        if categories.len() <= MOST_CATEGORIES {
            nouns.extend(self.as_category(name, &categories).map(|(noun, cost)| (noun, cost + cost::UNUSUAL)));
        }
        nouns
    }

    /// The resources that have all these words in a longer name, unless the words are common.
    fn with_longer_name(&self, name: &str) -> Vec<TermId> {
        let (words, mut terms) = (tokens(name), Vec::new());
        if words.iter().all(|token| self.index.frequency(&token.word, Within::Names) > MOST_PARTIAL) {
            return terms;
        }
        let mut so_far: Option<Seen> = None;
        for token in &words {
            terms.clear();
            self.index.for_each_posting((&token.word, Extent::Whole), Within::Names, so_far.as_ref(), &mut |posting| {
                terms.extend((posting.length as usize > words.len()).then_some(posting.text.resource));
            });
            so_far = Some(terms.iter().copied().collect());
        }
        sorted_distinct(terms)
    }

    /// The members of those terms that have any, and less likely the kinds of those that have kinds.
    fn as_class(&self, name: &str, terms: &[TermId], closeness: Closeness, wants_kinds: bool) -> Vec<(Noun, Cost)> {
        // The plural may be an irregular one, and the name in the data may be the plural of what was typed.
        let is_plural = match closeness {
            Closeness::Whole => false,
            Closeness::Inflected => !looks_plural(&self.model.labels(&[]).of(terms[0])) || looks_plural(name),
            Closeness::Part => looks_plural(name),
        };
        let members = self.members(name, terms).filter(|_| !wants_kinds);
        let mut nouns = Vec::from_iter(members.map(|members| (Noun { is_plural, ..members }, cost::NAME)));
        let parents: Vec<TermId> = terms.iter().copied().filter(|&term| self.has_kinds(term)).collect_vec();
        let is_plural = is_plural || wants_kinds;
        if !parents.is_empty() && (is_plural || nouns.is_empty()) {
            let doubt = match (nouns.is_empty(), is_plural) {
                (true, true) => 0.0,
                (true, false) => cost::UNUSUAL,
                (false, _) => cost::FAR_FETCHED,
            };
            let types = self.types_of(&parents);
            nouns.push((Noun { is_plural, ..Noun::new(Denotes::Kinds, name, parents, types) }, cost::NAME + doubt));
        }
        nouns
    }

    /// What is filed under some terms in the same way as under the first.
    pub fn as_category(&self, name: &str, terms: &[TermId]) -> Option<(Noun, Cost)> {
        let (route, types) = terms.iter().find_map(|&term| self.holders(term))?;
        let is_alike = |&term: &TermId| self.holders(term).is_some_and(|other| other.0.steps == route.steps);
        let terms = terms.iter().copied().filter(is_alike).collect_vec();
        let noun = Noun::new(Denotes::Holders(route), name, terms, types);
        let doubt = if noun.is_plural { cost::LESS_LIKELY } else { cost::FAR_FETCHED + cost::UNUSUAL };
        Some((noun, cost::NAME + doubt))
    }

    /// A noun for the terms of each class.
    fn as_things(&self, name: &str, terms: Vec<TermId>, cost: Cost) -> Vec<(Noun, Cost)> {
        let noun = |(rank, (class, things)): (u8, (Option<TermId>, Vec<TermId>))| {
            let types = self.types_of(&things);
            let narrow: Types = match class {
                Some(class) => types
                    .iter()
                    .copied()
                    .filter(|own| matches!(*own, NodeType::Class(own) if self.summary.is_within(own, class)))
                    .collect_vec()
                    .into(),
                None => Types::default(),
            };
            let noun = Noun::new(Denotes::Things(class), name, things, types);
            let noun = Noun { narrow_types: if narrow.is_empty() { noun.narrow_types } else { narrow }, ..noun };
            (noun, cost + Cost::from(rank) * 2.0 * cost::LESS_LIKELY)
        };
        (0..).zip(self.namesakes(terms)).map(noun).collect_vec()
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

    fn has_kinds(&self, term: TermId) -> bool {
        self.classes.hierarchy().degree(self.model.view(), term, Direction::Down) > 0
    }

    pub fn types_of(&self, terms: &[TermId]) -> Types {
        let (mut all, mut own) = (Vec::new(), Vec::new());
        for &term in terms {
            types_into(self.model, self.classes, term, &mut own);
            all.append(&mut own);
        }
        all.shared_sort();
        all.dedup();
        all.into()
    }

    /// The members of those of the terms that are classes and have any.
    fn members(&self, name: &str, terms: &[TermId]) -> Option<Noun> {
        let mut classes = terms.to_vec();
        classes.retain(|&class| self.summary.member_types(class).next().is_some());
        let mut types: Vec<NodeType> = classes.iter().flat_map(|&class| self.summary.member_types(class)).collect_vec();
        types.shared_sort();
        types.dedup();
        (!classes.is_empty()).then(|| Noun::new(Denotes::Members, name, classes, types.into()))
    }

    /// Sorts things of one name by their class, the class of the best known first.
    fn namesakes(&self, mut terms: Vec<TermId>) -> Vec<(Option<TermId>, Vec<TermId>)> {
        terms.shared_sort_by_key(|&term| Reverse(Prominence::of(self.model, term)));
        terms.truncate(MOST_NAMESAKES);
        let (view, typing) = (self.model.view(), self.classes.typing());
        let narrowest = |&term: &TermId| {
            let classes = self.classes.direct_classes(term).into_iter();
            classes.min_by_key(|&class| typing.degree(view, class, Direction::Down))
        };
        let own: Vec<Option<TermId>> = terms.iter().map(narrowest).collect_vec();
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

    /// "Objects" may be short for "man-made objects".
    fn classes_ending_in(&self, name: &str) -> Vec<(Noun, Cost)> {
        let endings: Vec<String> =
            [fold(name)].into_iter().chain(singulars(name)).map(|form| format!(" {form}")).collect_vec();
        let ends_so = |word: &&NameWord| endings.iter().any(|ending| word.name.ends_with(ending));
        let names =
            tokens(name).last().map(|last| self.summary.class_names_with(&stem(&last.word))).unwrap_or_default();
        let classes = names.iter().filter(ends_so).filter_map(|word| match word.of {
            Named::Class(class) => Some(class),
            _ => None,
        });
        let mut classes = sorted_distinct(classes.collect_vec());
        classes.shared_sort_by_key(|&class| {
            Reverse(self.classes.typing().degree(self.model.view(), class, Direction::Down))
        });
        let cost = cost::NAME + cost::FAR_FETCHED + if looks_plural(name) { 0.0 } else { cost::UNUSUAL };
        classes
            .into_iter()
            .take(MOST_CLASSES)
            .filter_map(|class| Some((self.members(name, &[class])?, cost)))
            .collect_vec()
    }

    /// The values that are this very text, and are more than the name of something.
    fn literals(&self, text: &str) -> Result<Option<(Noun, Cost)>> {
        let terms = self.model.values_named(text)?;
        let noun = Noun::new(Denotes::Literals, text, terms, [NodeType::Text].into());
        Ok((!noun.terms.is_empty()).then_some((noun, cost::THING + cost::LESS_LIKELY)))
    }
}
