//! SeRQL's direct predicates: of all that is above a term, what has nothing in between.

use super::{Entailed, Tick};
use crate::Result;
use crate::compact::Seen;
use crate::store::Pattern;
use crate::term::TermId;
use crate::term::vocabulary as v;

/// Which direct relation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nearest {
    /// `directSubClassOf`.
    Superclass,
    /// `directSubPropertyOf`.
    Superproperty,
    /// `directType`.
    Type,
}

impl Nearest {
    /// The predicate of which this is the nearest part.
    pub fn predicate(self) -> TermId {
        match self {
            Self::Superclass => v::RDFS_SUB_CLASS_OF,
            Self::Superproperty => v::RDFS_SUB_PROPERTY_OF,
            Self::Type => v::RDF_TYPE,
        }
    }

    /// The nearest terms above one. The members of a cycle count as one, so none is above another.
    pub fn above(self, rdfs: &dyn Entailed, term: TermId, tick: Tick<'_>) -> Result<Vec<TermId>> {
        let link = if self == Self::Type { v::RDFS_SUB_CLASS_OF } else { self.predicate() };
        let objects = |subject, predicate| -> Result<Vec<TermId>> {
            Ok(rdfs.matches(Pattern::new(subject, predicate, None), tick)?.iter().map(|triple| triple.object).collect())
        };
        let mut candidates = Vec::new();
        for candidate in objects(term, self.predicate())? {
            let above: Seen = objects(candidate, link)?.into_iter().collect();
            if self == Self::Type || !above.contains(term) && candidate != term {
                candidates.push((candidate, above));
            }
        }
        let is_nearest = |(own, above): &&(TermId, Seen)| {
            !candidates.iter().any(|other| other.1.contains(*own) && !above.contains(other.0))
        };
        Ok(candidates.iter().filter(is_nearest).map(|candidate| candidate.0).collect())
    }
}
