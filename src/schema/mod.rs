//! Class and property hierarchies, labels and entailment.
//!
//! Nothing inferred is stored. The store's own indexes already say what is directly above and below
//! a term, so a hierarchy is only a short list of the predicates that count as its links.

mod catalog;
mod classes;
mod collections;
pub mod entailment;
mod labels;
mod properties;
mod relation;
mod tree;
mod word_index;

pub use catalog::{Catalog, Model};
pub use labels::Labels;
pub use properties::PropertyUse;
pub use relation::{Direction, Links, Relation, Walk};
