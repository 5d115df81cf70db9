//! Grouping and aggregation.

use super::{Node, Operator, Row, RowSet};
use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::expression::{Accumulator, Aggregate, AggregateFunction, Evaluator};
use crate::term::TermId;

struct Column {
    variable: Variable,
    aggregate: Aggregate,
    argument: Option<Evaluator>,
    /// For a distinct aggregate, each group's number with the values met in it.
    seen: RowSet,
}

pub struct Group {
    inner: Node,
    keys: Vec<Variable>,
    columns: Vec<Column>,
    /// What makes two solutions different, for `COUNT(DISTINCT *)`.
    visible: Vec<Variable>,
    groups: RowSet,
    /// For each group, one for each column.
    accumulators: Vec<Accumulator>,
    left: std::ops::Range<usize>,
    /// The ids of small counts, which are nearly all counts.
    counts: Vec<Option<TermId>>,
}

impl Group {
    pub fn new(
        inner: Node,
        keys: Vec<Variable>,
        columns: Vec<(Variable, Aggregate, Option<Evaluator>)>,
        visible: Vec<Variable>,
    ) -> Self {
        let column =
            |(variable, aggregate, argument)| Column { variable, aggregate, argument, seen: RowSet::default() };
        let (columns, (groups, accumulators, left)) = (columns.into_iter().map(column).collect(), Default::default());
        Self { inner, keys, columns, visible, groups, accumulators, left, counts: vec![None; 256] }
    }

    #[inline]
    fn group_of(&mut self, key: &[Option<TermId>]) -> Result<usize> {
        let (number, is_new) = self.groups.insert(key)?;
        if is_new {
            if number % 4096 == 4095 {
                memory::ensure_headroom()?;
            }
            self.accumulators.try_reserve(self.columns.len())?;
            self.accumulators.extend(self.columns.iter().map(|column| Accumulator::new(&column.aggregate.function)));
        }
        Ok(number)
    }

    fn gather(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        let mut key = Vec::new();
        while self.inner.next(row, context)? {
            key.clear();
            key.extend(self.keys.iter().map(|variable| row[variable.index()]));
            let group = self.group_of(&key)?;
            let first = group * self.columns.len();
            for (column, accumulator) in self.columns.iter_mut().zip(&mut self.accumulators[first..]) {
                let value =
                    column.argument.as_ref().map_or(Ok(Some(TermId::MIN)), |argument| argument.id(row, context))?;
                if column.aggregate.distinct {
                    key.clear();
                    key.extend([TermId::new(group as u32), value]);
                    key.extend(
                        self.visible.iter().filter(|_| column.argument.is_none()).map(|variable| row[variable.index()]),
                    );
                    if !column.seen.insert(&key)?.1 {
                        continue;
                    }
                }
                accumulator.add(&column.aggregate.function, value, context)?;
            }
        }
        Ok(())
    }
}

impl Operator for Group {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        (self.groups, self.accumulators) = (RowSet::new(self.keys.len()), Vec::new());
        for column in &mut self.columns {
            column.seen = RowSet::new(2 + if column.argument.is_none() { self.visible.len() } else { 0 });
        }
        self.inner.open(row, context)?;
        if self.keys.is_empty() {
            self.group_of(&[])?;
        }
        let counts_rows = |column: &Column| {
            column.aggregate.function == AggregateFunction::Count
                && column.argument.is_none()
                && !column.aggregate.distinct
        };
        if self.keys.is_empty() && self.columns.iter().all(counts_rows) {
            let count = self.inner.count(row, context)?;
            i64::try_from(count).map_err(|_| super::too_many())?;
            self.accumulators.fill(Accumulator::Count(count));
        } else {
            self.gather(row, context)?;
        }
        self.left = 0..self.groups.len();
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        let Some(group) = self.left.next() else { return Ok(false) };
        self.keys.iter().zip(self.groups.get(group)).for_each(|(variable, value)| row[variable.index()] = *value);
        for (column, accumulator) in self.columns.iter().zip(&self.accumulators[group * self.columns.len()..]) {
            let mut uncached = None;
            let cached = match accumulator {
                Accumulator::Count(count @ ..256) => &mut self.counts[*count as usize],
                _ => &mut uncached,
            };
            if cached.is_none() {
                *cached = accumulator.result(&column.aggregate.function, context)?;
            }
            row[column.variable.index()] = *cached;
        }
        context.tick().map(|()| true)
    }
}
