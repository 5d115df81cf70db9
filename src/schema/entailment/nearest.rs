//! SeRQL's direct predicates: the types, superclasses or superproperties of a term with no other in between.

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
    /// The predicate whose triples this relation picks from.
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
        let is_nearest = |(candidate, above): &&(TermId, Seen)| {
            let is_strictly_below =
                |(other, above_other): &(TermId, Seen)| above_other.contains(*candidate) && !above.contains(*other);
            !candidates.iter().any(is_strictly_below)
        };
        Ok(candidates.iter().filter(is_nearest).map(|&(candidate, _)| candidate).collect())
    }
}
