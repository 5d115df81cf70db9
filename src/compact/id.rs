//! The number that stands for a term.

use std::cmp::Reverse;
use std::num::NonZeroU32;

use crate::compact::CollectVec;
use crate::compact::SharedSort;

/// A term's number in one [`Dictionary`](crate::term::Dictionary). It is never 0, so an
/// `Option<TermId>` is 32 bits too, and a dictionary never hands out [`TermId::FIRST_LOCAL`] or more.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(NonZeroU32);

impl TermId {
    /// The least id.
    pub const MIN: Self = Self(NonZeroU32::MIN);
    /// The greatest id.
    pub const MAX: Self = Self(NonZeroU32::MAX);
    /// Numbers from here up are free for terms that a query computes.
    pub const FIRST_LOCAL: u32 = 1 << 31;

    /// The id with this number, or `None` for 0.
    #[inline]
    pub const fn new(number: u32) -> Option<Self> {
        match NonZeroU32::new(number) {
            Some(number) => Some(Self(number)),
            None => None,
        }
    }

    /// The id with a number that is known not to be 0, such as one read back from a column.
    #[inline]
    pub const fn from_stored(number: u32) -> Self {
        match Self::new(number) {
            Some(id) => id,
            None => Self::MIN,
        }
    }

    /// The number.
    #[inline]
    pub const fn get(self) -> u32 {
        self.0.get()
    }

    /// The number, as an index into an array by term.
    #[inline]
    pub const fn index(self) -> usize {
        self.0.get() as usize
    }

    /// The number of an optional id, with 0 for none.
    #[inline]
    pub fn number_of(id: Option<Self>) -> u32 {
        id.map_or(0, Self::get)
    }
}

impl From<TermId> for u64 {
    #[inline(always)]
    fn from(id: TermId) -> Self {
        id.get().into()
    }
}

/// Ids with their counts, from the greatest count down, and among equals by id.
pub fn most_first(counts: impl IntoIterator<Item = (TermId, u32)>) -> impl Iterator<Item = (TermId, u32)> {
    let mut counts = counts.into_iter().collect_vec();
    counts.shared_sort_by_key(|&(id, count)| (Reverse(count), id));
    counts.into_iter()
}

/// The items in ascending order, each once.
pub fn sorted_distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.large_sort();
    items.dedup();
    items
}
