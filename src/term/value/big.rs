//! Arithmetic on integers and decimals of any length, for the few results that do not fit a machine word.

use num_bigint::{BigInt, Sign};

use super::Arithmetic;
use super::decimal::{Numeral, quotient_scale, with_point};
use crate::{Error, Result};

/// The most digits of an operand. One operation cannot be interrupted, and its time grows with their square.
const MAX_DIGITS: usize = 10_000;

/// The number `coefficient` × 10<sup>−`scale`</sup>.
struct BigDecimal {
    coefficient: BigInt,
    scale: u32,
    /// The power of ten of the first significant digit.
    exponent: i32,
}

impl BigDecimal {
    fn new(numeral: Numeral<'_>) -> Result<Self> {
        if numeral.digit_count() > MAX_DIGITS {
            return Err(Error::limit("A number has more than 10,000 digits, which is too many for arithmetic"));
        }
        let digits = [numeral.whole, numeral.fraction].concat();
        let magnitude: BigInt = digits.parse().unwrap_or_default();
        let scale = numeral.fraction.len() as u32;
        let exponent = digits.trim_start_matches('0').len() as i32 - 1 - scale as i32;
        Ok(Self { coefficient: if numeral.is_negative { -magnitude } else { magnitude }, scale, exponent })
    }

    /// The coefficient that the same number has at a scale that is no smaller.
    fn coefficient_at(&self, scale: u32) -> BigInt {
        &self.coefficient * BigInt::from(10).pow(scale - self.scale)
    }
}

/// The lexical form of the result, or `None` for a division by zero.
pub(super) fn apply(left: Numeral<'_>, operator: Arithmetic, right: Numeral<'_>) -> Result<Option<String>> {
    let (left, right) = (BigDecimal::new(left)?, BigDecimal::new(right)?);
    let common = left.scale.max(right.scale);
    let (coefficient, scale) = match operator {
        Arithmetic::Add => (left.coefficient_at(common) + right.coefficient_at(common), common),
        Arithmetic::Subtract => (left.coefficient_at(common) - right.coefficient_at(common), common),
        Arithmetic::Multiply => (&left.coefficient * right.coefficient, left.scale + right.scale),
        Arithmetic::Divide if right.coefficient.sign() == Sign::NoSign => return Ok(None),
        Arithmetic::Divide => {
            let scale = quotient_scale(left.scale, left.exponent, right.exponent);
            (left.coefficient_at(scale + right.scale) / right.coefficient, scale)
        }
    };
    Ok(Some(with_point(coefficient.sign() == Sign::Minus, &coefficient.magnitude().to_str_radix(10), scale)))
}
