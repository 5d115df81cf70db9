//! The query languages, each of which turns text into the algebra.

pub mod serql;
pub mod sparql;

pub use crate::released::language::*;
