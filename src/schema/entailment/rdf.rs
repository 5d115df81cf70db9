//! The smallest view: every predicate is an `rdf:Property`.

use super::{Entailed, Graphs, Tick};
use crate::Result;
use crate::compact::{Seen, memory};
use crate::store::{Pattern, Triple, View};
use crate::term::TermId;
use crate::term::vocabulary::{RDF_PROPERTY, RDF_TYPE};

#[derive(Clone)]
pub struct Rdf {
    pub view: View,
    pub graphs: Graphs,
}

impl Rdf {
    /// Whether a stated triple has this predicate.
    pub fn is_predicate(&self, term: TermId) -> bool {
        self.graphs.any(&self.view, Pattern::new(None, term, None))
    }

    /// The predicates of the stated triples.
    pub fn predicates(&self) -> impl Iterator<Item = TermId> {
        self.view.predicates().into_iter().filter(|&predicate| self.is_predicate(predicate))
    }
}

impl Entailed for Rdf {
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>> {
        let mut triples = Vec::new();
        for triple in self.graphs.triples(&self.view, pattern) {
            tick()?;
            memory::push(&mut triples, triple)?;
        }
        for candidate in pattern.subject.map_or_else(|| self.view.predicates(), |subject| vec![subject]) {
            let derived = Triple::new(candidate, RDF_TYPE, RDF_PROPERTY);
            if pattern.matches(derived) && self.is_predicate(candidate) && !self.graphs.any(&self.view, derived.into())
            {
                memory::push(&mut triples, derived)?;
            }
        }
        Ok(triples)
    }

    fn is_as_stated(&self, predicate: TermId) -> bool {
        predicate != RDF_TYPE
    }

    /// The stated nodes, the predicates and `rdf:Property`. The larger views derive no node beyond these.
    fn nodes(&self, tick: Tick<'_>) -> Result<Vec<TermId>> {
        let stated = self.graphs.triples(&self.view, Pattern::ANY).flat_map(|triple| [triple.subject, triple.object]);
        let derived = self.predicates().flat_map(|predicate| [predicate, RDF_PROPERTY]);
        let (mut nodes, mut seen) = (Vec::new(), Seen::default());
        for node in stated.chain(derived) {
            tick()?;
            if seen.insert(node) {
                memory::push(&mut nodes, node)?;
            }
        }
        Ok(nodes)
    }

    fn has_node(&self, term: TermId, _: Tick<'_>) -> Result<bool> {
        let is_stated = |pattern| self.graphs.any(&self.view, pattern);
        Ok(is_stated(Pattern::new(term, None, None))
            || is_stated(Pattern::new(None, None, term))
            || self.is_predicate(term)
            || term == RDF_PROPERTY && is_stated(Pattern::ANY))
    }
}
