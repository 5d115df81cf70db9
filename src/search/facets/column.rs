//! The values that some hits have for one facet.

use foldhash::HashMap;

use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{IdSet, chunked, memory};
use crate::schema::Property;
use crate::store::{Pattern, View};
use crate::term::TermId;

/// Reading all the triples of a predicate beats a lookup for each hit, up to this many triples for each.
const SCANNED_PER_HIT: usize = 4;

/// One value of one hit.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub hit: TermId,
    /// The value's place in [`Column::values`].
    pub value: u32,
}

/// The values of some hits, each distinct value once, so that work on a value is done once.
#[derive(Debug, Default)]
pub struct Column {
    pub values: Vec<TermId>,
    /// Ordered by hit.
    pub cells: Vec<Cell>,
    places: HashMap<TermId, u32>,
}

impl Column {
    /// The values that a function gives for each of some hits, which are in ascending order.
    pub fn of(hits: &[TermId], values_of: &dyn Fn(TermId) -> Result<Vec<TermId>>) -> Result<Self> {
        let mut column = Self::default();
        for &hit in hits {
            values_of(hit)?.into_iter().try_for_each(|value| column.push(hit, value))?;
        }
        Ok(column)
    }

    /// The objects of some predicates. The hits are in ascending order.
    pub fn of_predicates(view: &View, hits: &[TermId], predicates: &[TermId]) -> Result<Self> {
        let mut column = Self::default();
        for &predicate in predicates {
            let all = Pattern::new(None, predicate, None);
            if view.count(all) <= SCANNED_PER_HIT * hits.len() {
                let (is_hit, mut triples) = (hits.iter().copied().collect::<IdSet>(), view.triples(all));
                chunked::try_for_each(0..view.count(all), &mut |chunk| {
                    let mut own = triples.by_ref().take(chunk.len()).filter(|triple| is_hit.contains(triple.subject));
                    own.try_for_each(|triple| column.push(triple.subject, triple.object))
                })?;
            } else {
                for &hit in hits {
                    view.objects(hit, predicate).try_for_each(|value| column.push(hit, value))?;
                }
            }
        }
        column.cells.large_stable_sort_by(|left, right| left.hit.cmp(&right.hit));
        Ok(column)
    }

    /// The values of a property of these values, for the same hits.
    pub fn followed_by(&self, property: &Property) -> Result<Self> {
        let next = self.values.iter().map(|&value| property.values(value)).try_collect_vec()?;
        let mut column = Self::default();
        for cell in &self.cells {
            next[cell.value as usize].iter().try_for_each(|&value| column.push(cell.hit, value))?;
        }
        Ok(column)
    }

    /// The cells of each hit that has any.
    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunk_by(|left, right| left.hit == right.hit)
    }

    #[inline]
    fn push(&mut self, hit: TermId, value: TermId) -> Result<()> {
        let next = self.values.len() as u32;
        self.places.try_reserve(1)?;
        let place = *self.places.entry(value).or_insert(next);
        if place == next {
            memory::push(&mut self.values, value)?;
        }
        memory::push(&mut self.cells, Cell { hit, value: place })
    }
}
