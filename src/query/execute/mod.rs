//! Running a plan.
//!
//! All operators work on one shared row of ids. When opened, an operator sees which variables are
//! bound. Each solution that it gives is written into the row, and when it has no more,
//! it leaves the row as it found it. So a join is a nested loop that copies nothing.

mod group;
mod join;
mod merge_sort;
mod modifiers;
mod path;
mod product;
mod row_set;
mod scan;
mod steps;
mod table;

use std::cell::Cell;
use std::rc::Rc;

pub use group::Group;
pub use join::{Chain, FirstOnly, GraphLoop, Isolate, Union};
pub use modifiers::{Distinct, Slice, Sort};
pub use path::PathScan;
pub use product::Product;
pub use row_set::RowSet;
pub use scan::{Among, TripleScan};
pub use steps::{Extend, Filter, Minus, Optional};
pub use table::{Table, TableSource};

use super::Context;
use super::algebra::Variable;
use crate::term::TermId;
use crate::{Error, Result};

/// The value of each variable of a query.
pub type Row = [Option<TermId>];

pub trait Operator {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()>;

    /// Writes the next solution into the row. It is not called again after it has returned false.
    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool>;

    /// The number of solutions, in place of going through them. It follows `open`.
    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        let mut count = 0;
        while self.next(row, context)? {
            count += 1;
        }
        Ok(count)
    }
}

pub type Node = Box<dyn Operator>;

/// The error for a count that does not fit.
pub fn too_many() -> Error {
    Error::limit("The query has more solutions than can be counted")
}

/// The variables that were unbound when an operator was opened, to stop it before its end.
#[derive(Debug, Default)]
pub struct Unbound(Vec<Variable>);

impl Unbound {
    #[inline]
    pub fn note(&mut self, variables: &[Variable], row: &Row) {
        self.0.clear();
        self.0.extend(variables.iter().filter(|variable| row[variable.index()].is_none()));
    }

    #[inline]
    pub fn reset(&self, row: &mut Row) {
        self.0.iter().for_each(|variable| row[variable.index()] = None);
    }
}

/// What one operator has done, for `explain`.
#[derive(Debug, Default)]
pub struct Tally {
    pub rows: Cell<u64>,
    pub milliseconds: Cell<f64>,
}

/// Counts the rows and the time of an operator and of those below it.
pub struct Measured {
    pub inner: Node,
    pub tally: Rc<Tally>,
    pub clock: fn() -> f64,
    pub calls: u64,
}

impl Measured {
    fn timed<T>(&mut self, work: impl FnOnce(&mut Node) -> Result<T>, rows: impl FnOnce(&T) -> u64) -> Result<T> {
        // Reading the clock costs more than most calls do, so after the first ones only a sample is timed.
        const SAMPLE: u64 = 17;
        self.calls += 1;
        let weight = if self.calls < 1000 { 1 } else { SAMPLE * u64::from(self.calls.is_multiple_of(SAMPLE)) };
        let start = (weight > 0).then(self.clock);
        let outcome = work(&mut self.inner)?;
        if let Some(start) = start {
            self.tally.milliseconds.set(self.tally.milliseconds.get() + ((self.clock)() - start) * weight as f64);
        }
        self.tally.rows.set(self.tally.rows.get().saturating_add(rows(&outcome)));
        Ok(outcome)
    }
}

impl Operator for Measured {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.timed(|inner| inner.open(row, context), |()| 0)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        self.timed(|inner| inner.next(row, context), |&found| found.into())
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        self.timed(|inner| inner.count(row, context), |&count| count)
    }
}
