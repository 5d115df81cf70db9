//! Arithmetic on columns of numbers, and comparing those and columns of dates and times.
//!
//! A column of numbers is a column of doubles, all of one kind. Integers and decimals are kept as their digits at a
//! common scale, which is exact below 2⁵³. A row that does not fit is NaN, and arithmetic carries that along.

use crate::query::expression::{Comparison, Function};
use crate::term::value::{Arithmetic, Numeric};
use crate::term::{Decoded, EXACT_LIMIT, MAX_SCALE, ValueKind};

const POWERS_OF_TEN: [f64; MAX_SCALE as usize + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

#[derive(Debug, Clone)]
pub struct Numbers {
    pub kind: NumberKind,
    pub values: Vec<f64>,
    /// If the numbers are approximate, how far each may be from the true value. Otherwise it is empty.
    pub(super) errors: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberKind {
    /// Digits, of which this many come after the point.
    Exact(Exact, u8),
    Float,
    Double,
    /// Decimals that come of a division, each as a double near it.
    Approximate,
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
            Self::Approximate | Self::Moment(_) => false,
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
    pub fn new(kind: NumberKind, values: Vec<f64>) -> Self {
        Self { kind, values, errors: Vec::new() }
    }

    /// The terms that are of the same family as the first number or moment among them.
    pub(super) fn of(terms: &[Decoded]) -> Option<Self> {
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
        Some(Self::new(kind, only_first()))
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
        Self::new(NumberKind::Exact(datatype, scale), terms.iter().map(digits).collect())
    }

    #[inline(always)]
    pub(super) fn map(mut self, kind: NumberKind, function: impl Fn(f64) -> f64) -> Self {
        self.values.iter_mut().for_each(|value| *value = function(*value));
        Self { kind, ..self }
    }

    #[inline(always)]
    fn zip(mut self, other: &Self, kind: NumberKind, function: impl Fn(f64, f64) -> f64) -> Self {
        self.values.iter_mut().zip(&other.values).for_each(|(own, &other)| *own = function(*own, other));
        Self { kind, ..self }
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
        use NumberKind::{Approximate, Double, Exact, Float, Moment};
        Some(match (self.kind, other.kind) {
            (Approximate | Moment(_), _) | (_, Approximate | Moment(_)) => return None,
            (Exact(_, left), Exact(_, right)) => (self.with_scale(right), other.with_scale(left)),
            (Double, _) | (_, Double) => (self.into_doubles(), other.into_doubles()),
            (Float, _) | (_, Float) => (self.into_floats(), other.into_floats()),
        })
    }

    pub(super) fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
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
        let is_decimal = |kind: NumberKind| matches!(kind, NumberKind::Exact(..) | NumberKind::Approximate);
        let is_approximate =
            operator == Arithmetic::Divide || [self.kind, other.kind].contains(&NumberKind::Approximate);
        if is_decimal(self.kind) && is_decimal(other.kind) && is_approximate {
            return Some(self.apply_approximately(operator, other));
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
            (NumberKind::Exact(left, scale), NumberKind::Exact(right, _)) => {
                result.map(NumberKind::Exact(wider(left, right), scale), exact)
            }
            (NumberKind::Float, _) => result.into_floats(),
            _ => result,
        })
    }

    /// `FLOOR`, `CEIL` or `ROUND`.
    pub(super) fn rounded(self, function: Function) -> Option<Self> {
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
            NumberKind::Approximate => (Exact::Decimal, self.clear_of_halves()),
            NumberKind::Moment(_) => return None,
        };
        let whole = Self { kind: NumberKind::Double, ..numbers }.rounded(function)?;
        Some(Self { kind: NumberKind::Exact(datatype, 0), ..whole })
    }

    /// Whether a relation holds, for each row where both are known.
    pub fn compare(self, comparison: Comparison, other: Self) -> Option<Vec<Option<bool>>> {
        use NumberKind::{Approximate, Double, Exact, Moment};
        let (left, right) = match (self.kind, other.kind) {
            (Moment(left), Moment(right)) if left == right => (self, other),
            (Approximate, Exact(..) | Double | Approximate) | (Exact(..) | Double, Approximate) => self.clear_of(other),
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
    pub(super) fn choose(conditions: &[Option<bool>], yes: Self, no: Self) -> Option<Self> {
        let kind = match (yes.kind, no.kind) {
            (NumberKind::Exact(left, own), NumberKind::Exact(right, others)) => {
                NumberKind::Exact(if left == right { left } else { Exact::Mixed }, own.max(others))
            }
            (left, right) => Some(left).filter(|_| left == right && left != NumberKind::Approximate)?,
        };
        let scale = if let NumberKind::Exact(_, scale) = kind { scale } else { 0 };
        let pairs = yes.with_scale(scale).values.into_iter().zip(no.with_scale(scale).values);
        let chosen =
            |(condition, (yes, no)): (&Option<bool>, _)| condition.map_or(f64::NAN, |is| if is { yes } else { no });
        Some(Self::new(kind, conditions.iter().zip(pairs).map(chosen).collect()))
    }
}
