//! Conceptual search: a class, constraints on its properties, and what to show, in everyday words.
//!
//! The text is parsed, its names are resolved against the schema, and the result is compiled to the
//! algebra, or written as SPARQL.

mod ask;
mod candidates;
mod columns;
mod compile;
mod complete;
mod describe;
mod facets;
mod hits;
mod inherited;
mod names;
mod number_order;
mod order;
mod parse;
mod prepared;
mod ranked;
#[cfg(feature = "full")]
mod remote;
mod resolve;
mod route;
mod scale;
mod shortlist;
mod sort;
#[cfg(feature = "full")]
mod sparql;
#[cfg(feature = "full")]
mod standings;
mod suggest;
mod syntax;
mod typeahead;
mod why;

pub use ask::{Interpretation, Reading, ask};
pub use complete::{Completion, Completions, complete};
pub use facets::{Facet, FacetKind, FacetRequest, FacetValue};
pub use hits::{Diagnosis, Hit, Hits};
pub use names::{Resolution, Role, Step, Thesaurus, synonyms_in};
pub use number_order::NUMBERS;
#[cfg(feature = "full")]
pub use number_order::write_numbers;
pub use parse::parse;
pub use prepared::Search;
pub use ranked::{Correction, Snippet};
#[cfg(feature = "full")]
pub use standings::standings;
pub use suggest::Unmatched;
pub use syntax::{Constraint, Link, Name, Operator, Order, Sort, Syntax, Test};
pub use typeahead::{Suggestion, SuggestionKind, suggest};
#[cfg(feature = "full")]
pub use {
    remote::{Leg, Reads},
    sparql::name_pattern,
};
