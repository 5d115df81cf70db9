//! A set of ids for work whose size is not known beforehand.

use crate::compact::CollectVec;
use foldhash::HashSet;

use super::{IdSet, TermId};

/// A set turns to bits when it has this many members.
const DENSE: usize = 256;

/// A hash set while it is small, and a bit set once it is large. It also takes the ids of terms that a query computes.
#[derive(Debug, Clone, Default)]
pub struct Seen {
    few: HashSet<TermId>,
    many: IdSet,
}

impl Seen {
    /// Adds an id, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, id: TermId) -> bool {
        let is_stored = |id: &TermId| id.get() < TermId::FIRST_LOCAL;
        if is_stored(&id) && self.many.is_empty() && self.few.len() >= DENSE {
            self.many.extend(self.few.iter().copied().filter(is_stored));
            return self.many.insert(id);
        }
        if is_stored(&id) && !self.many.is_empty() { self.many.insert(id) } else { self.few.insert(id) }
    }

    /// The members in ascending order.
    pub(crate) fn to_sorted(&self) -> Vec<TermId> {
        super::sorted_distinct(self.few.iter().copied().chain(self.many.iter()).collect_vec())
    }

    /// Whether the id is a member.
    #[inline]
    pub fn contains(&self, id: TermId) -> bool {
        self.many.contains(id) || (self.many.is_empty() || id.get() >= TermId::FIRST_LOCAL) && self.few.contains(&id)
    }
}

impl FromIterator<TermId> for Seen {
    fn from_iter<I: IntoIterator<Item = TermId>>(ids: I) -> Self {
        let mut seen = Self::default();
        for id in ids {
            seen.insert(id);
        }
        seen
    }
}
