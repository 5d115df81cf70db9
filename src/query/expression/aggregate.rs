//! Values computed over a group.

use super::{Expression, OrderKey, Value};
use crate::Result;
use crate::query::Context;
use crate::term::value::{Arithmetic, Numeric};
use crate::term::{TermId, append_text};

/// SPARQL's set functions.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AggregateFunction {
    /// `COUNT`
    Count,
    /// `SUM`
    Sum,
    /// `AVG`
    Avg,
    /// `MIN`
    Min,
    /// `MAX`
    Max,
    /// `SAMPLE`
    Sample,
    /// `GROUP_CONCAT`
    GroupConcat {
        /// What goes between the values. It is a space unless given.
        separator: Option<String>,
    },
}

impl std::fmt::Display for AggregateFunction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Count => "COUNT",
            Self::Sum => "SUM",
            Self::Avg => "AVG",
            Self::Min => "MIN",
            Self::Max => "MAX",
            Self::Sample => "SAMPLE",
            Self::GroupConcat { .. } => "GROUP_CONCAT",
        })
    }
}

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

/// The running result of an aggregate for one group.
#[derive(Debug, Clone)]
pub enum Accumulator {
    Count(u64),
    Total(Box<(Numeric, i64)>),
    Chosen(Option<OrderKey>),
    Joined(Option<String>),
    Failed,
}

impl Accumulator {
    pub fn new(function: &AggregateFunction) -> Self {
        match function {
            AggregateFunction::Count => Self::Count(0),
            AggregateFunction::Sum | AggregateFunction::Avg => Self::Total(Box::new((Numeric::Integer(0), 0))),
            AggregateFunction::Min | AggregateFunction::Max | AggregateFunction::Sample => Self::Chosen(None),
            AggregateFunction::GroupConcat { .. } => Self::Joined(None),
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
                let number = id.and_then(|id| Value::of(id, context).number());
                match number.map_or(Ok(None), |number| total.0.apply(Arithmetic::Add, &number))? {
                    Some(sum) => **total = (sum, total.1 + 1),
                    None => *self = Self::Failed,
                }
            }
            (Self::Joined(joined), Some(id)) => {
                let Some(mut text) = Value::of(id, context).str() else {
                    *self = Self::Failed;
                    return Ok(());
                };
                if let (Some(joined), AggregateFunction::GroupConcat { separator }) = (joined.as_mut(), function) {
                    append_text(joined, separator.as_deref().unwrap_or(" "))?;
                }
                append_text(joined.get_or_insert_default(), &text.term().value())?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn result(&self, function: &AggregateFunction, context: &Context) -> Result<Option<TermId>> {
        let value = match self {
            Self::Count(count) => i64::try_from(*count).ok().map(Value::integer),
            Self::Total(total) if *function == AggregateFunction::Avg && total.1 > 0 => {
                total.0.apply(Arithmetic::Divide, &Numeric::Integer(total.1))?.map(Value::Number)
            }
            Self::Total(total) => Some(Value::Number(total.0.clone())),
            Self::Chosen(chosen) => return Ok(chosen.and_then(|key| key.id)),
            Self::Joined(joined) => Some(Value::string(joined.as_deref().unwrap_or_default())),
            Self::Failed => None,
        };
        value.map(|mut value| context.id(value.term())).transpose()
    }
}
