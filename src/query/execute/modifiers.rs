//! Distinctness, slicing, and turning weights back into rows.

use super::{Node, Operator};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::Batch;
use crate::query::row_set::RowSet;

/// Gives the first solution for each combination of some variables' values.
pub struct Distinct {
    inner: Node,
    variables: Vec<Variable>,
    seen: RowSet,
}

impl Distinct {
    pub fn new(inner: Node, variables: Vec<Variable>) -> Self {
        Self { inner, variables, seen: RowSet::default() }
    }
}

impl Operator for Distinct {
    fn open(&mut self, input: Batch) {
        self.seen = RowSet::new(self.variables.len());
        self.inner.open(input);
    }

    fn next(&mut self, mut wanted: usize, context: &Context) -> Result<Option<Batch>> {
        while let Some(mut batch) = self.inner.next(wanted, context)? {
            let is_new = self.seen.insert_new(&batch, &self.variables)?;
            batch.set_weights(None);
            if let Some(batch) = batch.filter(&is_new).non_empty() {
                return Ok(Some(batch));
            }
            wanted = (wanted * 2).min(context.batch_rows());
        }
        Ok(None)
    }
}

/// `OFFSET` and `LIMIT`.
pub struct Slice {
    inner: Node,
    offset: u64,
    limit: u64,
    to_skip: u64,
    to_give: u64,
}

impl Slice {
    pub fn new(inner: Node, offset: u64, limit: Option<u64>) -> Self {
        Self { inner, offset, limit: limit.unwrap_or(u64::MAX), to_skip: 0, to_give: 0 }
    }
}

impl Operator for Slice {
    fn open(&mut self, input: Batch) {
        (self.to_skip, self.to_give) = (self.offset, self.limit);
        self.inner.open(input);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        while self.to_give > 0 {
            let size = self.to_skip.saturating_add(self.to_give.min(wanted as u64)).min(context.batch_rows() as u64);
            let Some(mut batch) = self.inner.next(size as usize, context)? else { break };
            let solutions = batch.solutions();
            if solutions <= self.to_skip {
                self.to_skip -= solutions;
                continue;
            }
            if self.to_skip == 0 && solutions <= self.to_give {
                self.to_give -= solutions;
                return Ok(Some(batch));
            }
            let within_slice = |row| {
                let skipped = batch.weight(row).min(self.to_skip);
                let given = (batch.weight(row) - skipped).min(self.to_give);
                (self.to_skip, self.to_give) = (self.to_skip - skipped, self.to_give - given);
                given
            };
            let weights: Vec<u64> = (0..batch.len()).map(within_slice).collect_vec();
            let is_given: Vec<bool> = weights.iter().map(|&weight| weight > 0).collect_vec();
            batch.set_weights(Some(weights));
            return Ok(Some(batch.filter(&is_given)));
        }
        Ok(None)
    }
}

/// Repeats each row as often as its weight says, for an expression such as `RAND()` that differs each time.
#[derive(Default)]
pub struct Expand {
    input: Batch,
    row: usize,
    /// How often that row has been given.
    given: u64,
}

impl Operator for Expand {
    fn open(&mut self, input: Batch) {
        *self = Self { input, row: 0, given: 0 };
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let mut rows = Vec::new();
        while self.row < self.input.len() && rows.len() < wanted {
            rows.push(self.row as u32);
            self.given += 1;
            if self.given == self.input.weight(self.row) {
                (self.row, self.given) = (self.row + 1, 0);
            }
        }
        context.spend_on_rows(rows.len())?;
        let mut batch = self.input.gather(&rows);
        batch.set_weights(None);
        Ok(batch.non_empty())
    }
}
