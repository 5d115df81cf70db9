//! The graph, source and line of each row of the base, and indexes that find the rows of one graph or source.

use super::{Origin, SourceId};
use crate::Result;
use crate::compact::{Packed, memory, sorted_distinct};
use crate::term::TermId;

/// The origins of the rows of SPO. A column whose values are all zero takes no room.
#[derive(Debug, Default)]
pub(super) struct Origins {
    pub graphs: Packed,
    /// Counted from `least_source`.
    pub sources: Packed,
    pub least_source: u32,
    pub lines: Packed,
    /// Every origin after a row's first, sorted.
    pub further: Vec<(u32, Origin)>,
}

impl Origins {
    /// Whether all rows are in the default graph and from one source.
    #[inline(always)]
    pub fn is_uniform(&self) -> bool {
        self.graphs.bytes() + self.sources.bytes() == 0
    }

    #[inline]
    pub fn first(&self, row: usize) -> Origin {
        Origin {
            graph: TermId::new(self.graphs.get(row)),
            source: SourceId(self.least_source + self.sources.get(row)),
            line: self.lines.get(row),
        }
    }

    #[inline]
    pub fn of(&self, row: usize) -> impl Iterator<Item = Origin> + '_ {
        let further = self.further_from(row).iter().take_while(move |entry| entry.0 as usize == row);
        std::iter::once(self.first(row)).chain(further.map(|entry| entry.1))
    }

    #[inline]
    pub fn further_from(&self, row: usize) -> &[(u32, Origin)] {
        &self.further[self.further.partition_point(|entry| (entry.0 as usize) < row)..]
    }

    pub fn bytes(&self) -> usize {
        self.graphs.bytes() + self.sources.bytes() + self.lines.bytes() + self.further.capacity() * 16
    }
}

/// A field of an origin by which rows can be looked up.
#[derive(Debug, Clone, Copy)]
pub(super) enum OriginField {
    Graph,
    Source,
}

/// The numbers of the rows of SPO, sorted by graph or by source.
#[derive(Debug)]
pub(super) struct OriginIndex {
    pub keys: Packed,
    pub rows: Packed,
}

impl OriginIndex {
    /// The index of the origins of `len` rows.
    pub fn new(origins: &Origins, len: usize, field: OriginField) -> Result<Self> {
        let key = |origin: Origin| match field {
            OriginField::Graph => TermId::number_of(origin.graph),
            OriginField::Source => origin.source.0,
        };
        let mut pairs = memory::with_capacity(len + origins.further.len())?;
        let firsts = (0..len as u32).map(|row| (row, origins.first(row as usize)));
        let all = firsts.chain(origins.further.iter().copied());
        pairs.extend(all.map(|(row, origin)| u64::from(key(origin)) << 32 | u64::from(row)));
        let pairs = sorted_distinct(pairs);
        let mut keys = Packed::zeroed(pairs.len(), pairs.last().map_or(0, |pair| (pair >> 32) as u32))?;
        let mut rows = Packed::zeroed(pairs.len(), len as u32)?;
        for (index, pair) in pairs.into_iter().enumerate() {
            keys.set(index, (pair >> 32) as u32);
            rows.set(index, pair as u32);
        }
        Ok(Self { keys, rows })
    }
}
