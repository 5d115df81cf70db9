//! Computing one aggregate for all groups, a batch at a time.

use std::ops::Range;

use super::concatenation::Concatenation;
use super::too_many;
use super::total::Total;
use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{Batch, Column, gather, selected};
use crate::query::evaluate::{BatchEvaluator, Exact, NumberIds, NumberKind, Numbers};
use crate::query::expression::{AggregateFunction, OrderKey};
use crate::query::row_set::RowSet;
use crate::term::EXACT_LIMIT;
use crate::term::value::Numeric;

pub struct Aggregator {
    /// Gets the result.
    pub variable: Variable,
    function: AggregateFunction,
    /// Without an argument, solutions are counted.
    argument: Option<BatchEvaluator>,
    /// For a distinct aggregate, the variables that tell one group's value from all others, and the rows met so far.
    distinct: Option<(Vec<Variable>, RowSet)>,
    state: State,
    number_ids: NumberIds,
}

/// What has been seen, by group.
enum State {
    Counts(Vec<u64>),
    Totals(Vec<Total>),
    Extremes(Vec<Extreme>),
    Samples(Column),
    Texts(Concatenation),
}

/// The least or greatest value so far.
#[derive(Clone, Copy)]
struct Extreme {
    best: Option<OrderKey>,
    /// The best number so far, negated when the least is sought. No worse number needs to be looked at.
    bound: f64,
}

fn grow<T: Clone>(states: &mut Vec<T>, len: usize, initial: T) -> Result<()> {
    states.try_reserve(len - states.len())?;
    if len / 1024 > states.len() / 1024 {
        memory::ensure_headroom()?;
    }
    states.resize(len, initial);
    Ok(())
}

impl Aggregator {
    pub fn new(
        variable: Variable,
        function: AggregateFunction,
        argument: Option<BatchEvaluator>,
        distinct_on: Option<Vec<Variable>>,
    ) -> Self {
        let distinct = distinct_on.map(|variables| (variables, RowSet::default()));
        Self {
            variable,
            function,
            argument,
            distinct,
            state: State::Counts(Vec::new()),
            number_ids: NumberIds::default(),
        }
    }

    /// Starts anew, with some groups that are still empty.
    pub(super) fn start(&mut self, groups: usize) -> Result<()> {
        if let Some((variables, seen)) = &mut self.distinct {
            *seen = RowSet::new(variables.len());
        }
        self.state = match self.function {
            AggregateFunction::Count => State::Counts(Vec::new()),
            AggregateFunction::Sum | AggregateFunction::Avg => State::Totals(Vec::new()),
            AggregateFunction::Min | AggregateFunction::Max => State::Extremes(Vec::new()),
            AggregateFunction::Sample => State::Samples(Vec::new()),
            AggregateFunction::GroupConcat { .. } => State::Texts(Concatenation::default()),
        };
        self.grow(groups)
    }

    fn grow(&mut self, groups: usize) -> Result<()> {
        match &mut self.state {
            State::Counts(counts) => grow(counts, groups, 0),
            State::Totals(totals) => grow(totals, groups, Total::default()),
            State::Extremes(extremes) => grow(extremes, groups, Extreme { best: None, bound: f64::NEG_INFINITY }),
            State::Samples(samples) => grow(samples, groups, None),
            State::Texts(texts) => {
                texts.group_count = groups;
                Ok(())
            }
        }
    }

    /// Takes in a batch, given the group of each row and the number of groups so far.
    pub(super) fn add(&mut self, batch: &Batch, groups: &[u32], group_count: usize, context: &Context) -> Result<()> {
        self.grow(group_count)?;
        let Some((variables, seen)) = &mut self.distinct else { return self.add_rows(batch, groups, context) };
        let rows = selected(&seen.insert_new(batch, variables)?);
        let mut new = batch.gather(&rows);
        new.set_weights(None);
        if new.is_empty() { Ok(()) } else { self.add_rows(&new, &gather(groups, &rows), context) }
    }

    fn add_rows(&mut self, batch: &Batch, groups: &[u32], context: &Context) -> Result<()> {
        let Some(argument) = &mut self.argument else {
            if let State::Counts(counts) = &mut self.state {
                batch.add_weights(groups, counts);
            }
            return Ok(());
        };
        match &mut self.state {
            State::Totals(totals) => return Total::add_all(totals, argument, batch, groups, context),
            State::Extremes(extremes) => {
                return add_extremes(
                    extremes,
                    self.function == AggregateFunction::Max,
                    argument,
                    batch,
                    groups,
                    context,
                );
            }
            _ => {}
        }
        let mut values = Batch::of_column(self.variable, argument.ids(batch, context)?);
        values.set_weights(batch.weights().map(<[u64]>::to_vec));
        let bound = selected(&values.values(self.variable).iter().map(Option::is_some).collect::<Vec<_>>());
        let (values, groups) = (values.gather(&bound), gather(groups, &bound));
        match &mut self.state {
            State::Counts(counts) => values.add_weights(&groups, counts),
            State::Samples(samples) => {
                for (&group, &value) in groups.iter().zip(&*values.values(self.variable)) {
                    samples[group as usize] = samples[group as usize].or(value);
                }
            }
            State::Texts(texts) => texts.add(&values, &groups)?,
            State::Totals(_) | State::Extremes(_) => {}
        }
        Ok(())
    }

    /// The results of a range of groups.
    pub(super) fn results(&mut self, groups: Range<usize>, context: &Context) -> Result<Column> {
        let number_id =
            |number: Option<Numeric>| number.map(|number| context.id(number.to_term().as_ref())).transpose();
        match &mut self.state {
            State::Counts(counts) => {
                let counts = &counts[groups];
                let exact = |&count: &u64| if (count as f64) < EXACT_LIMIT { count as f64 } else { f64::NAN };
                let kind = NumberKind::Exact(Exact::Integer, 0);
                let mut ids =
                    self.number_ids.of_all(&Numbers::new(kind, counts.iter().map(exact).collect()), context)?;
                for (id, &count) in ids.iter_mut().zip(counts).filter(|(id, _)| id.is_none()) {
                    *id = number_id(Some(Numeric::Integer(count.try_into().map_err(|_| too_many())?)))?;
                }
                Ok(ids)
            }
            State::Totals(totals) if self.function == AggregateFunction::Avg => {
                totals[groups].iter().map(|total| number_id(total.average()?)).collect()
            }
            State::Totals(totals) => totals[groups].iter().map(|total| number_id(total.sum()?)).collect(),
            State::Extremes(extremes) => Ok(extremes[groups].iter().map(|extreme| extreme.best?.id).collect()),
            State::Samples(samples) => Ok(samples[groups].to_vec()),
            State::Texts(texts) => {
                let AggregateFunction::GroupConcat { separator } = &self.function else { return Ok(Vec::new()) };
                texts.joined(self.variable, separator.as_deref().unwrap_or(" "), groups, context)
            }
        }
    }
}

fn add_extremes(
    extremes: &mut [Extreme],
    seeks_greatest: bool,
    argument: &mut BatchEvaluator,
    batch: &Batch,
    groups: &[u32],
    context: &Context,
) -> Result<()> {
    let mut may_be_best = vec![true; batch.len()];
    let numbers = argument.numbers(batch, context)?;
    if let Some(numbers) =
        numbers.filter(|numbers| !matches!(numbers.kind, NumberKind::Approximate | NumberKind::Moment(_)))
    {
        let (values, sign) = (numbers.into_doubles().values, if seeks_greatest { 1.0 } else { -1.0 });
        for (&group, value) in groups.iter().zip(&values) {
            let bound = &mut extremes[group as usize].bound;
            *bound = if value * sign > *bound { value * sign } else { *bound };
        }
        for ((&group, value), may_be_best) in groups.iter().zip(values).zip(&mut may_be_best) {
            *may_be_best = value.is_nan() || value * sign >= extremes[group as usize].bound;
        }
    }
    let rows = selected(&may_be_best);
    let ids = if rows.is_empty() { Vec::new() } else { argument.ids(&batch.gather(&rows), context)? };
    for (row, id) in rows.into_iter().zip(ids).filter(|(_, id)| id.is_some()) {
        let best = &mut extremes[groups[row as usize] as usize].best;
        if best.is_none_or(|best| best.id != id) {
            let key = OrderKey::new(id, context);
            let wanted = if seeks_greatest { std::cmp::Ordering::Greater } else { std::cmp::Ordering::Less };
            *best = best.filter(|best| key.compare(best, context) != wanted).or(Some(key));
        }
    }
    Ok(())
}
