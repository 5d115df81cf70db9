//! The kernels for numbers, which also compare dates and times.
//!
//! A column of numbers is a column of doubles, all of one kind. Integers and decimals are kept as their digits at a
//! common scale, which is exact below 2⁵³. A row that does not fit is NaN, and arithmetic carries that along.

use super::kernels::Kernels;
use crate::Result;
use crate::query::expression::{Comparison, Expression, Function, Operator};
use crate::term::value::{Arithmetic, Numeric};
use crate::term::{Decoded, EXACT_LIMIT, MAX_SCALE, ValueKind};

/// A quotient is trusted only where it differs from another number by more than this share.
const QUOTIENT_MARGIN: f64 = 1e-12;

const POWERS_OF_TEN: [f64; MAX_SCALE as usize + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

#[derive(Debug, Clone)]
pub struct Numbers {
    pub kind: NumberKind,
    pub values: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberKind {
    /// Digits, of which this many come after the point.
    Exact(Exact, u8),
    Float,
    Double,
    /// A quotient of exact numbers, rounded to a double.
    Quotient,
    /// Dates or times of this kind, which can only be compared with one another.
    Moment(ValueKind),
}

/// The datatype of exact numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exact {
    Integer,
    Decimal,
    /// Each may be an integer or a decimal.
    Mixed,
}

impl NumberKind {
    /// Whether a value of this kind is all there is to know of a number, its datatype included.
    #[inline]
    pub fn is_complete(self, value: f64) -> bool {
        match self {
            Self::Exact(Exact::Mixed, scale) => value % POWERS_OF_TEN[usize::from(scale)] != 0.0 && !value.is_nan(),
            Self::Exact(..) | Self::Float | Self::Double => !value.is_nan(),
            Self::Quotient | Self::Moment(_) => false,
        }
    }

    /// The number that a [complete](Self::is_complete) value stands for.
    pub fn number(self, value: f64) -> Numeric {
        match self {
            Self::Exact(Exact::Integer, _) => Numeric::Integer(value as i64),
            Self::Exact(_, scale) => Numeric::from_digits(value as i64, scale),
            Self::Float => Numeric::Float(value as f32),
            _ => Numeric::Double(value),
        }
    }
}

/// The digits, or NaN if they may have been rounded.
#[inline(always)]
fn exact(digits: f64) -> f64 {
    if digits.abs() < EXACT_LIMIT { digits } else { f64::NAN }
}

impl Numbers {
    /// The terms that are of the same family as the first number or moment among them.
    fn of(terms: &[Decoded]) -> Option<Self> {
        use ValueKind as V;
        let is_candidate =
            |kind: &V| matches!(kind, V::Integer | V::Decimal(_) | V::Float | V::Double | V::Zoned(_) | V::Local(_));
        let first = terms.iter().map(|term| term.kind).find(is_candidate)?;
        let only_first = || terms.iter().map(|term| if term.kind == first { term.number } else { f64::NAN }).collect();
        let kind = match first {
            V::Integer | V::Decimal(_) => return Some(Self::exact(terms)),
            V::Float => NumberKind::Float,
            V::Double => NumberKind::Double,
            _ => NumberKind::Moment(first),
        };
        Some(Self { kind, values: only_first() })
    }

    /// The integers and decimals among some terms.
    fn exact(terms: &[Decoded]) -> Self {
        let (mut has_integers, mut decimal_scale) = (false, None);
        for term in terms {
            match term.kind {
                ValueKind::Integer => has_integers = true,
                ValueKind::Decimal(scale) => decimal_scale = decimal_scale.max(Some(scale)),
                _ => {}
            }
        }
        let (datatype, scale) = match decimal_scale {
            Some(scale) => (if has_integers { Exact::Mixed } else { Exact::Decimal }, scale),
            None => (Exact::Integer, 0),
        };
        let digits = |term: &Decoded| match term.kind {
            ValueKind::Integer => exact(term.number * POWERS_OF_TEN[usize::from(scale)]),
            ValueKind::Decimal(own) => exact(term.number * POWERS_OF_TEN[usize::from(scale - own)]),
            _ => f64::NAN,
        };
        Self { kind: NumberKind::Exact(datatype, scale), values: terms.iter().map(digits).collect() }
    }

    #[inline(always)]
    fn map(mut self, kind: NumberKind, function: impl Fn(f64) -> f64) -> Self {
        self.values.iter_mut().for_each(|value| *value = function(*value));
        Self { kind, values: self.values }
    }

    #[inline(always)]
    fn zip(mut self, other: &Self, kind: NumberKind, function: impl Fn(f64, f64) -> f64) -> Self {
        self.values.iter_mut().zip(&other.values).for_each(|(own, &other)| *own = function(*own, other));
        Self { kind, values: self.values }
    }

    /// The nearest doubles.
    pub fn into_doubles(self) -> Self {
        let NumberKind::Exact(_, scale) = self.kind else { return Self { kind: NumberKind::Double, ..self } };
        // Adding zero turns −0, which exact numbers do not have, into 0.
        let unit = POWERS_OF_TEN[usize::from(scale)];
        self.map(NumberKind::Double, |digits| digits / unit + 0.0)
    }

    fn into_floats(self) -> Self {
        self.into_doubles().map(NumberKind::Float, |value| f64::from(value as f32))
    }

    fn with_scale(self, scale: u8) -> Self {
        match self.kind {
            NumberKind::Exact(datatype, own) if own < scale => {
                let factor = POWERS_OF_TEN[usize::from(scale - own)];
                self.map(NumberKind::Exact(datatype, scale), |digits| exact(digits * factor))
            }
            _ => self,
        }
    }

    /// Two columns of numbers in the wider of their types, and at the same scale.
    fn promote(self, other: Self) -> Option<(Self, Self)> {
        use NumberKind::{Double, Exact, Float, Moment, Quotient};
        Some(match (self.kind, other.kind) {
            (Quotient | Moment(_), _) | (_, Quotient | Moment(_)) => return None,
            (Exact(_, left), Exact(_, right)) => (self.with_scale(right), other.with_scale(left)),
            (Double, _) | (_, Double) => (self.into_doubles(), other.into_doubles()),
            (Float, _) | (_, Float) => (self.into_floats(), other.into_floats()),
        })
    }

    fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
        let wider = |left: Exact, right: Exact| match (left, right) {
            (Exact::Integer, Exact::Integer) => Exact::Integer,
            (Exact::Decimal, _) | (_, Exact::Decimal) => Exact::Decimal,
            _ => Exact::Mixed,
        };
        if let (NumberKind::Exact(left, own), Arithmetic::Multiply, NumberKind::Exact(right, others)) =
            (self.kind, operator, other.kind)
        {
            let scale = Some(own + others).filter(|&scale| scale <= MAX_SCALE)?;
            return Some(self.zip(&other, NumberKind::Exact(wider(left, right), scale), |a, b| exact(a * b)));
        }
        let (left, right) = self.promote(other)?;
        let kind = left.kind;
        let result = match operator {
            Arithmetic::Add => left.zip(&right, kind, |a, b| a + b),
            Arithmetic::Subtract => left.zip(&right, kind, |a, b| a - b),
            Arithmetic::Multiply => left.zip(&right, kind, |a, b| a * b),
            Arithmetic::Divide => left.zip(&right, kind, |a, b| a / b),
        };
        Some(match (kind, right.kind) {
            // The check also catches a division by zero.
            (NumberKind::Exact(..), _) if operator == Arithmetic::Divide => result.map(NumberKind::Quotient, exact),
            (NumberKind::Exact(left, scale), NumberKind::Exact(right, _)) => {
                result.map(NumberKind::Exact(wider(left, right), scale), exact)
            }
            (NumberKind::Float, _) => result.into_floats(),
            _ => result,
        })
    }

    /// `FLOOR`, `CEIL` or `ROUND`.
    fn rounded(self, function: Function) -> Option<Self> {
        let kind = self.kind;
        let (datatype, numbers) = match kind {
            NumberKind::Float | NumberKind::Double => {
                return match function {
                    Function::Floor => Some(self.map(kind, f64::floor)),
                    // XPath's zeros keep the sign of the argument, and its halves go up.
                    _ => Some(self.map(kind, |value| match function {
                        Function::Round if value - value.floor() < 0.5 => value.floor(),
                        _ => value.ceil(),
                    })),
                };
            }
            NumberKind::Exact(_, 0) => return Some(self),
            // With at most 15 digits, a decimal and its nearest double round alike.
            NumberKind::Exact(datatype, _) => {
                (datatype, self.map(kind, |digits| if digits.abs() < 1e15 { digits } else { f64::NAN }).into_doubles())
            }
            NumberKind::Quotient => {
                let is_clear = |value: f64| (value * 2.0 - (value * 2.0).round()).abs() > value.abs() * QUOTIENT_MARGIN;
                (Exact::Decimal, self.map(kind, |value| if is_clear(value) { value } else { f64::NAN }))
            }
            NumberKind::Moment(_) => return None,
        };
        let whole = Self { kind: NumberKind::Double, ..numbers }.rounded(function)?;
        Some(Self { kind: NumberKind::Exact(datatype, 0), ..whole })
    }

    /// Whether a relation holds, for each row where both are known.
    pub fn compare(self, comparison: Comparison, other: Self) -> Option<Vec<Option<bool>>> {
        use NumberKind::{Double, Exact, Moment, Quotient};
        let (left, right) = match (self.kind, other.kind) {
            (Moment(left), Moment(right)) if left == right => (self, other),
            (Quotient, Exact(..) | Double | Quotient) | (Exact(..) | Double, Quotient) => {
                let right = other.into_doubles();
                let unless_near = |a: f64, b: f64| if (a - b).abs() > a.abs() * QUOTIENT_MARGIN { a } else { f64::NAN };
                (self.into_doubles().zip(&right, Double, unless_near), right)
            }
            _ => self.promote(other)?,
        };
        let [if_less, if_equal, if_greater] =
            [std::cmp::Ordering::Less, std::cmp::Ordering::Equal, std::cmp::Ordering::Greater]
                .map(|order| comparison.admits(order));
        let truth = |(&a, &b): (&f64, &f64)| {
            let holds = (a < b) & if_less | (a == b) & if_equal | (a > b) & if_greater;
            (!a.is_nan() & !b.is_nan()).then_some(holds)
        };
        Some(left.values.iter().zip(&right.values).map(truth).collect())
    }

    /// `IF`, where both branches are of one family.
    fn choose(conditions: &[Option<bool>], yes: Self, no: Self) -> Option<Self> {
        let kind = match (yes.kind, no.kind) {
            (NumberKind::Exact(left, own), NumberKind::Exact(right, others)) => {
                NumberKind::Exact(if left == right { left } else { Exact::Mixed }, own.max(others))
            }
            (left, right) => Some(left).filter(|_| left == right)?,
        };
        let scale = if let NumberKind::Exact(_, scale) = kind { scale } else { 0 };
        let pairs = yes.with_scale(scale).values.into_iter().zip(no.with_scale(scale).values);
        let chosen =
            |(condition, (yes, no)): (&Option<bool>, _)| condition.map_or(f64::NAN, |is| if is { yes } else { no });
        Some(Self { kind, values: conditions.iter().zip(pairs).map(chosen).collect() })
    }
}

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
                let length =
                    |text: &Option<super::texts::Text<'_>>| text.map_or(f64::NAN, |text| text.char_count() as f64);
                Numbers { kind: NumberKind::Exact(Exact::Integer, 0), values: texts.iter().map(length).collect() }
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
