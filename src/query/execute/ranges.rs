//! Going through the matches of a batch, where each row's matches are consecutive items of an array.

use std::ops::Range;

use crate::compact::CollectVec;
use crate::query::batch::Column;
use crate::term::TermId;

/// For consecutive rows of a batch, the positions that are still to be given.
#[derive(Debug, Default)]
pub struct Ranges {
    first_row: usize,
    ranges: Vec<Range<u32>>,
    /// The ranges before this one are used up.
    current: usize,
}

/// Rows of a batch, each paired with a position in the array.
pub struct Taken {
    pub parents: Vec<u32>,
    pub positions: Vec<u32>,
}

impl Taken {
    /// The positions, if they are all for one row and so consecutive.
    pub fn consecutive(&self) -> Option<Range<usize>> {
        let start = *self.positions.first()? as usize;
        (self.parents.first() == self.parents.last()).then(|| start..start + self.positions.len())
    }

    /// The ids at the positions.
    pub fn column(&self, ids: &[TermId]) -> Column {
        match self.consecutive() {
            Some(positions) => ids[positions].iter().map(|&id| Some(id)).collect_vec(),
            None => self.positions.iter().map(|&position| Some(ids[position as usize])).collect_vec(),
        }
    }
}

impl Ranges {
    /// The ranges of the rows from `first_row` on.
    pub fn new(first_row: usize, ranges: Vec<Range<u32>>) -> Self {
        Self { first_row, ranges, current: 0 }
    }

    /// Up to `wanted` matches, or `None` if there are no more.
    pub fn take(&mut self, wanted: usize) -> Option<Taken> {
        let left = &mut self.ranges[self.current..];
        let (mut len, mut rows) = (0, 0);
        while len < wanted && rows < left.len() {
            len += left[rows].len();
            rows += 1;
        }
        if len == 0 {
            self.current += rows;
            return None;
        }
        // The last range may be given only in part, and so stays current.
        let rest = left[rows - 1].end - len.saturating_sub(wanted) as u32..left[rows - 1].end;
        left[rows - 1].end = rest.start;
        let len = len.min(wanted);
        let first_parent = (self.first_row + self.current) as u32;
        let taken = if rows == 1 {
            Taken { parents: vec![first_parent; len], positions: left[0].clone().collect_vec() }
        } else {
            let (mut parents, mut positions, mut filled) = (vec![0; len], vec![0; len], 0);
            for (row, range) in left[..rows].iter().enumerate() {
                for position in range.clone() {
                    (parents[filled], positions[filled]) = (first_parent + row as u32, position);
                    filled += 1;
                }
            }
            Taken { parents, positions }
        };
        left[rows - 1] = rest;
        self.current += rows - usize::from(!left[rows - 1].is_empty());
        Some(taken)
    }
}
