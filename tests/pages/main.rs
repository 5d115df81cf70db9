//! Pages against a database that holds the same data, with pages of a few rows and little memory.
#![cfg(all(feature = "full", not(target_arch = "wasm32")))]
#![allow(clippy::unwrap_used)]

mod data;
mod folders;
mod forgery;
mod same_answers;
