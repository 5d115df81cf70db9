//! Operators that run one after another.

use super::{Node, Operator};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::batch::Batch;

/// Opens each operator with every batch of the operator before it.
pub struct Chain {
    /// Each operator, with the number of rows to ask it for next.
    stages: Vec<(Node, usize)>,
    /// How many of them are open.
    depth: usize,
    /// A batch that the next stage has not been opened with yet.
    pending: Option<Batch>,
}

impl Chain {
    pub fn new(operators: Vec<Node>) -> Self {
        Self { stages: operators.into_iter().map(|operator| (operator, 0)).collect_vec(), depth: 0, pending: None }
    }
}

impl Operator for Chain {
    fn open(&mut self, input: Batch) {
        self.stages.iter_mut().for_each(|(_, size)| *size = 0);
        (self.depth, self.pending) = (0, Some(input));
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        loop {
            if let Some(batch) = self.pending.take() {
                let Some((operator, _)) = self.stages.get_mut(self.depth) else { return Ok(Some(batch)) };
                context.spend_on_rows(batch.len())?;
                operator.open(batch);
                self.depth += 1;
            }
            let is_last = self.depth == self.stages.len();
            let Some((operator, size)) = self.stages[..self.depth].last_mut() else { return Ok(None) };
            // An earlier stage that is asked again has not given enough, so its batches double.
            *size = if is_last { wanted } else { (*size * 2).min(context.batch_rows()).max(wanted) };
            self.pending = operator.next(*size, context)?;
            if self.pending.is_none() {
                self.depth -= 1;
            }
        }
    }
}
