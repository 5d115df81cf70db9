//! Telling which triples have changed since some moment, so that what was derived then can be brought up to date.

use std::rc::{Rc, Weak};

use super::base::Base;
use super::{Triple, View};

/// One moment of a store. Unlike a view, it keeps none of the store's memory in use.
#[derive(Debug)]
pub(crate) struct Moment {
    base: Weak<Base>,
    /// The triples in which the store then differed from its base, in ascending order.
    edited: Vec<Triple>,
}

impl View {
    /// The moment of this view.
    pub(crate) fn moment(&self) -> Moment {
        let overlay = &self.state.overlay;
        let mut edited: Vec<Triple> =
            overlay.added.iter_from_subject(0).chain(overlay.removed.iter_from_subject(0)).collect();
        edited.sort();
        Moment { base: Rc::downgrade(&self.state.base), edited }
    }

    /// The triples that only one of this view and another moment has, or `None` if the base was rebuilt between them.
    pub(crate) fn changes_since(&self, then: &Moment) -> Option<Vec<Triple>> {
        let now = Some(self.moment()).filter(|now| now.base.ptr_eq(&then.base))?;
        let mut edited = [&then.edited[..], &now.edited].concat();
        edited.sort();
        Some(edited.chunk_by(Triple::eq).filter(|same| same.len() == 1).map(|same| same[0]).collect())
    }
}
