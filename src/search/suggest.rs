//! Suggestions for a class, a property or a value that nothing is named.

use super::names::{Lookup, Role};
use super::{Name, Search};
use crate::compact::CollectVec;
use crate::compact::{IdSet, SharedSort, spelling};
use crate::schema::{ClassModel, Closeness, Direction, Property, name_parts};
use crate::store::Pattern;
use crate::term::{TermId, TermKind, split_iri};
use crate::text::{Suggestion, Within, name_key, tokens};
use crate::{Error, ErrorKind, Result};

const MOST: usize = 5;

/// On pages with more links between classes than this, suggestions are found through the index of words.
const MOST_PAGED_CLASSES: usize = 2000;

/// A name shorter than this is part of too many others to suggest them.
const SHORTEST_PART: usize = 4;

/// A value of a search that is no text of its property and names no resource.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmatched {
    /// As it was typed.
    pub name: String,
    /// Its bytes in the search.
    pub span: std::ops::Range<usize>,
    /// The nearest names among the values that the property has, the best first.
    pub suggestions: Vec<String>,
}

/// A value that names no resource, with the property that it was given for. Without one, it was to name the hit.
#[derive(Debug, Clone)]
pub(super) struct Nameless {
    pub value: Name,
    pub property: Option<Property>,
}

impl Search {
    /// The values that match nothing, with suggestions. They are no error, as the search has a meaning.
    pub fn unmatched(&self) -> Result<Vec<Unmatched>> {
        let (classes, mut unmatched) = (&self.class_model, Vec::new());
        for Nameless { value, property } in &self.nameless {
            let mut known = IdSet::default();
            match property {
                Some(property) if self.compiler().has_text(property, &value.text)? => continue,
                Some(property) => {
                    // A value also matches by its classes, and by what is above it.
                    let mut values = property.ends()?;
                    values.extend(
                        values.iter().flat_map(|&value| classes.direct_classes(value)).collect::<IdSet>().iter(),
                    );
                    known.extend(classes.hierarchy().walk(classes.view(), &values, Direction::Up));
                }
                None => known.extend(classes.members(&self.classes).chain(classes.kinds(&self.classes))),
            }
            let name = if value.is_iri { &self.text[value.span.clone()] } else { &value.text };
            let suggestions = nearest_names(classes, value, &known);
            unmatched.push(Unmatched { name: name.to_owned(), span: value.span.clone(), suggestions });
        }
        Ok(unmatched)
    }
}

impl Lookup<'_> {
    /// The error for a class or a property that nothing is named.
    pub fn unknown(&self, name: &Name, role: Role) -> Error {
        let classes = &self.classes;
        if let Err(incomplete) = classes.view().require_complete() {
            return incomplete;
        }
        let (what, known) = match role {
            Role::Class if self.has_many_paged_classes() => ("class", self.classes_named_like(&name.text)),
            Role::Class if self.concepts => ("class", classes.all_classes(classes.hierarchy())),
            Role::Class => ("class", classes.all_classes(classes.subsumption())),
            Role::Property | Role::Value => ("property", classes.all_properties()),
        };
        let suggestions = nearest_names(classes, name, &known);
        let advice = suggestions.first().map(|best| format!(". Did you mean \"{best}\"?")).unwrap_or_default();
        Error::new(ErrorKind::UnknownName, format!("No {what} is named \"{}\"{advice}", name.text))
            .suggesting(suggestions)
    }

    /// Whether going through all the classes would fetch much of the collection.
    fn has_many_paged_classes(&self) -> bool {
        let (view, predicates) = (self.classes.view(), self.classes.hierarchy().predicates());
        let links =
            || predicates.iter().map(|&predicate| view.count(Pattern::new(None, predicate, None))).sum::<usize>();
        view.is_paged() && links() > MOST_PAGED_CLASSES
    }

    /// The classes that a name has once one of its words is corrected or completed.
    fn classes_named_like(&self, name: &str) -> IdSet {
        let (Ok(index), mut classes) = (self.model.word_index(), IdSet::default()) else { return IdSet::default() };
        for token in tokens(name).into_iter().take(MOST) {
            let mut words = index.corrections(&token.word, Within::Names);
            words.extend(index.completions(&token.word, Within::Names).into_iter().take(MOST));
            for Suggestion { word, .. } in words.into_iter().take(2 * MOST) {
                let respelt = [&name[..token.span.start], &word, &name[token.span.end..]].concat();
                let meanings = self.model.meanings_by(&respelt, Closeness::Whole).unwrap_or_default();
                classes.extend(
                    meanings.into_iter().map(|meaning| meaning.term).filter(|&term| self.fits(term, Role::Class)),
                );
            }
        }
        classes
    }
}

/// A name as it is compared, and as it is suggested.
struct Spelling {
    key: String,
    shown: String,
}

impl AsRef<str> for Spelling {
    fn as_ref(&self) -> &str {
        &self.key
    }
}

/// Among the names of some terms, those that are a few typing errors from a name, and then those that contain it.
fn nearest_names(classes: &ClassModel, name: &Name, known: &IdSet) -> Vec<String> {
    let (model, terms) = (classes.model(), classes.view().dictionary());
    let typed = name_key(if name.is_iri { split_iri(&name.text).1 } else { &name.text });
    let mut spellings = Vec::new();
    let mut offer = |shown: &str| {
        if shown.len() + 3 >= typed.len() && shown.len() <= 2 * typed.len() + 12 {
            spellings.push(Spelling { key: name_key(shown), shown: shown.to_owned() });
        }
    };
    let own = |term: TermId| terms.entry(term).1;
    for term in known.iter().filter(|&term| !classes.is_expression(term)) {
        if classes.view().term(term).literal_text().is_some() {
            offer(own(term));
            continue;
        }
        model.names_of(term).into_iter().for_each(|name| offer(own(name)));
        if terms.kind(term) == TermKind::Iri {
            offer(own(term));
            name_parts(own(term)).iter().for_each(|part| offer(part));
        }
    }
    let mut longer: Vec<&Spelling> =
        spellings.iter().filter(|spelling| typed.len() >= SHORTEST_PART && spelling.key.contains(&typed)).collect_vec();
    longer.shared_sort_by_key(|spelling| spelling.key.len());

    let mut best: Vec<&Spelling> = spelling::nearest(&typed, &spellings, MOST);
    for spelling in longer {
        if best.len() < MOST && best.iter().all(|other| other.key != spelling.key) {
            best.push(spelling);
        }
    }
    best.into_iter().map(|spelling| spelling.shown.clone()).collect_vec()
}
