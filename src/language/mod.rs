//! The front ends, each of which turns text into the algebra.

pub mod concept;
pub mod serql;
pub mod sparql;
