//! Values computed over a group.

use super::{AggregateFunction, Expression, OrderKey, Value};
use crate::Result;
use crate::query::Context;
use crate::term::value::{Arithmetic, Number};
use crate::term::{TermId, TermKind, append_text};

/// A function over the solutions of a group.
#[derive(Debug, Clone)]
pub struct Aggregate {
    /// The function.
    pub function: AggregateFunction,
    /// What it is applied to. Without, it counts solutions.
    pub argument: Option<Expression>,
    /// Whether each value counts once.
    pub distinct: bool,
}

/// What has been seen of one group.
#[derive(Debug, Clone)]
pub enum Accumulator {
    Count(u64),
    Total(Box<(Number, i64)>),
    Chosen(Option<OrderKey>),
    Joined(Option<String>),
    Failed,
}

impl Accumulator {
    pub fn new(function: &AggregateFunction) -> Self {
        match function {
            AggregateFunction::Count => Self::Count(0),
            AggregateFunction::Sum | AggregateFunction::Avg => Self::Total(Box::new((Number::Integer(0), 0))),
            AggregateFunction::Min | AggregateFunction::Max | AggregateFunction::Sample => Self::Chosen(None),
            AggregateFunction::GroupConcat { .. } => Self::Joined(None),
            AggregateFunction::Custom(_) => Self::Failed,
        }
    }

    /// Takes in one solution's value, or `None` if it has none.
    #[inline]
    pub fn add(&mut self, function: &AggregateFunction, id: Option<TermId>, context: &Context) -> Result<()> {
        match (&mut *self, id) {
            (Self::Count(count), Some(_)) => *count += 1,
            (Self::Chosen(chosen), Some(_)) => {
                let key = OrderKey::new(id, context);
                let is_better = |old: &OrderKey| match function {
                    AggregateFunction::Min => key.compare(old, context).is_lt(),
                    AggregateFunction::Max => key.compare(old, context).is_gt(),
                    _ => false,
                };
                if chosen.as_ref().is_none_or(is_better) {
                    *chosen = Some(key);
                }
            }
            (Self::Total(total), _) => {
                match id.and_then(|id| total.0.apply(Arithmetic::Add, Value::of(id, context).number()?)) {
                    Some(sum) => **total = (sum, total.1 + 1),
                    None => *self = Self::Failed,
                }
            }
            (Self::Joined(joined), Some(id)) => {
                let mut value = Value::of(id, context);
                if let (Some(joined), AggregateFunction::GroupConcat { separator }) = (joined.as_mut(), function) {
                    append_text(joined, separator.as_deref().unwrap_or(" "))?;
                }
                append_text(joined.get_or_insert_default(), &value.term().value())?;
                if value.term().kind() == TermKind::Blank {
                    *self = Self::Failed;
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn result(&self, function: &AggregateFunction, context: &Context) -> Result<Option<TermId>> {
        let value = match self {
            Self::Count(count) => i64::try_from(*count).ok().map(Value::integer),
            Self::Total(total) if *function == AggregateFunction::Avg && total.1 > 0 => {
                total.0.apply(Arithmetic::Divide, Number::Integer(total.1)).map(Value::Number)
            }
            Self::Total(total) => Some(Value::Number(total.0)),
            Self::Chosen(chosen) => return Ok(chosen.and_then(|key| key.id)),
            Self::Joined(joined) => Some(Value::string(joined.as_deref().unwrap_or_default())),
            Self::Failed => None,
        };
        value.map(|mut value| context.id(value.term())).transpose()
    }
}
