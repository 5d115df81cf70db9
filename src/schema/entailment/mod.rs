//! Views of a store in which more holds than is stated. A query chooses one, and nothing is stored.

mod graphs;
mod nearest;
mod rdf;
mod rdfs;

pub use graphs::Graphs;
pub use nearest::Nearest;

use crate::store::{Pattern, Triple, View};
use crate::term::TermId;
use crate::{Error, Result};

/// Called for each piece of work, so that a query can be stopped inside a long derivation.
pub type Tick<'a> = &'a dyn Fn() -> Result<()>;

/// A view. To add one, implement this and give it a name in [`Entailment`].
pub trait Entailed {
    /// The triples that hold and match, each once.
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>>;

    /// Whether exactly the stated triples of a predicate hold, so that the store can answer alone.
    fn is_as_stated(&self, _predicate: TermId) -> bool {
        false
    }

    /// Whether the triples of a predicate are their own closure, so that a path needs only one step.
    fn is_closed(&self, _predicate: TermId) -> bool {
        false
    }
}

/// The views that there are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Entailment {
    /// Only what is stated.
    #[default]
    None,
    /// Every predicate is an `rdf:Property`.
    Rdf,
    /// That, and subclasses, sub-properties, domains and ranges.
    Rdfs,
    /// That, and OWL's inverse, symmetric and transitive properties, equivalences and `sameAs`.
    RdfsPlus,
}

impl Entailment {
    /// The view with a name of the API.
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
            Self::None => None,
            Self::Rdf => Some(Box::new(rdf::Rdf { view, graphs })),
            Self::Rdfs | Self::RdfsPlus => Some(Box::new(rdfs::Rdfs::new(view, graphs, self))),
        }
    }
}
