//! The operators that work on all the solutions of a query: order, distinctness and slicing.

use std::cmp::Ordering;

use super::merge_sort::sorted;
use super::{Node, Operator, Row, RowSet};
use crate::Result;
use crate::compact::{Seen, memory};
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::expression::{Evaluator, OrderKey};
use crate::term::TermId;

pub struct Distinct {
    inner: Node,
    variables: Vec<Variable>,
    /// For one variable that is bound, and for all else.
    single: Seen,
    rows: RowSet,
    key: Vec<Option<TermId>>,
}

impl Distinct {
    pub fn new(inner: Node, variables: Vec<Variable>) -> Self {
        Self { inner, variables, single: Seen::default(), rows: RowSet::default(), key: Vec::new() }
    }
}

impl Operator for Distinct {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        (self.single, self.rows) = (Seen::default(), RowSet::new(self.variables.len()));
        self.inner.open(row, context)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        while self.inner.next(row, context)? {
            self.key.clear();
            self.key.extend(self.variables.iter().map(|variable| row[variable.index()]));
            let is_new = match self.key[..] {
                [Some(id)] if id.get() < TermId::FIRST_LOCAL => self.single.insert(id),
                _ => self.rows.insert(&self.key)?.1,
            };
            if is_new {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

pub struct Slice {
    inner: Node,
    offset: u64,
    limit: Option<u64>,
    taken: u64,
}

impl Slice {
    pub fn new(inner: Node, offset: u64, limit: Option<u64>) -> Self {
        Self { inner, offset, limit, taken: 0 }
    }
}

impl Operator for Slice {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.taken = 0;
        if self.limit == Some(0) { Ok(()) } else { self.inner.open(row, context) }
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        while self.limit.is_none_or(|limit| limit > self.taken.saturating_sub(self.offset))
            && self.inner.next(row, context)?
        {
            self.taken += 1;
            if self.taken > self.offset {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        if self.limit.is_some_and(|limit| limit.saturating_add(self.offset) < 1 << 20) {
            return std::iter::from_fn(|| self.next(row, context).map(|found| found.then_some(1)).transpose()).sum();
        }
        Ok(self.inner.count(row, context)?.saturating_sub(self.offset).min(self.limit.unwrap_or(u64::MAX)))
    }
}

pub struct Sort {
    inner: Node,
    /// Each key, and whether it descends.
    keys: Vec<(Evaluator, bool)>,
    variables: Vec<Variable>,
    /// Only this many of the first rows are wanted.
    top: Option<usize>,
    /// The keys and the values of the rows, end to end.
    leads: Vec<OrderKey>,
    cells: Vec<Option<TermId>>,
    order: Option<std::vec::IntoIter<u32>>,
}

impl Sort {
    pub fn new(inner: Node, keys: Vec<(Evaluator, bool)>, variables: Vec<Variable>, top: Option<usize>) -> Self {
        Self { inner, keys, variables, top, leads: Vec::new(), cells: Vec::new(), order: None }
    }

    #[inline]
    fn compare(&self, left: usize, right: usize, context: &Context) -> Ordering {
        let width = self.keys.len();
        let each = self.keys.iter().enumerate().map(|(key, &(_, descending))| {
            let order = self.leads[left * width + key].compare(&self.leads[right * width + key], context);
            if descending { order.reverse() } else { order }
        });
        each.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    fn order(&self, context: &Context) -> Result<Vec<u32>> {
        sorted(self.leads.len() / self.keys.len(), &mut |left, right| {
            context.tick().map(|()| self.compare(left, right, context))
        })
    }

    fn gather(&mut self, row: &mut Row, context: &Context) -> Result<Vec<u32>> {
        let (keys, width, mut pruned) = (self.keys.len(), self.variables.len(), false);
        while self.inner.next(row, context)? {
            let len = self.leads.len() / keys;
            for (key, _) in &self.keys {
                memory::push(&mut self.leads, OrderKey::new(key.id(row, context)?, context))?;
            }
            // After a pruning, the last of the best rows so far is the one to beat.
            if self.top.is_some_and(|top| pruned && self.compare(len, top - 1, context).is_ge()) {
                self.leads.truncate(len * keys);
                continue;
            }
            self.cells.try_reserve(width)?;
            self.cells.extend(self.variables.iter().map(|variable| row[variable.index()]));
            if let Some(top) = self.top.filter(|&top| len > top * 2 + 64) {
                let best = &self.order(context)?[..top];
                (self.leads, self.cells, pruned) =
                    (pick(&self.leads, keys, best)?, pick(&self.cells, width, best)?, true);
            }
        }
        self.order(context)
    }
}

fn pick<T: Copy>(cells: &[T], width: usize, rows: &[u32]) -> Result<Vec<T>> {
    let mut picked = memory::with_capacity(rows.len() * width)?;
    rows.iter().for_each(|&row| picked.extend_from_slice(&cells[row as usize * width..][..width]));
    Ok(picked)
}

impl Operator for Sort {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        (self.leads, self.cells, self.order) = (Vec::new(), Vec::new(), None);
        self.inner.open(row, context)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if self.order.is_none() {
            self.order = Some(self.gather(row, context)?.into_iter());
            self.leads = Vec::new();
        }
        let Some(number) = self.order.as_mut().and_then(Iterator::next) else { return Ok(false) };
        let cells = &self.cells[number as usize * self.variables.len()..];
        self.variables.iter().zip(cells).for_each(|(variable, value)| row[variable.index()] = *value);
        context.tick().map(|()| true)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        self.inner.count(row, context)
    }
}
