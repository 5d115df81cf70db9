//! Links between terms that no single triple states, as two sorted arrays.

use super::Direction;
use crate::Result;
use crate::compact::memory;
use crate::term::TermId;

/// A link, as seen from one of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub from: TermId,
    pub to: TermId,
    /// When it was derived. It follows from triples and from edges with lesser numbers, and with 0 from a list alone.
    pub number: u32,
}

/// Edges, by their lower and by their upper end.
#[derive(Debug, Default)]
pub(super) struct Edges {
    up: Vec<Edge>,
    down: Vec<Edge>,
}

impl Edges {
    /// Takes edges that lead up.
    pub fn new(mut up: Vec<Edge>) -> Result<Self> {
        up.sort_unstable();
        up.dedup_by_key(|edge| (edge.from, edge.to));
        let mut down = memory::with_capacity(up.len())?;
        down.extend(up.iter().map(|edge| Edge { from: edge.to, to: edge.from, number: edge.number }));
        down.sort_unstable();
        Ok(Self { up, down })
    }

    /// All of them, leading up.
    pub fn all(&self) -> &[Edge] {
        &self.up
    }

    /// The edges that lead on from a term.
    #[inline]
    pub fn leaving(&self, term: TermId, direction: Direction) -> &[Edge] {
        let edges = if direction == Direction::Up { &self.up } else { &self.down };
        let rest = &edges[edges.partition_point(|edge| edge.from < term)..];
        &rest[..rest.partition_point(|edge| edge.from == term)]
    }
}
