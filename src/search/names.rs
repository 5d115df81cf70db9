//! Finding what a name in a search means.

use super::Name;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::sorted_distinct;
use crate::schema::{ClassModel, Closeness, Meaning, Model, is_top, singulars};
use crate::term::vocabulary::{OWL_THING, RDFS_LABEL, RDFS_RESOURCE};
use crate::term::{TermId, TermRef};
use crate::text::name_key;
use crate::text::paged::Among;

/// Gives the synonyms of a word.
pub type Thesaurus<'a> = &'a dyn Fn(&str) -> Result<Vec<String>>;

/// What a name stands for in a search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A class.
    Class,
    /// A property.
    Property,
    /// Any resource.
    Value,
}

/// The step by which a name was found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// It is an IRI or a prefixed name.
    Iri,
    /// It is a label, a synonym, a local name, or one of those without its code or its verb.
    Name,
    /// Its singular or its plural is.
    Plural,
    /// A synonym of it is.
    Thesaurus,
}

/// What a name was taken to mean.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Resolution {
    /// As it was typed.
    pub name: String,
    /// What it had to be.
    pub role: Role,
    /// All that was found.
    pub terms: Vec<TermId>,
    /// How.
    pub by: Step,
}

/// The labels and synonyms of each resource that has this word as a name.
pub fn synonyms_in(model: &Model, word: &str) -> Result<Vec<String>> {
    let named = model.meanings_by(word, Closeness::Whole)?;
    let names = named.into_iter().flat_map(|meaning| model.names_of(meaning.term));
    Ok(names.map(|name| model.view().dictionary().entry(name).1.to_owned()).collect_vec())
}

/// Looks up the names of one search.
pub(super) struct Lookup<'a> {
    pub model: &'a Model,
    pub classes: ClassModel,
    pub thesaurus: Option<Thesaurus<'a>>,
    /// Whether SKOS concepts count as classes even without members, as they do after `kinds of`.
    pub concepts: bool,
}

impl<'a> Lookup<'a> {
    /// A lookup without a thesaurus.
    pub fn new(model: &'a Model, concepts: bool) -> Result<Self> {
        Ok(Self { model, classes: model.class_model()?, thesaurus: None, concepts })
    }

    /// Whether a term can play a role.
    pub fn fits(&self, term: TermId, role: Role) -> bool {
        let classes = &self.classes;
        match role {
            Role::Class => {
                classes.is_class(term)
                    || classes.is_concept(term) && (self.concepts || classes.members(&[term]).next().is_some())
            }
            Role::Property => classes.is_property(term),
            Role::Value => self.model.is_in_use(term),
        }
    }

    /// The first step that finds anything wins, and all that it finds is meant.
    pub fn find(&self, name: &Name, role: Role) -> Result<Option<(Vec<TermId>, Step)>> {
        if name.is_iri {
            let term = self.model.view().find(TermRef::iri(&name.text));
            let fitting = term.filter(|&term| self.fits(term, role) || role == Role::Class && is_top(term));
            return Ok(fitting.map(|term| (vec![term], Step::Iri)));
        }
        let (text, among) = (name.text.as_str(), if role == Role::Property { Among::Properties } else { Among::All });
        for (closeness, step) in [
            (Closeness::Whole, Step::Name),
            (Closeness::Inflected, Step::Plural),
            (Closeness::Whole, Step::Thesaurus),
            (Closeness::Part, Step::Name),
        ] {
            let forms = if step == Step::Thesaurus { self.synonyms(text)? } else { vec![text.to_owned()] };
            let meanings = forms.iter().map(|form| self.model.meanings_among(form, closeness, among));
            let mut terms = self.choose(meanings.try_collect_vec()?.concat(), role);
            if role == Role::Property && step != Step::Thesaurus && is_called(text, "label") {
                terms.push(RDFS_LABEL);
            }
            if !terms.is_empty() {
                return Ok(Some((sorted_distinct(terms), step)));
            }
        }
        Ok(self.built_in(text, role).filter(|terms| !terms.is_empty()).map(|terms| (terms, Step::Name)))
    }

    /// The names that every store has, which count where the data does not use them for something else.
    fn built_in(&self, name: &str, role: Role) -> Option<Vec<TermId>> {
        let vocabulary = self.model.vocabulary();
        let names: &[(&str, &[TermId])] = match role {
            Role::Class => &[("thing", &[OWL_THING]), ("resource", &[RDFS_RESOURCE])],
            Role::Property => &[("description", &vocabulary.descriptions), ("synonym", &vocabulary.synonyms)],
            Role::Value => &[],
        };
        names.iter().find(|(word, _)| is_called(name, word)).map(|(_, terms)| terms.to_vec())
    }

    /// What the thesaurus gives for a name and for its singulars.
    fn synonyms(&self, name: &str) -> Result<Vec<String>> {
        let Some(thesaurus) = self.thesaurus else { return Ok(Vec::new()) };
        let forms = [name.to_owned()].into_iter().chain(singulars(name));
        Ok(forms.map(|form| thesaurus(&form)).try_collect_vec()?.concat())
    }

    /// The meanings that fit a role. Wikidata gives "country" as a synonym of many properties, and has a dozen
    /// predicates with the local name `P17`. So among properties a label wins, and then a direct claim.
    fn choose(&self, mut meanings: Vec<Meaning>, role: Role) -> Vec<TermId> {
        meanings.retain(|meaning| self.fits(meaning.term, role));
        if role == Role::Property {
            if meanings.iter().any(|meaning| !meaning.is_synonym) {
                meanings.retain(|meaning| !meaning.is_synonym);
            }
            let local = |meaning: &Meaning| self.model.view().dictionary().entry(meaning.term).1;
            let is_claim = |meaning: &Meaning| self.model.property_of(meaning.term).is_some();
            let claims: Vec<&str> = meanings.iter().filter(|meaning| is_claim(meaning)).map(local).collect_vec();
            meanings.retain(|meaning| is_claim(meaning) || !claims.contains(&local(meaning)));
        }
        meanings.into_iter().map(|meaning| meaning.term).collect_vec()
    }
}

/// Whether a name is a word or its regular plural.
fn is_called(name: &str, word: &str) -> bool {
    let key = name_key(name);
    key.strip_suffix('s').unwrap_or(&key) == word
}
