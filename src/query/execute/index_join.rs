//! The ways to join a batch with a column index.

use std::ops::Range;
use std::rc::Rc;

use super::Found;
use super::ranges::Ranges;
use crate::query::algebra::Variable;
use crate::query::batch::{Batch, gather, selected};
use crate::store::ColumnIndex;
use crate::term::TermId;

pub enum IndexJoin {
    /// The join binds nothing, so all of its result is known at once.
    Weighing(Option<Found>),
    /// Each row is paired with a range of the index.
    Binding(Rc<ColumnIndex>, Ranges, Output),
}

/// What the positions of the ranges stand for, and the variables that they bind.
pub enum Output {
    /// A key, weighted by the number of its triples.
    Key(Variable),
    Value(Variable),
    KeyAndValue(Variable, Variable),
}

fn runs(index: &ColumnIndex, keys: &[Option<TermId>]) -> Vec<Range<u32>> {
    let mut hint = 0;
    keys.iter().map(|key| index.run(key.unwrap_or(TermId::MAX), &mut hint)).collect()
}

impl IndexJoin {
    /// Binds a variable to each value of each row's key.
    pub fn values(index: Rc<ColumnIndex>, keys: &[Option<TermId>], variable: Variable) -> Self {
        let ranges = Ranges::new(0, runs(&index, keys));
        Self::Binding(index, ranges, Output::Value(variable))
    }

    /// Binds a variable to every key, for each of `rows` rows.
    pub fn keys(index: Rc<ColumnIndex>, rows: usize, variable: Variable) -> Self {
        let ranges = Ranges::new(0, vec![0..index.keys().len() as u32; rows]);
        Self::Binding(index, ranges, Output::Key(variable))
    }

    /// Binds two variables to every key with each of its values.
    pub fn pairs(index: Rc<ColumnIndex>, rows: usize, key: Variable, value: Variable) -> Self {
        let ranges = Ranges::new(0, vec![0..index.triple_count(); rows]);
        Self::Binding(index, ranges, Output::KeyAndValue(key, value))
    }

    /// Weighs each row by the number of its key's values.
    pub fn counts(index: &ColumnIndex, keys: &[Option<TermId>]) -> Self {
        let mut hint = 0;
        let count = |key: &Option<TermId>| index.run(key.unwrap_or(TermId::MAX), &mut hint).len() as u64;
        Self::weighing(keys.iter().map(count).collect())
    }

    /// Weighs each of `rows` rows by the number of all triples.
    pub fn total(index: &ColumnIndex, rows: usize) -> Self {
        Self::weighing(vec![index.triple_count().into(); rows])
    }

    /// Keeps the rows whose key has the row's value.
    pub fn contains(index: &ColumnIndex, keys: &[Option<TermId>], values: &[Option<TermId>]) -> Self {
        let holds = |(run, value): (Range<u32>, &Option<TermId>)| {
            let (values, value) = (index.values_in(run), value.unwrap_or(TermId::MAX));
            if values.len() <= 8 { values.contains(&value) } else { values.binary_search(&value).is_ok() }
        };
        let parents = selected(&runs(index, keys).into_iter().zip(values).map(holds).collect::<Vec<_>>());
        Self::Weighing(Some(Found { rows: Batch::new(parents.len()), parents }))
    }

    fn weighing(counts: Vec<u64>) -> Self {
        let parents = selected(&counts.iter().map(|&count| count > 0).collect::<Vec<_>>());
        let mut rows = Batch::new(parents.len());
        rows.scale(if parents.len() == counts.len() { counts } else { gather(&counts, &parents) });
        Self::Weighing(Some(Found { parents, rows }))
    }

    pub(super) fn next(&mut self, wanted: usize) -> Option<Found> {
        let (index, taken, output) = match self {
            Self::Weighing(found) => return found.take().filter(|found| !found.parents.is_empty()),
            Self::Binding(index, ranges, output) => (&**index, ranges.take(wanted)?, output),
        };
        let mut rows = Batch::new(taken.parents.len());
        match *output {
            Output::Key(variable) => {
                rows.set(variable, taken.column(index.keys()));
                rows.scale(match taken.consecutive() {
                    Some(positions) => index.run_lengths(positions).map(u64::from).collect(),
                    None => {
                        taken.positions.iter().map(|&position| index.run_at(position as usize).len() as u64).collect()
                    }
                });
            }
            Output::Value(variable) => rows.set(variable, taken.column(index.values())),
            Output::KeyAndValue(key, value) => {
                rows.set(key, index.keys_of(&taken.positions));
                rows.set(value, taken.column(index.values()));
            }
        }
        Some(Found { parents: taken.parents, rows })
    }
}
