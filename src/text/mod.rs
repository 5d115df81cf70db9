//! Case and accent folding, tests on text, and the indexes that answer them.

mod buckets;
mod case;
mod fold;
mod index;
mod mapping;
mod scan;
mod test;

pub(crate) use case::{cases, lower_case, upper_case};
pub use fold::{fold, name_key};
pub use index::TextIndex;
pub use test::{TextMethod, TextTest};
