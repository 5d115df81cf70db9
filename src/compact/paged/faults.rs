//! The pages that one pass has used, and those that it has missed.

use std::collections::{BTreeMap, BTreeSet};

use crate::compact::SharedSort;

/// Which page to fetch where a specific page and a dense page would both help. A specific page that is fetched for
/// another reason is always preferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Preference {
    /// The dense page, if it stands in for several specific ones.
    Fewer,
    /// The dense page, since the specific page may not have all the answer.
    Dense,
}

/// A page's number among those of all tables.
pub type PageNumber = u32;

/// What a pass has recorded so far.
#[derive(Debug, Default)]
pub struct Faults {
    /// The pages that were read before the first fault. The next pass will read them again.
    pub required: Vec<PageNumber>,
    /// In the order in which they were missed.
    pages: Vec<PageNumber>,
    is_missed: BTreeSet<PageNumber>,
    /// Where either of two pages would do: for each dense page, the specific ones that it would replace.
    choices: BTreeMap<(Preference, PageNumber), BTreeSet<PageNumber>>,
    /// The very first fault. Only it is sure to be real, since all later ones may follow from a wrong answer.
    first: Option<(PageNumber, Option<PageNumber>)>,
}

/// What an incomplete pass needs before it is made again.
#[derive(Debug, Clone)]
pub struct Missing {
    pub(super) required: Vec<PageNumber>,
    /// The first of these lets the next pass get further. The others are likely to.
    pub(super) pages: Vec<PageNumber>,
}

/// Pages that some work has read.
#[derive(Debug)]
pub struct Required(pub(super) Vec<PageNumber>);

/// Makes sure that the passes of some work come to an end.
///
/// A pass usually reads all that the one before it did, so that none of those pages is evicted. But which pages it reads
/// also depends on which are at hand, and two passes could evict each other's pages for ever. So a page that has stopped
/// two passes stays until a pass is complete. The work then either ends or runs out of memory.
#[derive(Debug, Default)]
pub struct ThrashGuard {
    /// The first page that each pass has missed.
    missed: Vec<PageNumber>,
    /// Those that were missed twice.
    pinned: Vec<PageNumber>,
}

impl ThrashGuard {
    /// Notes what a pass has missed, and adds the pinned pages to those that it requires.
    pub fn pin(&mut self, missing: &mut Missing) {
        if let Some(&first) = missing.pages.first() {
            let list = if self.missed.contains(&first) { &mut self.pinned } else { &mut self.missed };
            list.push(first);
        }
        for page in &self.pinned {
            if !missing.required.contains(page) {
                missing.required.push(*page);
            }
        }
    }
}

impl Faults {
    pub fn any(&self) -> bool {
        self.first.is_some()
    }

    pub fn add(&mut self, page: PageNumber) {
        self.first.get_or_insert((page, None));
        if self.is_missed.insert(page) {
            self.pages.push(page);
        }
    }

    /// Records that either page would answer. The specific page has more about one thing, and the dense page the same
    /// about more things.
    pub fn add_either(&mut self, specific: PageNumber, dense: PageNumber, preference: Preference) {
        self.first.get_or_insert((specific, Some(dense)));
        self.choices.entry((preference, dense)).or_default().insert(specific);
    }

    /// Settles each choice by which takes fewer pages.
    pub fn into_missing(mut self) -> Option<Missing> {
        let (specific, dense) = self.first?;
        let mut choices: Vec<_> = std::mem::take(&mut self.choices).into_iter().collect();
        // The specific pages that one choice takes may settle a later one.
        choices.shared_sort_by_key(|((preference, _), specific)| (*preference, specific.len()));
        for ((preference, dense), specific) in choices {
            if self.is_missed.contains(&dense) {
                continue;
            }
            let worth = if preference == Preference::Dense { 1 } else { 3 };
            if specific.difference(&self.is_missed).count() >= worth {
                self.add(dense);
            } else {
                specific.into_iter().for_each(|page| self.add(page));
            }
        }
        let first = dense.filter(|dense| self.is_missed.contains(dense)).unwrap_or(specific);
        self.pages.shared_sort_by_key(|&page| page != first);
        Some(Missing { required: self.required, pages: self.pages })
    }
}
