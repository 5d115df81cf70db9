//! How well known a resource is.

use std::cmp::Ordering;

use crate::schema::Model;
use crate::store::Pattern;
use crate::term::TermId;

/// Orders namesakes. The greater is the better known.
#[derive(Debug, Clone, Copy)]
pub struct Prominence {
    /// By the profile. It decides first.
    weight: Option<f64>,
    /// The number of triples that the resource is in.
    triples: usize,
    /// The greatest whole number among its values. In data of one shape, that is most often a measure of size.
    size: u64,
}

impl Prominence {
    pub fn of(model: &Model, resource: TermId) -> Self {
        let view = model.view();
        let (own, incoming) = (Pattern::new(resource, None, None), Pattern::new(None, None, resource));
        let literals = view.triples(own).filter(|triple| view.dictionary().is_literal(triple.object));
        let numbers = literals.filter_map(|triple| view.dictionary().entry(triple.object).1.parse().ok());
        Self {
            weight: model.prominence(resource),
            triples: view.count(own) + view.count(incoming),
            size: numbers.max().unwrap_or(0),
        }
    }

    /// All of it as one number on a scale of logarithms, to weigh against how well a name matches.
    pub fn score(self) -> f32 {
        let log = |amount: f64| (1.0 + amount.max(0.0)).ln();
        (log(self.triples as f64) + self.weight.map_or(log(self.size as f64) / 3.0, log)) as f32
    }
}

impl Ord for Prominence {
    fn cmp(&self, other: &Self) -> Ordering {
        let weight = |one: &Self| one.weight.unwrap_or(f64::NEG_INFINITY);
        weight(self).total_cmp(&weight(other)).then((self.triples, self.size).cmp(&(other.triples, other.size)))
    }
}

impl PartialOrd for Prominence {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Prominence {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Prominence {}
