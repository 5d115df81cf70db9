//! The running sum of a group.

use super::too_many;
use crate::Result;
use crate::query::Context;
use crate::query::batch::{Batch, selected};
use crate::query::evaluate::{BatchEvaluator, Exact, NumberKind, Numbers};
use crate::query::expression::Value;
use crate::term::EXACT_LIMIT;
use crate::term::value::{Arithmetic, Numeric};

/// A sum in two parts. Numbers of one kind are added as a kernel gives them, and all else the slow way.
#[derive(Debug, Clone)]
pub struct Total {
    kind: NumberKind,
    recent: f64,
    /// The rest of the sum, or `None` once a value has been no number.
    settled: Option<Numeric>,
    count: u64,
}

impl Default for Total {
    fn default() -> Self {
        Self { kind: NumberKind::Exact(Exact::Integer, 0), recent: 0.0, settled: Some(Numeric::Integer(0)), count: 0 }
    }
}

fn integer(count: u64) -> Result<Numeric> {
    count.try_into().map(Numeric::Integer).map_err(|_| too_many())
}

impl Total {
    /// Adds the argument's value in each row to the total of the row's group.
    pub fn add_all(
        totals: &mut [Self],
        argument: &mut BatchEvaluator,
        batch: &Batch,
        groups: &[u32],
        context: &Context,
    ) -> Result<()> {
        let mut is_left = vec![true; batch.len()];
        if let Some(Numbers { kind, values, .. }) = argument.numbers(batch, context)? {
            for (row, (value, &group)) in values.into_iter().zip(groups).enumerate() {
                is_left[row] =
                    !(kind.is_complete(value) && totals[group as usize].add_quickly(kind, value, batch.weight(row))?);
            }
        }
        let rows = selected(&is_left);
        if rows.is_empty() {
            return Ok(());
        }
        for (&row, id) in rows.iter().zip(argument.ids(&batch.gather(&rows), context)?) {
            let number = id.and_then(|id| Value::of(id, context).number());
            totals[groups[row as usize] as usize].add(number, batch.weight(row as usize))?;
        }
        Ok(())
    }

    /// Returns false if the sum would lose digits.
    #[inline(always)]
    fn add_quickly(&mut self, kind: NumberKind, value: f64, weight: u64) -> Result<bool> {
        if kind != self.kind {
            self.settle(kind)?;
        }
        let addend = value * weight as f64;
        self.recent = match kind {
            NumberKind::Exact(..) if addend.abs() + self.recent.abs() >= EXACT_LIMIT => {
                return self.settle(kind).map(|()| false);
            }
            NumberKind::Float => f64::from((self.recent + addend) as f32),
            _ => self.recent + addend,
        };
        self.count = self.count.saturating_add(weight);
        Ok(true)
    }

    #[cold]
    fn settle(&mut self, next_kind: NumberKind) -> Result<()> {
        (self.settled, self.kind, self.recent) = (self.sum()?, next_kind, 0.0);
        Ok(())
    }

    fn add(&mut self, number: Option<Numeric>, weight: u64) -> Result<()> {
        let addend = match number {
            Some(number) if weight > 1 => number.apply(Arithmetic::Multiply, &integer(weight)?)?,
            _ => number,
        };
        self.settled = match self.settled.as_ref().zip(addend) {
            Some((settled, addend)) => settled.apply(Arithmetic::Add, &addend)?,
            None => None,
        };
        self.count = self.count.saturating_add(weight);
        Ok(())
    }

    pub fn sum(&self) -> Result<Option<Numeric>> {
        self.settled.as_ref().map_or(Ok(None), |settled| settled.apply(Arithmetic::Add, &self.kind.number(self.recent)))
    }

    pub fn average(&self) -> Result<Option<Numeric>> {
        match self.sum()? {
            Some(sum) if self.count > 0 => sum.apply(Arithmetic::Divide, &integer(self.count)?),
            sum => Ok(sum),
        }
    }
}
