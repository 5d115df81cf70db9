//! What things are called.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Direction, Links, Model, Relation};
use crate::Result;
use crate::compact::{Seen, sorted_distinct};
use crate::store::{Choice, Filter, Scope};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind, TermRef};
use crate::text::TextTest;

/// Chooses labels by a preference of languages.
#[derive(Debug, Clone)]
pub struct Labels<'a> {
    model: &'a Model,
    /// The label properties, the best kind first.
    kinds: [Relation; 3],
    languages: Vec<String>,
}

impl<'a> Labels<'a> {
    /// The best label, or else the local name. A literal is its own label.
    pub fn of(&self, term: TermId) -> Cow<'a, str> {
        let view = self.model.view();
        self.stated(term)
            .map_or_else(|| Self::fallback(view.term(term)), |label| view.dictionary().entry(label).1.into())
    }

    /// What a term without a label is called.
    pub fn fallback(term: TermRef<'_>) -> Cow<'_, str> {
        match term {
            TermRef::Iri { namespace, local: "" } => {
                let local = crate::term::split_iri(namespace.trim_end_matches(['/', '#'])).1;
                if local.is_empty() { namespace } else { local }.into()
            }
            TermRef::Blank(label) => format!("_:{label}").into(),
            _ => term.parts().2.into(),
        }
    }

    /// Language decides first, then the kind of label, and then which the document gave first.
    pub fn stated(&self, resource: TermId) -> Option<TermId> {
        let view = self.model.view();
        let (mut best, mut tied) = (None, false);
        let rank = |label: TermId| {
            let term = view.term(label);
            let exact = |language: &String| term.has_language(language);
            let broad = |language: &String| term.has_language(language.split('-').next().unwrap_or_default());
            let wanted =
                self.languages.iter().position(broad).map(|at| 2 * at + usize::from(!exact(&self.languages[at])));
            wanted.unwrap_or(
                usize::MAX - 2 + ["", "en"].iter().position(|language| term.has_language(language)).unwrap_or(2),
            )
        };
        for (kind, relation) in self.kinds.iter().enumerate() {
            relation.step(view, resource, Direction::Up, &mut |label| {
                if view.dictionary().kind(label).is_literal() {
                    let key = (rank(label), kind);
                    match best {
                        Some((other, _)) if other < key => {}
                        Some((other, _)) if other == key => tied = true,
                        _ => (best, tied) = (Some((key, label)), false),
                    }
                }
            });
        }
        let ((language, kind), label) = best?;
        if !tied {
            return Some(label);
        }
        let triples = self.kinds[kind]
            .predicates()
            .iter()
            .flat_map(|&predicate| view.triples(Direction::Up.pattern(resource, predicate)));
        let equals = triples
            .filter(|triple| view.dictionary().kind(triple.object).is_literal() && rank(triple.object) == language);
        equals
            .min_by_key(|&triple| view.origins(triple).next().map(|origin| (origin.source, origin.line)))
            .map(|triple| triple.object)
    }
}

impl Model {
    /// A chooser of labels. After the given languages come text without one, English, and any other.
    pub fn labels(&self, languages: &[String]) -> Labels<'_> {
        let [preferred, plain, alternative, hidden] =
            [v::SKOS_PREF_LABEL, v::RDFS_LABEL, v::SKOS_ALT_LABEL, v::SKOS_HIDDEN_LABEL]
                .map(|kind| self.family(kind, Links::Rdfs));
        // SKOS itself declares all its labels to be sub-properties of `rdfs:label`.
        let plain =
            plain.iter().copied().filter(|property| !alternative.contains(property) && !hidden.contains(property));
        let kinds = [preferred, plain.collect(), Rc::clone(&alternative)].map(Relation::new);
        Labels {
            model: self,
            kinds,
            languages: languages.iter().map(|language| language.to_ascii_lowercase()).collect(),
        }
    }

    /// From resources up to all their labels.
    pub fn labelling(&self, links: Links) -> Relation {
        let kinds = [v::SKOS_PREF_LABEL, v::SKOS_ALT_LABEL, v::SKOS_HIDDEN_LABEL].into_iter();
        kinds.fold(self.relation(v::RDFS_LABEL, links), |all, kind| all.with(&self.family(kind, links), Direction::Up))
    }

    /// The resources that have a name as their label or local name, in ascending order.
    pub fn named(&self, name: &str, links: Links) -> Result<Vec<TermId>> {
        let (view, labelling) = (self.view(), self.labelling(links));
        let mut resources = Vec::new();
        for term in self.text().named(view.dictionary(), name)? {
            if view.dictionary().kind(term) == TermKind::Iri {
                resources.push(term);
            } else {
                labelling.step(view, term, Direction::Down, &mut |resource| resources.push(resource));
            }
        }
        Ok(sorted_distinct(resources))
    }

    /// The resources with a text that passes a test under one of the predicates, each once.
    /// Shorter texts come first, as they are nearer to what was asked for.
    pub fn find(&self, test: &TextTest, predicates: &[TermId]) -> Result<Vec<TermId>> {
        let view = self.view();
        let mut filter =
            Filter { fields: [Choice::Any, Choice::among(predicates.to_vec()), Choice::Any], scope: Scope::ALL };
        self.narrow_by_text(&mut filter, test)?;
        let (mut matches, mut found) = (filter.matches(view), Vec::new());
        while let Some(triple) = matches.next_triple(view) {
            let len = view.dictionary().entry(triple.object).1.len() as u64;
            crate::compact::memory::push(&mut found, len << 32 | u64::from(triple.subject.get()))?;
        }
        found.sort_unstable();
        let mut seen = Seen::default();
        Ok(found
            .into_iter()
            .map(|entry| TermId::from_stored(entry as u32))
            .filter(|&resource| seen.insert(resource))
            .collect())
    }
}
