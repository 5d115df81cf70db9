//! The smallest view: every predicate is an `rdf:Property`.

use super::{Entailed, Graphs, Tick};
use crate::Result;
use crate::compact::memory;
use crate::store::{Pattern, Triple, View};
use crate::term::TermId;
use crate::term::vocabulary::{RDF_PROPERTY, RDF_TYPE};

pub struct Rdf {
    pub view: View,
    pub graphs: Graphs,
}

impl Entailed for Rdf {
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>> {
        let mut triples = Vec::new();
        for triple in self.graphs.triples(&self.view, pattern) {
            tick()?;
            memory::push(&mut triples, triple)?;
        }
        for predicate in pattern.subject.map_or_else(|| self.view.predicates(), |subject| vec![subject]) {
            let (typed, used) = (Triple::new(predicate, RDF_TYPE, RDF_PROPERTY), Pattern::new(None, predicate, None));
            if pattern.matches(typed) && self.graphs.any(&self.view, used) && !self.graphs.any(&self.view, typed.into())
            {
                memory::push(&mut triples, typed)?;
            }
        }
        Ok(triples)
    }

    fn is_as_stated(&self, predicate: TermId) -> bool {
        predicate != RDF_TYPE
    }
}
