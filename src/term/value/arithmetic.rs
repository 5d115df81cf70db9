//! The four operators on numbers, and rounding.
//!
//! Integers and decimals give exact results, except that a quotient is [cut off](super::decimal::quotient_scale).
//! `Ok(None)` is SPARQL's error, as for a division by zero. `Err` is a number too long to compute with.

use super::decimal::{Decimal, Numeral};
use super::{Numeric, big};
use crate::Result;

/// The four operators.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
}

impl Arithmetic {
    #[inline]
    fn on_doubles(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
        }
    }
}

impl Numeric {
    /// The result of an operator, in the wider of the two types. A quotient of integers is a decimal.
    #[inline]
    pub fn apply(&self, operator: Arithmetic, other: &Self) -> Result<Option<Self>> {
        match self.apply_short(operator, other) {
            Some(result) => Ok(Some(result)),
            None => self.apply_big(operator, other),
        }
    }

    /// The result, if it can be had without allocation.
    #[inline]
    fn apply_short(&self, operator: Arithmetic, other: &Self) -> Option<Self> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        match (self, operator, other) {
            (Self::Integer(left), Add, Self::Integer(right)) => left.checked_add(*right).map(Self::Integer),
            (Self::Integer(left), Subtract, Self::Integer(right)) => left.checked_sub(*right).map(Self::Integer),
            (Self::Integer(left), Multiply, Self::Integer(right)) => left.checked_mul(*right).map(Self::Integer),
            (Self::Double(_), ..) | (.., Self::Double(_)) => {
                Some(Self::Double(operator.on_doubles(self.to_f64(), other.to_f64())))
            }
            (Self::Float(_), ..) | (.., Self::Float(_)) => {
                let as_float = |number: &Self| f64::from(number.to_f64() as f32);
                Some(Self::Float(operator.on_doubles(as_float(self), as_float(other)) as f32))
            }
            _ => {
                let (left, right) = (self.as_short_decimal()?, other.as_short_decimal()?);
                Some(Self::Decimal(match operator {
                    Add => left.checked_add(right)?,
                    Subtract => left.checked_sub(right)?,
                    Multiply => left.checked_mul(right)?,
                    Divide => left.checked_div(right)?,
                }))
            }
        }
    }

    #[cold]
    fn apply_big(&self, operator: Arithmetic, other: &Self) -> Result<Option<Self>> {
        let texts = (self.text(), other.text());
        let Some((left, right)) = Numeral::parse(&texts.0).zip(Numeral::parse(&texts.1)) else { return Ok(None) };
        let is_integer = self.is_integer() && other.is_integer() && operator != Arithmetic::Divide;
        let name = if is_integer { "integer" } else { "decimal" };
        Ok(big::apply(left, operator, right)?.and_then(|text| Self::parse(&text, name)))
    }

    pub fn negated(&self) -> Result<Option<Self>> {
        self.apply(Arithmetic::Multiply, &Self::Integer(-1))
    }

    pub fn abs(&self) -> Result<Option<Self>> {
        if self.to_f64().is_sign_negative() { self.negated() } else { Ok(Some(self.clone())) }
    }

    pub fn floor(&self) -> Result<Option<Self>> {
        Ok(match self {
            Self::Integer(_) | Self::BigInteger(_) => Some(self.clone()),
            Self::Decimal(value) => Some(Self::Decimal(value.floor())),
            Self::Float(value) => Some(Self::Float(value.floor())),
            Self::Double(value) => Some(Self::Double(value.floor())),
            Self::BigDecimal(text) => match text.split_once('.') {
                Some((whole, _)) => {
                    let step_down = Self::Integer(whole.starts_with('-').into());
                    let whole = Self::parse(whole, "decimal");
                    return whole.map_or(Ok(None), |whole| whole.apply(Arithmetic::Subtract, &step_down));
                }
                None => Some(self.clone()),
            },
        })
    }

    pub fn ceil(&self) -> Result<Option<Self>> {
        let floor_of_negated = self.negated()?.map_or(Ok(None), |negated| negated.floor())?;
        floor_of_negated.map_or(Ok(None), |floor| floor.negated())
    }

    /// The nearest whole number, and the greater one of two that are equally near.
    pub fn round(&self) -> Result<Option<Self>> {
        let round = |value: f64| if value.fract() == -0.5 { value.ceil() } else { value.round() };
        match self {
            Self::Integer(_) | Self::BigInteger(_) => Ok(Some(self.clone())),
            Self::Float(value) => Ok(Some(Self::Float(round((*value).into()) as f32))),
            Self::Double(value) => Ok(Some(Self::Double(round(*value)))),
            Self::Decimal(_) | Self::BigDecimal(_) => {
                self.apply(Arithmetic::Add, &Self::Decimal(Decimal::HALF))?.map_or(Ok(None), |sum| sum.floor())
            }
        }
    }
}
