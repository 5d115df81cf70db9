//! What a collection's own vocabulary means: its profile, names, classes and links, and entailment.
//!
//! Nothing inferred is stored as triples. The store's indexes already say what is directly above and below a term,
//! so a hierarchy is a short list of the predicates that count as its links, and the edges that OWL's definitions add.

mod catalog;
mod class_model;
mod classify;
mod collections;
mod edges;
pub mod entailment;
mod hop;
mod labels;
mod links;
mod local_names;
mod names;
mod ontology;
pub(crate) mod paged;
mod plurals;
mod profile;
mod proof;
mod properties;
mod query_indexes;
mod relation;
mod released;
mod summary;
#[cfg(test)]
#[cfg(feature = "full")]
mod tests;
mod tree;
mod word_index;

pub(crate) use catalog::NumberOrder;
pub use catalog::{Catalog, Model};
pub(crate) use class_model::{ClassModel, is_top};
pub(crate) use hop::{Hop, Sense};
pub use labels::Labels;
pub(crate) use links::Property;
pub(crate) use local_names::{local_words, name_parts, reads_as_words};
pub(crate) use names::{Closeness, Meaning};
pub(crate) use ontology::{EXPRESSION_VOCABULARY, ONTOLOGY};
pub(crate) use plurals::{plurals, singulars};
pub use profile::Profile;
pub(crate) use profile::Vocabulary;
pub(crate) use proof::Proof;
pub use properties::PropertyUse;
pub(crate) use query_indexes::{IndexKey, QueryIndexes, ValueOrder};
pub use relation::{Direction, Links, Relation, Walk};
pub(crate) use summary::{Join, NameWord, Named, NodeType, Summary, types_into};
