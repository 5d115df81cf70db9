//! Evaluating an expression on a row.

use super::regex::RegexCache;
use super::{Comparison, Expression, Operator, Value};
use crate::Result;
use crate::features::{IS_FULL, require_full};
use crate::query::Context;
use crate::term::{Term, TermId, TermKind, TermRef};

/// The value of each variable, by its number.
type Row = [Option<TermId>];

/// An expression with its compiled patterns. `Ok(None)` is SPARQL's error, which concerns one row, and `Err` ends
/// the query.
pub struct Evaluator {
    pub expression: Expression,
    pub regexes: RegexCache,
}

/// Leaves with SPARQL's error if there is no value.
macro_rules! or_fail {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}

impl Evaluator {
    pub fn new(expression: Expression) -> Self {
        Self { expression, regexes: RegexCache::default() }
    }

    #[inline]
    pub fn holds(&self, row: &Row, context: &Context) -> Result<bool> {
        Ok(self.truth(&self.expression, row, context)? == Some(true))
    }

    #[inline]
    pub fn evaluate<'a>(&'a self, row: &Row, context: &'a Context) -> Result<Option<Value<'a>>> {
        self.value(&self.expression, row, context)
    }

    /// The value as an id of the query.
    #[inline]
    pub fn id(&self, row: &Row, context: &Context) -> Result<Option<TermId>> {
        match self.expression {
            Expression::Variable(variable) => Ok(row[variable.index()]),
            _ => self.evaluate(row, context)?.map(|mut value| context.id(value.term())).transpose(),
        }
    }

    fn truth(&self, expression: &Expression, row: &Row, context: &Context) -> Result<Option<bool>> {
        let (operator, arguments) = match expression {
            Expression::Bound(variable) => return Ok(Some(row[variable.index()].is_some())),
            Expression::Among(variable, ids) => {
                return Ok(row[variable.index()].map(|id| ids.binary_search(&id).is_ok()));
            }
            // The planner has replaced each of these with an operator.
            Expression::Exists(_) => return Ok(None),
            Expression::Call(operator, arguments) => (operator, &arguments[..]),
            _ if !IS_FULL => return require_full().map(|()| None),
            _ => return Ok(self.value(expression, row, context)?.and_then(Value::truth)),
        };
        let value = |argument| self.value(argument, row, context);
        Ok(match (operator, arguments) {
            (Operator::Not, [argument]) => self.truth(argument, row, context)?.map(|truth| !truth),
            (Operator::Or | Operator::And, _) => decide(
                matches!(operator, Operator::Or),
                arguments.iter().map(|argument| self.truth(argument, row, context)),
            )?,
            (Operator::Test(test), [argument]) => Some(test.passes(or_fail!(value(argument)?).term())),
            _ if !IS_FULL => require_full().map(|()| None)?,
            (
                Operator::Compare(Comparison::Equal) | Operator::SameTerm,
                [Expression::Variable(left), Expression::Variable(right)],
            ) => {
                let (left, right) = (or_fail!(row[left.index()]), or_fail!(row[right.index()]));
                let is_resource = |id: TermId| {
                    id.get() < TermId::FIRST_LOCAL && context.view().dictionary().kind(id) <= TermKind::Blank
                };
                if matches!(operator, Operator::SameTerm) || is_resource(left) {
                    return Ok(Some(left == right));
                }
                Value::of(left, context).equals(&mut Value::of(right, context))
            }
            (Operator::Compare(comparison), [left, right]) => {
                or_fail!(value(left)?).satisfies(*comparison, &mut or_fail!(value(right)?))
            }
            (Operator::SameTerm, [left, right]) => {
                Some(or_fail!(value(left)?).term() == or_fail!(value(right)?).term())
            }
            (Operator::In, [sought, list @ ..]) => {
                let mut sought = value(sought)?;
                decide(
                    true,
                    list.iter().map(|item| {
                        Ok(sought.as_mut().zip(value(item)?).and_then(|(sought, mut item)| sought.equals(&mut item)))
                    }),
                )?
            }
            _ => self.compute(operator, arguments, row, context)?.and_then(Value::truth),
        })
    }

    #[inline]
    fn value<'a>(&'a self, expression: &'a Expression, row: &Row, context: &'a Context) -> Result<Option<Value<'a>>> {
        match expression {
            Expression::Constant(term) => Ok(Some(Value::Borrowed(term.as_ref()))),
            Expression::Variable(variable) => Ok(row[variable.index()].map(|id| Value::of(id, context))),
            Expression::Call(
                operator @ (Operator::Arithmetic(_)
                | Operator::If
                | Operator::Coalesce
                | Operator::Function(_)
                | Operator::Namespace
                | Operator::LocalName),
                arguments,
            ) => self.compute(operator, arguments, row, context),
            _ => Ok(self.truth(expression, row, context)?.map(Value::Boolean)),
        }
    }

    fn compute<'a>(
        &'a self,
        operator: &Operator,
        arguments: &'a [Expression],
        row: &Row,
        context: &'a Context,
    ) -> Result<Option<Value<'a>>> {
        require_full()?;
        let value = |argument| self.value(argument, row, context);
        Ok(match (operator, arguments) {
            (Operator::Arithmetic(operator), [left, right]) => {
                or_fail!(value(left)?).apply(*operator, &or_fail!(value(right)?))?
            }
            (Operator::If, [condition, yes, no]) => {
                value(if or_fail!(self.truth(condition, row, context)?) { yes } else { no })?
            }
            (Operator::Coalesce, _) => arguments.iter().find_map(|argument| value(argument).transpose()).transpose()?,
            (Operator::Namespace | Operator::LocalName, [argument]) => match or_fail!(value(argument)?).term() {
                TermRef::Iri { namespace, .. } if matches!(operator, Operator::Namespace) => {
                    Some(Value::Owned(Term::iri(namespace)))
                }
                TermRef::Iri { local, .. } => Some(Value::string(local)),
                _ => None,
            },
            #[cfg(feature = "full")]
            (Operator::Function(function), _) => {
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    let mut value = or_fail!(value(argument)?);
                    if let Value::Borrowed(_) | Value::Owned(_) = value {
                        context.settings.guard.spend(value.term().parts().2.len() as u32 / 64)?;
                    }
                    values.push(value);
                }
                super::call::Call { context, regexes: &self.regexes }.apply(*function, &mut values)?
            }
            _ => None,
        })
    }
}

/// Gives `decisive` if any truth value is that, and otherwise fails if any has failed.
fn decide(decisive: bool, truths: impl Iterator<Item = Result<Option<bool>>>) -> Result<Option<bool>> {
    let mut outcome = Some(!decisive);
    for truth in truths {
        match truth? {
            Some(truth) if truth == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => outcome = None,
        }
    }
    Ok(outcome)
}
