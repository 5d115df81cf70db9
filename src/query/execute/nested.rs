//! The operators that run a plan for each row of their input, and look at what each row got.

use std::ops::Range;

use super::{Found, Node, Operator, Transform};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::Batch;
use crate::term::TermId;

/// A plan whose solutions are traced to the input rows that they come from.
pub struct Nested {
    pub node: Node,
    /// The variables of the input that the plan sees.
    pub reads: Vec<Variable>,
    /// Carries the number of each input row through the plan, counted from 1, in the place of an id.
    pub row_number: Variable,
}

impl Nested {
    pub(super) fn open(&mut self, input: &Batch, rows: Range<usize>) {
        let numbers = rows.clone().map(|row| TermId::new(row as u32 + 1)).collect_vec();
        let mut seen = Batch::of_column(self.row_number, numbers);
        for &variable in &self.reads {
            if let Some(column) = input.column(variable) {
                seen.set(variable, column[rows.clone()].to_vec());
            }
        }
        self.node.open(seen);
    }

    pub(super) fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Found>> {
        let Some(mut rows) = self.node.next(wanted, context)? else { return Ok(None) };
        let numbers = rows.remove(self.row_number).unwrap_or_default();
        Ok(Some(Found { parents: numbers.into_iter().map(|number| TermId::number_of(number) - 1).collect_vec(), rows }))
    }
}

/// Extends each row by its solutions, or keeps it as it is if it has none.
pub struct Optional {
    inner: Nested,
    input: Batch,
    /// The rows before this one have been given, extended or not.
    next_row: u32,
    is_exhausted: bool,
}

impl Optional {
    pub fn new(inner: Nested) -> Self {
        Self { inner, input: Batch::default(), next_row: 0, is_exhausted: true }
    }
}

impl Operator for Optional {
    fn open(&mut self, input: Batch) {
        self.inner.open(&input, 0..input.len());
        (self.input, self.next_row, self.is_exhausted) = (input, 0, false);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        if self.is_exhausted {
            return Ok(None);
        }
        let Some(mut found) = self.inner.next(wanted, context)? else {
            self.is_exhausted = true;
            return Ok(self.input.slice(self.next_row as usize..self.input.len()).non_empty());
        };
        // The rows that were passed over have no solution. They are joined with one that binds nothing.
        let unbound = found.rows.len() as u32;
        found.rows.append(&Batch::new(1))?;
        let (mut parents, mut solutions) = (Vec::with_capacity(wanted), Vec::with_capacity(wanted));
        for (&parent, solution) in found.parents.iter().zip(0..) {
            for passed in self.next_row..parent {
                parents.push(passed);
                solutions.push(unbound);
            }
            parents.push(parent);
            solutions.push(solution);
            self.next_row = parent + 1;
        }
        Ok(Some(Found { parents, rows: found.rows.gather(&solutions) }.joined_with(&self.input)))
    }
}

/// Weighs each row by the number of its solutions.
pub struct Count(pub Nested);

impl Transform for Count {
    fn apply(&mut self, mut input: Batch, context: &Context) -> Result<Batch> {
        let mut counts = vec![0u64; input.len()];
        self.0.open(&input, 0..input.len());
        while let Some(found) = self.0.next(context.batch_rows(), context)? {
            found.rows.add_weights(&found.parents, &mut counts);
        }
        let has_solutions: Vec<bool> = counts.iter().map(|&count| count > 0).collect_vec();
        input.scale(counts);
        Ok(input.filter(&has_solutions))
    }
}

/// What is done with the knowledge of which rows have a solution.
#[derive(Debug, Clone, Copy)]
pub enum ExistsAction {
    KeepMatched,
    DropMatched,
    /// Binds this variable in the rows that have one.
    Mark(Variable),
}

/// Tests each row for having a solution.
///
/// A row's solutions after the first are wasted work. So the plan runs on a window of rows, and is cut off when
/// it has given a few solutions for each row of the window. The window shrinks when that happens, and else grows.
pub struct Exists {
    inner: Nested,
    action: ExistsAction,
    window: usize,
}

impl Exists {
    const SOLUTIONS_PER_ROW: usize = 4;

    pub fn new(inner: Nested, action: ExistsAction) -> Self {
        Self { inner, action, window: 16 }
    }

    /// Marks the rows of a window that have a solution, and returns the first row that is still undecided.
    fn test(&mut self, input: &Batch, rows: Range<usize>, matched: &mut [bool], context: &Context) -> Result<usize> {
        self.inner.open(input, rows.clone());
        let mut solutions = 0;
        while let Some(found) = self.inner.next(rows.len(), context)? {
            found.parents.iter().for_each(|&parent| matched[parent as usize] = true);
            solutions += found.parents.len();
            let undecided = found.parents.last().map_or(rows.start, |&last| last as usize + 1);
            if undecided == rows.end {
                break;
            }
            if solutions >= rows.len() * Self::SOLUTIONS_PER_ROW {
                self.window = rows.len().div_ceil(4);
                return Ok(undecided);
            }
        }
        self.window = (self.window * 2).min(context.batch_rows());
        Ok(rows.end)
    }
}

impl Transform for Exists {
    fn apply(&mut self, mut input: Batch, context: &Context) -> Result<Batch> {
        let (mut matched, mut row) = (vec![false; input.len()], 0);
        while row < input.len() {
            row = self.test(&input, row..input.len().min(row + self.window), &mut matched, context)?;
        }
        Ok(match self.action {
            ExistsAction::KeepMatched => input.filter(&matched),
            ExistsAction::DropMatched => input.filter(&matched.iter().map(|matched| !matched).collect_vec()),
            ExistsAction::Mark(variable) => {
                input.set(variable, matched.iter().map(|matched| matched.then_some(TermId::MIN)).collect_vec());
                input
            }
        })
    }
}
