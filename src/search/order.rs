//! The order of hits before any `sort`.

use foldhash::HashMap;

use super::Search;
use crate::Result;
use crate::compact::memory;
use crate::schema::Direction;
use crate::term::TermId;
use crate::term::vocabulary::RDFS_RESOURCE;

/// A hit, with the fields that order it, the most significant first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Placed {
    /// The position of its class among those that were searched, which are listed nearest first.
    class_position: u32,
    pub resource: TermId,
}

/// Hits in their order, and the classes that were searched.
pub(super) struct Placement {
    pub hits: Vec<Placed>,
    classes: Vec<TermId>,
}

impl Search {
    /// Puts the members of `tops` first, and then those of each class below them.
    pub(super) fn place(&self, resources: &[TermId], tops: &[TermId]) -> Result<Placement> {
        let mut classes = if self.is_of_anything() { Vec::new() } else { self.below(tops) };
        let positions: HashMap<TermId, u32> = classes.iter().copied().zip(0..).collect();
        self.name_expressions(&mut classes, &positions);
        let upwards = if self.syntax.kinds { &self.hierarchy } else { self.class_model.typing() };
        let mut hits = memory::with_capacity(resources.len())?;
        for &resource in resources {
            let mut nearest: Option<u32> = None;
            if classes.len() > 1 {
                upwards.step(self.context.view(), resource, Direction::Up, &mut |class| {
                    nearest = nearest.into_iter().chain(positions.get(&class).copied()).min();
                });
            }
            let own = || positions.get(&resource).copied().filter(|_| self.syntax.kinds);
            hits.push(Placed { class_position: nearest.or_else(own).unwrap_or(0), resource });
        }
        hits.sort_unstable();
        Ok(Placement { hits, classes })
    }

    /// The class that brought a hit in. In a search of anything, that is a class that the hit is stated to have.
    pub(super) fn class_of(&self, hit: Placed, placement: &Placement) -> TermId {
        let stated = || self.class_model.direct_classes(hit.resource).first().copied();
        placement.classes.get(hit.class_position as usize).copied().or_else(stated).unwrap_or(RDFS_RESOURCE)
    }
}
