//! Solutions in columns: what operators hand to one another.

use std::borrow::Cow;
use std::ops::Range;

use super::algebra::Variable;
use super::variable_set::VariableSet;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::memory;
use crate::term::TermId;

/// The most rows that an operator is asked for at once.
pub const BATCH_ROWS: usize = 1024;

/// The values of one variable, row by row. `None` is unbound.
pub type Column = Vec<Option<TermId>>;

/// Some solutions. A variable without a column is unbound in all of them.
///
/// A row has a weight, which is the number of solutions that it stands for. Solutions that differ only in
/// variables that nothing reads become one row, so that they are counted and never enumerated.
/// A weight too large to hold stays at `u64::MAX`.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    len: usize,
    /// In ascending order of their variables.
    columns: Vec<(Variable, Column)>,
    /// `None` if every weight is 1.
    weights: Option<Vec<u64>>,
}

impl Batch {
    /// Rows in which nothing is bound.
    pub fn new(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    /// Rows of one variable.
    pub fn of_column(variable: Variable, column: Column) -> Self {
        Self { len: column.len(), columns: vec![(variable, column)], weights: None }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// This batch, unless it is empty.
    pub fn non_empty(self) -> Option<Self> {
        (self.len > 0).then_some(self)
    }

    fn position(&self, variable: Variable) -> Result<usize, usize> {
        self.columns.binary_search_by_key(&variable, |column| column.0)
    }

    pub fn columns(&self) -> &[(Variable, Column)] {
        &self.columns
    }

    pub fn column(&self, variable: Variable) -> Option<&[Option<TermId>]> {
        self.position(variable).ok().map(|position| &self.columns[position].1[..])
    }

    /// The values of a variable, whether or not it has a column.
    pub fn values(&self, variable: Variable) -> Cow<'_, [Option<TermId>]> {
        self.column(variable).map_or_else(|| vec![None; self.len].into(), Cow::Borrowed)
    }

    pub fn get(&self, variable: Variable, row: usize) -> Option<TermId> {
        self.column(variable)?[row]
    }

    /// Adds or replaces a column.
    pub fn set(&mut self, variable: Variable, column: Column) {
        debug_assert_eq!(column.len(), self.len);
        match self.position(variable) {
            Ok(position) => self.columns[position].1 = column,
            Err(position) => self.columns.insert(position, (variable, column)),
        }
    }

    pub fn remove(&mut self, variable: Variable) -> Option<Column> {
        self.position(variable).ok().map(|position| self.columns.remove(position).1)
    }

    /// Drops the columns of all other variables.
    pub fn project(&mut self, variables: &VariableSet) {
        self.retain_columns(|variable| variables.contains(variable));
    }

    pub fn retain_columns(&mut self, is_kept: impl Fn(Variable) -> bool) {
        self.columns.retain(|column| is_kept(column.0));
    }

    pub fn weights(&self) -> Option<&[u64]> {
        self.weights.as_deref()
    }

    #[inline]
    pub fn weight(&self, row: usize) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[row])
    }

    pub fn set_weights(&mut self, weights: Option<Vec<u64>>) {
        self.weights = weights;
    }

    /// Multiplies the weight of each row by its factor.
    pub fn scale(&mut self, factors: Vec<u64>) {
        match &mut self.weights {
            Some(weights) => weights.iter_mut().zip(factors).for_each(|(own, factor)| *own = multiply(*own, factor)),
            None if factors.iter().all(|&factor| factor == 1) => {}
            None => self.weights = Some(factors),
        }
    }

    /// The number of solutions that some rows stand for.
    pub fn solutions_in(&self, rows: Range<usize>) -> u64 {
        match &self.weights {
            Some(weights) => weights[rows].iter().fold(0, |total, &weight| total.saturating_add(weight)),
            None => rows.len() as u64,
        }
    }

    /// The number of solutions that all the rows stand for.
    pub fn solutions(&self) -> u64 {
        self.solutions_in(0..self.len)
    }

    /// Adds the weight of each row to the count of the row's group.
    pub fn add_weights(&self, groups: &[u32], counts: &mut [u64]) {
        if let [only] = counts {
            *only = only.saturating_add(self.solutions());
            return;
        }
        for (row, &group) in groups.iter().enumerate() {
            counts[group as usize] = counts[group as usize].saturating_add(self.weight(row));
        }
    }

    /// The rows with these numbers, in that order.
    pub fn gather(&self, rows: &[u32]) -> Self {
        Self {
            len: rows.len(),
            columns: self.columns.iter().map(|(variable, column)| (*variable, gather(column, rows))).collect_vec(),
            weights: self.weights.as_ref().map(|weights| gather(weights, rows)),
        }
    }

    /// A copy of a range of rows.
    pub fn slice(&self, rows: Range<usize>) -> Self {
        Self {
            len: rows.len(),
            columns: self
                .columns
                .iter()
                .map(|(variable, column)| (*variable, column[rows.clone()].to_vec()))
                .collect_vec(),
            weights: self.weights.as_ref().map(|weights| weights[rows].to_vec()),
        }
    }

    /// The rows whose flag is set.
    pub fn filter(self, keep: &[bool]) -> Self {
        let rows = selected(keep);
        if rows.len() == self.len { self } else { self.gather(&rows) }
    }

    /// Joins each row with the row of the same number in another batch. Two rows that bind a variable
    /// to different terms are dropped.
    pub fn merge(mut self, other: Self) -> Self {
        let mut compatible = Vec::new();
        for (variable, column) in other.columns {
            match self.position(variable) {
                Err(position) => self.columns.insert(position, (variable, column)),
                Ok(position) => {
                    compatible.resize(self.len, true);
                    for ((own, other), agrees) in self.columns[position].1.iter_mut().zip(column).zip(&mut compatible) {
                        *own = own.or(other);
                        *agrees &= other.is_none() || other == *own;
                    }
                }
            }
        }
        if let Some(weights) = other.weights {
            self.scale(weights);
        }
        if compatible.is_empty() { self } else { self.filter(&compatible) }
    }

    /// Adds the rows of another batch at the end. This is how a batch grows with the data, so it can fail.
    pub fn append(&mut self, other: &Self) -> Result<()> {
        let len = self.len.checked_add(other.len).filter(|&len| len < i32::MAX as usize).ok_or_else(too_many_rows)?;
        for (variable, _) in &other.columns {
            if let Err(position) = self.position(*variable) {
                self.columns.insert(position, (*variable, memory::filled(None, self.len)?));
            }
        }
        for (variable, column) in &mut self.columns {
            column.try_reserve(other.len)?;
            column.extend_from_slice(other.column(*variable).unwrap_or_default());
            column.resize(len, None);
        }
        if self.weights.is_none() && other.weights.is_some() {
            self.weights = Some(memory::filled(1, self.len)?);
        }
        if let Some(weights) = &mut self.weights {
            weights.try_reserve(other.len)?;
            weights.extend_from_slice(other.weights().unwrap_or_default());
            weights.resize(len, 1);
        }
        let has_grown_much = len / BATCH_ROWS > self.len / BATCH_ROWS;
        self.len = len;
        if has_grown_much { memory::ensure_headroom() } else { Ok(()) }
    }

    /// Like [`Self::gather`], for as many rows as the data has.
    pub fn try_gather(&self, rows: &[u32]) -> Result<Self> {
        let mut gathered = Self::default();
        rows.chunks(BATCH_ROWS).try_for_each(|rows| gathered.append(&self.gather(rows)))?;
        Ok(gathered)
    }
}

fn too_many_rows() -> crate::Error {
    crate::Error::limit("The query has to hold more rows than fit in memory")
}

/// The items at some positions.
pub fn gather<T: Copy>(items: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&position| items[position as usize]).collect_vec()
}

/// The positions of the flags that are set.
pub fn selected(flags: &[bool]) -> Vec<u32> {
    // Writing every position and then advancing by the flag takes no branch.
    let (mut positions, mut len) = (vec![0; flags.len()], 0);
    for (position, &flag) in flags.iter().enumerate() {
        positions[len] = position as u32;
        len += usize::from(flag);
    }
    positions.truncate(len);
    positions
}

/// The product of two weights. Wasm has no instruction for a checked product, so small ones skip the check.
#[inline(always)]
fn multiply(left: u64, right: u64) -> u64 {
    if (left | right) >> 32 == 0 { left * right } else { left.saturating_mul(right) }
}
