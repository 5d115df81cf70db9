//! Class and property hierarchies, labels and entailment.

mod catalog;

pub use catalog::{Catalog, Model};
