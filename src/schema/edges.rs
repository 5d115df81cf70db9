//! Links between terms in flat arrays: a list for each term, end to end, with offsets.

use super::Direction;
use crate::Result;
use crate::compact::SharedSort;
use crate::compact::{IdRanks, IdSet, memory};
use crate::term::TermId;

/// A list of items for each of some terms. A term without one takes a bit.
#[derive(Debug)]
pub(super) struct Lists<T> {
    keys: IdRanks,
    /// For each key in ascending order, where its list starts, and then where the last list ends.
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { keys: IdRanks::default(), offsets: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Groups items by their keys with a counting sort, which keeps the order within each list.
    pub fn new(entries: impl Iterator<Item = (TermId, T)> + Clone) -> Result<Self> {
        let Some((_, any)) = entries.clone().next() else { return Ok(Self::default()) };
        let keys = entries.clone().map(|(key, _)| key).collect::<IdSet>().into_ranks()?;
        let mut offsets = memory::filled(0, keys.set().len() + 1)?;
        entries.clone().for_each(|(key, _)| offsets[keys.rank(key) as usize + 1] += 1);
        (1..offsets.len()).for_each(|at| offsets[at] += offsets[at - 1]);

        let mut items = memory::filled(any, offsets[offsets.len() - 1] as usize)?;
        let mut next = memory::with_capacity(offsets.len())?;
        next.extend_from_slice(&offsets);
        for (key, item) in entries {
            let place = &mut next[keys.rank(key) as usize];
            items[*place as usize] = item;
            *place += 1;
        }
        Ok(Self { keys, offsets, items })
    }

    #[cfg_attr(feature = "full", inline(always))]
    pub fn get(&self, key: TermId) -> &[T] {
        if !self.keys.set().contains(key) {
            return &[];
        }
        let rank = self.keys.rank(key) as usize;
        &self.items[self.offsets[rank] as usize..self.offsets[rank + 1] as usize]
    }

    /// The terms that have a list.
    pub fn keys(&self) -> &IdSet {
        self.keys.set()
    }
}

/// A link that no single triple states, as seen from one of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub from: TermId,
    pub to: TermId,
    /// When it was derived. It follows from triples and from edges with lesser numbers, and with 0 from a list alone.
    pub number: u32,
}

/// Links by their lower and by their upper end.
#[derive(Debug)]
pub(super) struct Adjacency<T> {
    up: Lists<T>,
    down: Lists<T>,
}

impl<T> Default for Adjacency<T> {
    fn default() -> Self {
        Self { up: Lists::default(), down: Lists::default() }
    }
}

impl<T: Copy> Adjacency<T> {
    /// The links that lead on from each term in a direction.
    #[inline]
    pub fn leading(&self, direction: Direction) -> &Lists<T> {
        if direction == Direction::Up { &self.up } else { &self.down }
    }

    /// All the links, leading up.
    pub fn all(&self) -> &[T] {
        &self.up.items
    }
}

impl Adjacency<TermId> {
    /// Takes each link as its lower and its upper end.
    pub fn of_pairs(pairs: &[(TermId, TermId)]) -> Result<Self> {
        let leading = |direction| {
            Lists::new(pairs.iter().map(move |&(lower, upper)| match direction {
                Direction::Up => (lower, upper),
                Direction::Down => (upper, lower),
            }))
        };
        Ok(Self { up: leading(Direction::Up)?, down: leading(Direction::Down)? })
    }
}

pub(super) type Edges = Adjacency<Edge>;

impl Edges {
    /// Takes edges that lead up. Of two between the same terms, the earlier is kept.
    pub fn new(mut edges: Vec<Edge>) -> Result<Self> {
        edges.large_sort();
        edges.dedup_by_key(|edge| (edge.from, edge.to));
        let leading = |direction| {
            let oriented = move |&edge: &Edge| match direction {
                Direction::Up => edge,
                Direction::Down => Edge { from: edge.to, to: edge.from, ..edge },
            };
            Lists::new(edges.iter().map(oriented).map(|edge| (edge.from, edge)))
        };
        Ok(Self { up: leading(Direction::Up)?, down: leading(Direction::Down)? })
    }
}
