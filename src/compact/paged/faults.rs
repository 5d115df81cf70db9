//! The pages that one pass has used, and those that it has missed.

use foldhash::HashSet;

use crate::compact::CollectVec;
use crate::compact::SharedSort;

/// Which page to fetch where a specific page and a dense page would both help. A specific page that is fetched for
/// another reason is always preferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Preference {
    /// The dense page, if it stands in for several specific ones.
    Fewer,
    /// The dense page, since the specific page may not have all the answer.
    Dense,
}

/// A page's number among those of all tables.
pub type PageNumber = u32;

type Choice = (Preference, PageNumber, PageNumber);

/// What a pass has recorded so far.
#[derive(Debug, Default)]
pub struct Faults {
    /// The pages that were read before the first fault. The next pass will read them again.
    pub required: Vec<PageNumber>,
    /// In the order in which they were missed.
    pages: Vec<PageNumber>,
    is_missed: HashSet<PageNumber>,
    /// Where either of two pages would do: the preference, the dense page, and the specific one that it would replace.
    choices: HashSet<Choice>,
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
        self.choices.insert((preference, dense, specific));
    }

    /// Settles each choice by which takes fewer pages.
    pub fn into_missing(mut self) -> Option<Missing> {
        let (specific, dense) = self.first?;
        let mut choices: Vec<Choice> = self.choices.drain().collect_vec();
        choices.shared_sort();
        let mut by_dense: Vec<&[Choice]> =
            choices.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)).collect_vec();
        // The specific pages that one choice takes may settle a later one.
        by_dense.shared_sort_by_key(|group| (group[0].0, group.len()));
        for group in by_dense {
            let (preference, dense, _) = group[0];
            if self.is_missed.contains(&dense) {
                continue;
            }
            let worth = if preference == Preference::Dense { 1 } else { 3 };
            if group.iter().filter(|choice| !self.is_missed.contains(&choice.2)).count() >= worth {
                self.add(dense);
            } else {
                group.iter().for_each(|choice| self.add(choice.2));
            }
        }
        let first = dense.filter(|dense| self.is_missed.contains(dense)).unwrap_or(specific);
        self.pages.shared_sort_by_key(|&page| page != first);
        Some(Missing { required: self.required, pages: self.pages })
    }
}
