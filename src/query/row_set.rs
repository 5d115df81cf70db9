//! Numbering distinct rows, for grouping, hash joins and `DISTINCT`.

use std::ops::Range;

use super::algebra::Variable;
use super::batch::Batch;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::memory;
use crate::features::IS_FULL;
use crate::store::gallop;
use crate::term::TermId;

/// Distinct rows of one width, numbered in order of arrival.
///
/// Rows often come sorted from an index. While they do, a row need only be compared with the last one, and
/// there is no hash table.
#[derive(Debug, Default)]
pub struct RowSet {
    width: usize,
    len: usize,
    /// The rows, end to end.
    cells: Vec<Option<TermId>>,
    /// Open addressing. A slot holds a row's number plus one, or 0.
    slots: Vec<u32>,
}

impl RowSet {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The rows, end to end.
    pub fn cells(&self) -> &[Option<TermId>] {
        &self.cells
    }

    /// One field of a range of rows.
    pub fn column(&self, field: usize, rows: Range<usize>) -> Vec<Option<TermId>> {
        rows.map(|row| self.cells[row * self.width + field]).collect_vec()
    }

    /// The number of a row, or else the slot where it belongs.
    #[cfg_attr(feature = "full", inline(always))]
    fn probe(&self, row: &[Option<TermId>]) -> Result<u32, usize> {
        let mix = |hash: u64, cell: &Option<TermId>| {
            (hash.rotate_left(26) ^ u64::from(TermId::number_of(*cell))).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut slot = (row.iter().fold(0, mix) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            let Some(number) = self.slots[slot].checked_sub(1) else { return Err(slot) };
            if compare(row, &self.cells[number as usize * row.len()..]).is_eq() {
                return Ok(number);
            }
            slot += 1;
        }
    }

    /// Makes sure of a hash table with room for `more` rows.
    fn reserve_slots(&mut self, more: usize) -> Result<()> {
        let needed = (self.len + more).saturating_mul(2).max(8);
        if needed <= self.slots.len() {
            return Ok(());
        }
        let growth = if needed < 1 << 18 { 2 } else { 1 };
        self.slots = memory::filled(0, needed.checked_next_power_of_two().map_or(usize::MAX, |len| len * growth))?;
        for number in 0..self.len {
            if let Err(slot) = self.probe(&self.cells[number * self.width..][..self.width]) {
                self.slots[slot] = number as u32 + 1;
            }
        }
        memory::ensure_headroom()
    }

    /// Adds a row, and tells whether it is new.
    pub fn insert(&mut self, row: &[Option<TermId>]) -> Result<bool> {
        let before = self.len;
        self.insert_all(row, 1).map(|_| self.len > before)
    }

    /// Adds the rows that are new, and returns the number of each. `cells` has `len` rows, end to end.
    pub fn insert_all(&mut self, cells: &[Option<TermId>], len: usize) -> Result<Vec<u32>> {
        if self.width == 0 {
            self.len = self.len.max(len.min(1));
            return Ok(vec![0; len]);
        }
        self.cells.try_reserve(cells.len())?;
        // A constant width lets the compiler drop the loops over a row.
        match self.width {
            width if !IS_FULL => self.insert_rows(cells, width),
            1 => self.insert_rows(cells, 1),
            2 => self.insert_rows(cells, 2),
            width => self.insert_rows(cells, width),
        }
    }

    #[cfg_attr(feature = "full", inline(always))]
    fn insert_rows(&mut self, cells: &[Option<TermId>], width: usize) -> Result<Vec<u32>> {
        let mut numbers = vec![0; cells.len() / width];
        let mut done = 0;
        if self.slots.is_empty() {
            for (row, number) in cells.chunks_exact(width).zip(&mut numbers) {
                let last = self.cells.len().checked_sub(width).map(|start| &self.cells[start..][..width]);
                match last.map(|last| compare(row, last)) {
                    Some(std::cmp::Ordering::Less) => break,
                    Some(std::cmp::Ordering::Equal) => {}
                    _ => self.push(row),
                }
                *number = self.len as u32 - 1;
                done += 1;
            }
        }
        if done < numbers.len() {
            self.reserve_slots(numbers.len() - done)?;
        }
        for (row, number) in cells[done * width..].chunks_exact(width).zip(&mut numbers[done..]) {
            *number = match self.probe(row) {
                Ok(number) => number,
                Err(slot) => {
                    self.push(row);
                    self.slots[slot] = self.len as u32;
                    self.len as u32 - 1
                }
            };
        }
        Ok(numbers)
    }

    #[cfg_attr(feature = "full", inline(always))]
    fn push(&mut self, row: &[Option<TermId>]) {
        for &cell in row {
            self.cells.push(cell);
        }
        self.len += 1;
    }

    /// Like [`Self::insert_all`], for some variables of a batch.
    pub fn insert_batch(&mut self, batch: &Batch, variables: &[Variable]) -> Result<Vec<u32>> {
        self.insert_all(&interleaved(batch, variables, 0..batch.len()), batch.len())
    }

    /// Adds some variables of a batch, and tells for each row whether it was new.
    pub fn insert_new(&mut self, batch: &Batch, variables: &[Variable]) -> Result<Vec<bool>> {
        let mut next = self.len as u32;
        let is_new = |number: u32| {
            let is_new = number == next;
            next += u32::from(is_new);
            is_new
        };
        Ok(self.insert_batch(batch, variables)?.into_iter().map(is_new).collect_vec())
    }

    /// The numbers of those of a batch's rows that are in the set.
    pub fn find_batch(
        &mut self,
        batch: &Batch,
        variables: &[Variable],
        rows: Range<usize>,
    ) -> Result<Vec<Option<u32>>> {
        if self.width == 0 || self.len == 0 {
            return Ok(vec![(self.len > 0).then_some(0); rows.len()]);
        }
        let cells = interleaved(batch, variables, rows);
        if self.width == 1 && self.slots.is_empty() && cells.is_sorted() {
            // Both sides are sorted, so they are merged.
            let mut hint = 0;
            return Ok(cells
                .into_iter()
                .map(|cell| gallop(&self.cells, cell, &mut hint).map(|row| row as u32))
                .collect_vec());
        }
        self.reserve_slots(0)?;
        Ok(match self.width {
            1 => cells.iter().map(|&cell| self.probe(&[cell]).ok()).collect_vec(),
            width => cells.chunks_exact(width).map(|row| self.probe(row).ok()).collect_vec(),
        })
    }
}

#[cfg_attr(feature = "full", inline(always))]
fn compare(left: &[Option<TermId>], right: &[Option<TermId>]) -> std::cmp::Ordering {
    for (field, &left) in left.iter().enumerate() {
        let right = right[field];
        if left != right {
            return TermId::number_of(left).cmp(&TermId::number_of(right));
        }
    }
    std::cmp::Ordering::Equal
}

/// Some variables of a range of a batch's rows, with the rows end to end.
fn interleaved(batch: &Batch, variables: &[Variable], rows: Range<usize>) -> Vec<Option<TermId>> {
    if let [only] = *variables {
        return batch.values(only)[rows].to_vec();
    }
    let mut cells = vec![None; rows.len() * variables.len()];
    for (field, &variable) in variables.iter().enumerate() {
        let values = batch.column(variable).map_or(&[][..], |column| &column[rows.clone()]);
        cells.chunks_exact_mut(variables.len()).zip(values).for_each(|(row, &value)| row[field] = value);
    }
    cells
}

/// Positions, grouped by a number that each has.
#[derive(Debug, Default)]
pub struct Groups {
    /// The positions of the first group in ascending order, then those of the second, and so on.
    pub members: Vec<u32>,
    /// Where each group starts in `members`, and then where the last one ends.
    offsets: Vec<u32>,
}

impl Groups {
    /// Where a group lies in `members`.
    #[inline]
    pub fn range(&self, number: u32) -> Range<u32> {
        self.offsets[number as usize]..self.offsets[number as usize + 1]
    }
}

/// A counting sort of the positions of `numbers`, which are all below `bound`.
pub fn group_by_number(numbers: &[u32], bound: usize) -> Result<Groups> {
    let (mut offsets, mut members) = (memory::filled(0u32, bound + 2)?, memory::filled(0, numbers.len())?);
    // The counts are written two places on. Summing them and placing the members each move them back by one.
    numbers.iter().for_each(|&number| offsets[number as usize + 2] += 1);
    (1..offsets.len()).for_each(|place| offsets[place] += offsets[place - 1]);
    for (&number, position) in numbers.iter().zip(0..) {
        let next = &mut offsets[number as usize + 1];
        members[*next as usize] = position;
        *next += 1;
    }
    offsets.pop();
    Ok(Groups { members, offsets })
}
