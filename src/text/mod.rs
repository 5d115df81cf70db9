//! Text without regard to case and accents: tests on literals with the indexes that answer them, and the inverted
//! index of words that ranked search reads.

mod buckets;
mod fold;
mod fold_table;
mod index;
mod matcher;
mod scan;

pub use fold::{fold, name_key};
pub use index::TextIndex;
pub use matcher::{TextMethod, TextTest};
