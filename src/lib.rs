//! Trefoil is a compact RDF triple store with query-time reasoning, made to run as WebAssembly.
//!
//! Imports point one way: [`term`] ← [`store`] ← [`text`], [`schema`] ← [`query`] ← [`language`],
//! with [`syntax`], [`snapshot`] and [`edit`] beside the store.

pub mod edit;
mod error;
pub mod language;
pub mod memory;
pub mod query;
pub mod schema;
pub mod snapshot;
mod sorted_map;
mod sorting;
pub mod store;
mod stretches;
pub mod syntax;
pub mod term;
pub mod text;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Error, ErrorKind, Result};
