//! The bindings. They only convert: each file adds one topic's methods to [`Engine`].

mod argument;
mod convert;
mod documents;
mod edit;
mod engine;
mod fields;
mod lookup;
mod packet;
mod query;
mod schema;
mod search;
mod term_list;
mod triples;

use engine::Engine;
