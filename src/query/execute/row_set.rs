//! Distinct rows of one width, numbered in order of arrival.

use crate::Result;
use crate::compact::memory;
use crate::term::TermId;

#[derive(Debug, Default)]
pub struct RowSet {
    width: usize,
    cells: Vec<Option<TermId>>,
    len: usize,
    /// Open addressing. A slot holds a row's number and one, or 0.
    slots: Vec<u32>,
}

impl RowSet {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Option<TermId>] {
        &self.cells[number * self.width..][..self.width]
    }

    #[inline]
    fn probe(&self, row: &[Option<TermId>]) -> Result<usize, usize> {
        let mix = |hash: u64, cell: &Option<TermId>| {
            (hash.rotate_left(26) ^ u64::from(TermId::number_of(*cell))).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut index = (row.iter().fold(0, mix) >> 32) as usize;
        loop {
            index &= self.slots.len() - 1;
            match self.slots[index].checked_sub(1) {
                None => return Err(index),
                Some(number) if self.get(number as usize).iter().zip(row).all(|(own, other)| own == other) => {
                    return Ok(number as usize);
                }
                Some(_) => index += 1,
            }
        }
    }

    pub fn find(&self, row: &[Option<TermId>]) -> Option<usize> {
        if self.len == 0 { None } else { self.probe(row).ok() }
    }

    /// The number of a row, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[Option<TermId>]) -> Result<(usize, bool)> {
        if self.len * 2 >= self.slots.len() {
            self.grow()?;
        }
        let vacancy = match self.probe(row) {
            Ok(number) => return Ok((number, false)),
            Err(vacancy) => vacancy,
        };
        self.cells.try_reserve(row.len())?;
        row.iter().for_each(|&cell| self.cells.push(cell));
        self.len += 1;
        self.slots[vacancy] = self.len as u32;
        Ok((self.len - 1, true))
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let factor = if self.slots.len() < 1 << 18 { 4 } else { 2 };
        self.slots = memory::filled(0, self.slots.len().saturating_mul(factor).max(16))?;
        for number in 0..self.len {
            if let Err(vacancy) = self.probe(self.get(number)) {
                self.slots[vacancy] = number as u32 + 1;
            }
        }
        Ok(())
    }
}
