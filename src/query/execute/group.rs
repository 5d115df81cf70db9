//! Grouping.

use super::{Aggregator, Node, Operator};
use crate::Result;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::Batch;
use crate::query::row_set::RowSet;

/// Gives one solution for each group, in the order in which the groups were first met. It is opened with one row.
pub struct Group {
    inner: Node,
    keys: Vec<Variable>,
    aggregators: Vec<Aggregator>,
    input: Batch,
    /// The keys of the groups, once all solutions have been gathered, and how many groups have been given.
    groups: Option<RowSet>,
    given: usize,
}

impl Group {
    pub fn new(inner: Node, keys: Vec<Variable>, aggregators: Vec<Aggregator>) -> Self {
        Self { inner, keys, aggregators, input: Batch::default(), groups: None, given: 0 }
    }

    fn gather(&mut self, context: &Context) -> Result<RowSet> {
        let mut groups = RowSet::new(self.keys.len());
        if self.keys.is_empty() {
            // Without keys there is a group even if there is no solution.
            groups.insert_all(&[], 1)?;
        }
        self.aggregators.iter_mut().try_for_each(|aggregator| aggregator.start(groups.len()))?;
        while let Some(batch) = self.inner.next(context.batch_rows(), context)? {
            let numbers = groups.insert_batch(&batch, &self.keys)?;
            for aggregator in &mut self.aggregators {
                context.spend_on_rows(batch.len())?;
                aggregator.add(&batch, &numbers, groups.len(), context)?;
            }
        }
        Ok(groups)
    }
}

impl Operator for Group {
    fn open(&mut self, input: Batch) {
        self.inner.open(input.clone());
        (self.input, self.groups, self.given) = (input, None, 0);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let groups = match self.groups.take() {
            Some(groups) => groups,
            None => self.gather(context)?,
        };
        let groups = self.groups.insert(groups);
        let range = self.given..groups.len().min(self.given + wanted);
        if range.is_empty() {
            return Ok(None);
        }
        self.given = range.end;
        let mut batch = self.input.gather(&vec![0; range.len()]);
        for (field, &key) in self.keys.iter().enumerate() {
            batch.set(key, groups.column(field, range.clone()));
        }
        for aggregator in &mut self.aggregators {
            context.spend_on_rows(range.len())?;
            batch.set(aggregator.variable, aggregator.results(range.clone(), context)?);
        }
        Ok(Some(batch))
    }
}
