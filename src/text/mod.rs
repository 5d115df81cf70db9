//! Case and accent folding, tests on text, and the indexes that answer them.

mod buckets;
mod fold;
mod index;
mod scan;
mod test;

pub use fold::{fold, name_key};
pub use index::TextIndex;
pub use test::{TextMethod, TextTest};
