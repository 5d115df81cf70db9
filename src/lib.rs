//! Trefoil is a compact RDF triple store with query-time reasoning, made to run as WebAssembly.

mod compact;
mod database;
pub mod edit;
mod error;
pub mod language;
mod platform;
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

pub use database::*;
pub use error::{Error, ErrorKind, Result};
pub use released::root::*;
pub use schema::{Direction, Profile};
pub use search::Unmatched;
#[cfg(feature = "full")]
pub use syntax::Format;
pub use term::Term;
