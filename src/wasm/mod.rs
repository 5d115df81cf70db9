//! The bindings. They only convert: each file passes one topic's calls on to [`Database`](crate::Database).

mod argument;
mod ask;
mod convert;
#[cfg(feature = "full")]
mod documents;
#[cfg(feature = "full")]
mod edit;
mod engine;
mod facets;
#[cfg(feature = "full")]
mod gzip;
#[cfg(feature = "full")]
mod journal;
mod lookup;
mod packet;
mod pages;
#[cfg(feature = "full")]
mod publish;
#[cfg(feature = "full")]
mod query;
#[cfg(feature = "full")]
mod remote;
mod schema;
mod search;
mod search_syntax;
mod settings;
mod term_list;
mod triples;
mod why;

use engine::Engine;
