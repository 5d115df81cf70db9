//! How well known a resource is.

use crate::schema::Model;
use crate::store::Pattern;
use crate::term::TermId;

/// Orders namesakes. The greater is the better known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Prominence {
    /// The bits of the profile's weight, which order as the weight does since it is not negative.
    weight: u64,
    /// The number of triples that it is in.
    triples: usize,
}

impl Prominence {
    pub fn of(model: &Model, resource: TermId) -> Self {
        let weight = 0f64;
        let patterns = [Pattern::new(resource, None, None), Pattern::new(None, None, resource)];
        Self {
            weight: weight.to_bits(),
            triples: patterns.into_iter().map(|pattern| model.view().count(pattern)).sum(),
        }
    }
}
