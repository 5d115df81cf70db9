//! Sorted tables that are cut into small files, of which only some are at hand.
//!
//! A table has rows of numbers, in ascending order of their first three. A *page* is a run of rows, with the strings
//! that whoever reads those rows is likely to want next. A table's [`Directory`] tells which page holds which keys.
//!
//! Reading never waits. A page that is not in the [`PageCache`] is recorded as a *fault*, and reads as if it had no
//! rows, so that one *pass* of some work finds many of the pages that it needs. The caller then throws the result
//! away, fetches those pages and makes another pass.

mod cache;
mod directory;
mod faults;
mod gunzip;
mod page;
#[cfg(feature = "full")]
mod rounds;
#[cfg(feature = "full")]
mod writer;

pub use cache::{PageCache, Table};
pub use directory::{Directory, PageFile};
pub use faults::{Missing, Preference, Required, ThrashGuard};
pub use page::{Page, damaged, unpack};
#[cfg(feature = "full")]
pub use rounds::Rounds;
#[cfg(feature = "full")]
pub use writer::{PageWriter, TableWriter};

/// The first three numbers of a row. No two rows of a table have the same.
pub type Key = [u32; 3];

/// The keys from `start` up to and including `end`.
#[derive(Debug, Clone, Copy)]
pub struct Keys {
    pub start: Key,
    pub end: Key,
}

impl Keys {
    /// All the keys that start with some numbers, of which there are at most three.
    pub fn starting(prefix: &[u32]) -> Self {
        let (mut start, mut end) = ([0; 3], [u32::MAX; 3]);
        start[..prefix.len()].copy_from_slice(prefix);
        end[..prefix.len()].copy_from_slice(prefix);
        Self { start, end }
    }

    /// All the keys whose first number is in a range, which includes both ends.
    pub fn between(first: u32, last: u32) -> Self {
        Self { start: [first, 0, 0], end: [last, u32::MAX, u32::MAX] }
    }
}

/// How the numbers of a column are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    /// As they are.
    Plain,
    /// As the difference from the row before.
    Step,
    /// As the difference from the latest row whose second number is the same modulo 64.
    StepBySecond,
}

/// What the writer and the readers of a table agree on.
#[derive(Debug)]
pub struct Layout {
    pub name: &'static str,
    /// At least three.
    pub columns: &'static [Coding],
    /// Rows that share this many leading numbers are read together, so a page is not cut between them if it can be helped.
    pub group: usize,
    /// About how large a page is before compression.
    pub page_bytes: usize,
    /// The pages grow once the table would have more than this many.
    pub max_pages: usize,
}

/// Names a string among those of all pages.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TextKey {
    /// Keeps apart the strings that are numbered on their own.
    pub space: u8,
    pub number: u32,
}
