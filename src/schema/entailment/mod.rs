//! Entailment: views of a store that add the triples which follow from the stated ones.
//!
//! A query chooses one view. Triples are derived when a pattern asks for them, and the store is never changed.

mod graphs;
mod nearest;
mod rdf;
mod rdfs;

pub use graphs::Graphs;
pub use nearest::Nearest;

use crate::compact::sorted_distinct;
use crate::features::IS_FULL;
use crate::store::{Pattern, Triple, View};
use crate::term::TermId;
use crate::{Error, Result};

/// Called for each piece of work, so that a query can be stopped inside a long derivation.
pub type Tick<'a> = &'a dyn Fn() -> Result<()>;

/// The triples that hold under one regime. To add one, implement this and give it a name in [`Entailment`].
pub trait Entailed {
    /// The triples that hold and match, each once.
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>>;

    /// Whether exactly the stated triples of a predicate hold, so that the store can answer alone.
    fn is_as_stated(&self, _predicate: TermId) -> bool {
        false
    }

    /// Whether the triples of a predicate are transitively closed, so that a path needs only one step.
    fn is_closed(&self, _predicate: TermId) -> bool {
        false
    }

    /// The subjects and objects of the triples that hold, each once. A path of length zero matches these.
    fn nodes(&self, tick: Tick<'_>) -> Result<Vec<TermId>> {
        let triples = self.matches(Pattern::ANY, tick)?;
        Ok(sorted_distinct(triples.iter().flat_map(|triple| [triple.subject, triple.object]).collect()))
    }

    /// Whether a term is among the [nodes](Self::nodes).
    fn has_node(&self, term: TermId, tick: Tick<'_>) -> Result<bool> {
        let occurs = |pattern| self.matches(pattern, tick).map(|triples| !triples.is_empty());
        Ok(occurs(Pattern::new(term, None, None))? || occurs(Pattern::new(None, None, term))?)
    }
}

/// The entailment regimes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Entailment {
    /// Only what is stated.
    #[default]
    None,
    /// Every predicate is an `rdf:Property`.
    Rdf,
    /// [`Self::Rdf`], and subclasses, sub-properties, domains and ranges.
    Rdfs,
    /// [`Self::Rdfs`], and OWL's inverse, symmetric and transitive properties, equivalences and `sameAs`.
    RdfsPlus,
}

impl Entailment {
    /// The regime that the API calls `name`.
    pub fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "none" => Self::None,
            "rdf" => Self::Rdf,
            "rdfs" => Self::Rdfs,
            "rdfs-plus" => Self::RdfsPlus,
            _ => {
                return Err(Error::usage(format!(
                    "Unknown entailment \"{name}\". There are none, rdf, rdfs and rdfs-plus"
                )));
            }
        })
    }

    /// This view of some graphs, or `None` if it adds nothing.
    pub fn view(self, view: &View, graphs: &Graphs) -> Option<Box<dyn Entailed>> {
        let (view, graphs) = (view.clone(), graphs.clone());
        match self {
            _ if !IS_FULL => None,
            Self::None => None,
            Self::Rdf => Some(Box::new(rdf::Rdf { view, graphs })),
            Self::Rdfs | Self::RdfsPlus => Some(Box::new(rdfs::Rdfs::new(view, graphs, self == Self::RdfsPlus))),
        }
    }
}
