//! Conceptual search: a class, constraints on its properties, and what to show, in everyday words.
//!
//! The text is parsed, its names are resolved against the schema, and the result is compiled to the
//! algebra, or written as SPARQL.

mod candidates;
mod columns;
mod compile;
mod complete;
mod hits;
mod names;
mod order;
mod parse;
mod prepared;
mod ranked;
mod resolve;
mod routes;
mod scale;
mod sort;
mod syntax;
mod to_sparql;

pub use complete::{Completion, Completions, complete};
pub use hits::{Diagnosis, Hit, Hits};
pub use names::{Resolution, Role, Step, Thesaurus, synonyms_in};
pub use parse::parse;
pub use prepared::Search;
pub use routes::{Leg, Routes};
pub use syntax::{Constraint, Link, Name, Operator, Order, Sort, Syntax, Test};
pub use to_sparql::name_pattern;
#[cfg(target_arch = "wasm32")]
pub use to_sparql::name_patterns;
