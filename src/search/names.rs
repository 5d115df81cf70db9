//! Finding what a name means.

use super::Name;
use crate::compact::{sorted_distinct, spelling};
use crate::schema::{Direction, Links, Model};
use crate::term::vocabulary::{RDFS_DOMAIN, RDFS_RANGE, SKOS_CONCEPT};
use crate::term::{TermId, TermKind, TermRef};
use crate::text::{fold, name_key};
use crate::{Error, ErrorKind, Result};

pub(super) const LINKS: Links = Links::WithEquivalents;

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
    /// It is a label or a local name.
    Name,
    /// Its singular is.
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

/// The other labels of each resource that has this word as a label.
pub fn synonyms_in(model: &Model, word: &str) -> Result<Vec<String>> {
    let (view, labelling) = (model.view(), model.labelling(LINKS));
    let labels =
        model.named(word, LINKS)?.into_iter().flat_map(|resource| labelling.neighbours(view, resource, Direction::Up));
    Ok(labels.filter_map(|label| view.term(label).literal_text().map(str::to_owned)).collect())
}

/// What an English plural may be the plural of. In "works of art" the first word is the plural.
pub(super) fn singulars(name: &str) -> Vec<String> {
    const ENDINGS: &str = "s: es: ies:y ves:f ves:fe men:man people:person children:child mice:mouse geese:goose feet:foot \
        teeth:tooth oxen:ox ses:sis ices:ex ices:ix zzes:z ae:a i:us a:um a:on ora:us era:us eaux:eau";
    let name = fold(name);
    let (head, tail) = name.split_at(name.find(" of ").unwrap_or(name.len()));
    let rules = ENDINGS.split_whitespace().filter_map(|rule| rule.split_once(':'));
    let forms = rules.filter_map(|(plural, singular)| Some([head.strip_suffix(plural)?, singular].concat()));
    forms.filter(|form| form.len() > 1).map(|form| form + tail).collect()
}

pub(super) struct Lookup<'a> {
    pub model: &'a Model,
    pub thesaurus: Option<Thesaurus<'a>>,
    /// Whether SKOS concepts count as classes, as they do after `kinds of`.
    pub concepts: bool,
}

impl Lookup<'_> {
    pub fn fits(&self, term: TermId, role: Role) -> bool {
        let (model, view) = (self.model, self.model.view());
        let is_in_signature =
            || [RDFS_DOMAIN, RDFS_RANGE].iter().any(|&property| view.subjects(property, term).next().is_some());
        let is_concept = || {
            model.is_linked(&model.kind_hierarchy(LINKS), term)
                || model.classes_of(term, LINKS).any(|class| class == SKOS_CONCEPT)
        };
        match role {
            Role::Class => model.is_class(term, LINKS) || is_in_signature() || self.concepts && is_concept(),
            Role::Property => model.is_property(term, LINKS),
            Role::Value => {
                [Direction::Up, Direction::Down].iter().any(|direction| view.count(direction.pattern(term, None)) > 0)
            }
        }
    }

    /// The first step that finds anything wins.
    pub fn find(&self, name: &Name, role: Role) -> Result<Option<(Vec<TermId>, Step)>> {
        if name.is_iri {
            return Ok(self
                .model
                .view()
                .find(TermRef::iri(&name.text))
                .filter(|&term| self.fits(term, role))
                .map(|term| (vec![term], Step::Iri)));
        }
        let mut words = vec![name.text.clone()];
        for step in [Step::Name, Step::Plural, Step::Thesaurus] {
            let tried = match (step, self.thesaurus) {
                (Step::Name, _) => words.clone(),
                (Step::Plural, _) => singulars(&name.text),
                (_, Some(thesaurus)) => words.iter().map(|word| thesaurus(word)).collect::<Result<Vec<_>>>()?.concat(),
                (_, None) => break,
            };
            let mut terms =
                tried.iter().map(|word| self.model.named(word, LINKS)).collect::<Result<Vec<_>>>()?.concat();
            terms = sorted_distinct(terms);
            terms.retain(|&term| self.fits(term, role));
            if !terms.is_empty() {
                return Ok(Some((terms, step)));
            }
            words.extend(tried.into_iter().filter(|_| step == Step::Plural));
        }
        Ok(None)
    }

    /// The error for a name that nothing has, with the nearest spellings.
    pub fn unknown(&self, name: &Name, role: Role) -> Error {
        let (model, view) = (self.model, self.model.view());
        let mut known = if role == Role::Class { model.classes(LINKS) } else { model.properties(LINKS) };
        if self.concepts && role == Role::Class {
            known.extend(model.kind_hierarchy(LINKS).pairs(view).flat_map(|(lower, upper)| [lower, upper]));
        }
        let (labelling, mut spellings) = (model.labelling(LINKS), Vec::new());
        let typed = name_key(if name.is_iri { crate::term::split_iri(&name.text).1 } else { &name.text });
        for term in known.iter() {
            let mut offer = |id: TermId| {
                let shown = view.dictionary().entry(id).1;
                if view.dictionary().kind(id) != TermKind::Blank
                    && shown.len() + 3 >= typed.len()
                    && shown.len() <= 2 * typed.len() + 4
                {
                    spellings.push(Spelling { key: name_key(shown), shown });
                }
            };
            labelling.step(view, term, Direction::Up, &mut offer);
            offer(term);
        }
        let suggestions: Vec<String> =
            spelling::nearest(&typed, spellings, 5).iter().map(|near| near.shown.to_owned()).collect();
        let advice = suggestions.first().map(|best| format!(". Did you mean \"{best}\"?")).unwrap_or_default();
        let what = if role == Role::Class { "class" } else { "property" };
        Error::new(ErrorKind::UnknownName, format!("No {what} is named \"{}\"{advice}", name.text))
            .suggesting(suggestions)
    }
}

struct Spelling<'a> {
    key: String,
    shown: &'a str,
}

impl AsRef<str> for Spelling<'_> {
    fn as_ref(&self) -> &str {
        &self.key
    }
}
