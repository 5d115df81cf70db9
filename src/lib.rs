//! Trefoil is a compact RDF triple store with query-time reasoning, made to run as WebAssembly.

// The small module shares its files with the full one, and the linker drops what it does not call.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

mod compact;
mod database;
#[cfg(feature = "full")]
pub mod edit;
mod error;
mod features;
#[cfg(feature = "full")]
pub mod language;
mod pages;
mod platform;
pub mod query;
#[cfg(feature = "full")]
mod released;
pub mod schema;
mod search;
#[cfg(feature = "full")]
pub mod snapshot;
pub mod store;
#[cfg(feature = "full")]
pub mod syntax;
pub mod term;
pub mod text;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use database::*;
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "full")]
pub use pages::Folder;
#[cfg(feature = "full")]
pub use released::root::*;
pub use schema::{Direction, Profile};
pub use search::Unmatched;
#[cfg(feature = "full")]
pub use syntax::Format;
pub use term::Term;
