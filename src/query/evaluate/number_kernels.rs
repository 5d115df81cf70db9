//! The kernels that give numbers.

use super::kernels::Kernels;
use super::texts::Text;
use super::{Exact, NumberKind, Numbers};
use crate::Result;
use crate::query::expression::{Expression, Function, Operator};
use crate::term::Decoded;

impl Kernels<'_> {
    /// The values of an expression as numbers or moments, or `None` if no kernel gives them.
    pub fn numbers(&self, expression: &Expression) -> Result<Option<Numbers>> {
        let (operator, arguments) = match expression {
            Expression::Constant(term) => {
                let repeated = |one: Numbers| Numbers { values: vec![one.values[0]; self.batch.len()], ..one };
                return Ok(Numbers::of(&[Decoded::of(term.as_ref())]).map(repeated));
            }
            Expression::Variable(variable) => {
                return Ok(Numbers::of(&self.context.decode(self.batch.column(*variable).unwrap_or_default())?));
            }
            Expression::Call(operator, arguments) => (operator, &arguments[..]),
            _ => return Ok(None),
        };
        let both = |left, right| -> Result<_> {
            let Some(left) = self.numbers(left)? else { return Ok(None) };
            Ok(self.numbers(right)?.map(|right| (left, right)))
        };
        Ok(match (operator, arguments) {
            (Operator::Arithmetic(operator), [left, right]) => {
                both(left, right)?.and_then(|(left, right)| left.apply(*operator, right))
            }
            (Operator::If, [condition, yes, no]) => match both(yes, no)? {
                Some((yes, no)) => Numbers::choose(&self.truths(condition)?, yes, no),
                None => None,
            },
            (Operator::Function(Function::StrLen), [argument]) => self.texts(argument)?.map(|texts| {
                let length = |text: &Option<Text<'_>>| text.map_or(f64::NAN, |text| text.char_count() as f64);
                Numbers::new(NumberKind::Exact(Exact::Integer, 0), texts.iter().map(length).collect())
            }),
            (Operator::Function(function @ (Function::Floor | Function::Ceil | Function::Round)), [argument]) => {
                self.numbers(argument)?.and_then(|numbers| numbers.rounded(*function))
            }
            (
                Operator::Function(function @ (Function::Abs | Function::UnaryMinus | Function::UnaryPlus)),
                [argument],
            ) => {
                let numbers = self.numbers(argument)?.filter(|numbers| !matches!(numbers.kind, NumberKind::Moment(_)));
                numbers.map(|numbers| match (function, numbers.kind) {
                    (Function::Abs, kind) => numbers.map(kind, f64::abs),
                    (Function::UnaryMinus, kind) => numbers.map(kind, |value| -value),
                    _ => numbers,
                })
            }
            _ => None,
        })
    }
}
