//! Running a plan.
//!
//! An operator is opened with a [`Batch`] of solutions. It then gives, a batch at a time, each of those solutions
//! joined with its own. A join is therefore a [`Chain`], in which each operator is opened with the batches of the
//! operator before it.
//!
//! Every operator keeps the order of its input: all that comes of one row precedes all that comes of the next.
//! So rows come in the order of nested loops, whatever the sizes of the batches. Batches start small and grow,
//! so that the first few rows cost little.

mod aggregate;
mod chain;
mod concatenation;
mod cursor_join;
mod group;
mod index_join;
mod lazy_index;
mod modifiers;
mod nested;
mod path;
mod path_walk;
mod product;
mod ranges;
mod scan;
mod sort;
mod steps;
mod table;
mod terms;
mod total;
mod union;

use std::cell::Cell;
use std::rc::Rc;

pub use aggregate::Aggregator;
pub use chain::Chain;
pub use group::Group;
pub use modifiers::{Distinct, Expand, Slice};
pub use nested::{Count, Exists, ExistsAction, Nested, Optional};
pub use path::PathScan;
pub use product::Product;
pub use scan::Scan;
pub use sort::{Sort, SortColumn};
pub use steps::{Extend, Filter, JoinKey, Rename};
pub use table::{Table, TableSource};
pub use terms::{Among, GraphNames, OrderedTerms};
pub use union::Union;

use super::Context;
use super::algebra::Variable;
use super::batch::Batch;
use super::variable_set::VariableSet;
use crate::{Error, Result};

pub trait Operator {
    /// Starts anew on some solutions, of which there is at least one. It may be called before the end of the last ones.
    fn open(&mut self, input: Batch);

    /// The next batch, which is never empty, or `None` at the end. `wanted` is the size to aim for.
    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>>;
}

pub type Node = Box<dyn Operator>;

/// An operator that gives at most one row for each row of its input, and so needs no state between batches.
pub trait Transform {
    fn apply(&mut self, input: Batch, context: &Context) -> Result<Batch>;
}

/// A [`Transform`] as an [`Operator`].
struct Transforming {
    transform: Box<dyn Transform>,
    input: Option<Batch>,
}

pub fn transforming(transform: Box<dyn Transform>) -> Node {
    Box::new(Transforming { transform, input: None })
}

impl Operator for Transforming {
    fn open(&mut self, input: Batch) {
        self.input = Some(input);
    }

    fn next(&mut self, _: usize, context: &Context) -> Result<Option<Batch>> {
        let Some(input) = self.input.take() else { return Ok(None) };
        Ok(self.transform.apply(input, context)?.non_empty())
    }
}

/// What the rest of a plan needs of an operator's solutions.
#[derive(Debug, Clone, Default)]
pub struct Needs {
    /// The variables that are read later. The others may be dropped, or never bound.
    pub live: VariableSet,
    /// A live variable of which only the datatype, language or namespace is read, and only by filters.
    pub only_qualifier_of: Option<Variable>,
    /// Whether it makes no difference how often a solution comes.
    pub ignores_repeats: bool,
    pub demand: Demand,
}

/// How many of the solutions will be asked for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Demand {
    /// Up to a limit.
    Limited,
    /// As many as the caller cares to read.
    #[default]
    Open,
    /// All, as for a count, a grouping or a sort.
    All,
}

/// What an operator has found for rows of its input.
#[derive(Debug, Default)]
struct Found {
    /// For each row found, the number of the input's row. They never descend.
    parents: Vec<u32>,
    rows: Batch,
}

impl Found {
    /// Each row found, joined with its parent.
    fn joined_with(self, input: &Batch) -> Batch {
        input.gather(&self.parents).merge(self.rows)
    }
}

/// The error for a count that does not fit.
pub fn too_many() -> Error {
    Error::limit("The query has more solutions than can be counted")
}

/// What one operator has done, for `explain`.
#[derive(Debug, Default)]
pub struct Measurement {
    pub rows: Cell<u64>,
    pub milliseconds: Cell<f64>,
}

/// Counts the solutions and the time of an operator, with those below it.
pub struct Measured {
    pub inner: Node,
    pub measurement: Rc<Measurement>,
    pub clock: fn() -> f64,
}

impl Operator for Measured {
    fn open(&mut self, input: Batch) {
        self.inner.open(input);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let (start, Measurement { rows, milliseconds }) = ((self.clock)(), &*self.measurement);
        let batch = self.inner.next(wanted, context)?;
        milliseconds.set(milliseconds.get() + (self.clock)() - start);
        rows.set(rows.get().saturating_add(batch.as_ref().map_or(0, Batch::solutions)));
        Ok(batch)
    }
}
