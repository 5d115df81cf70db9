//! Trefoil is a compact RDF triple store with query-time reasoning, made to run as WebAssembly.

mod compact;
pub mod edit;
mod error;
pub mod language;
pub mod query;
mod released;
pub mod schema;
mod search;
pub mod snapshot;
pub mod store;
pub mod syntax;
pub mod term;
pub mod text;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Error, ErrorKind, Result};
pub use released::root::*;
