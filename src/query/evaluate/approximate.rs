//! Decimals that come of a division, and so have too many digits to keep.
//!
//! Each is a double with a bound on its error. That is enough to compare or round nearly all of them. A row whose
//! result the error could change becomes NaN, and so goes to the row evaluator.

use super::{NumberKind, Numbers};
use crate::term::value::Arithmetic;

/// A bound on the relative error of one step, be it rounding to a double or cutting off a decimal quotient.
const STEP_ERROR: f64 = 1e-14;

impl Numbers {
    /// The doubles nearest to exact numbers, with their errors.
    fn into_approximate(self) -> Self {
        if self.kind == NumberKind::Approximate {
            return self;
        }
        let values = self.into_doubles().values;
        let errors = values.iter().map(|value| value.abs() * STEP_ERROR).collect();
        Self { kind: NumberKind::Approximate, values, errors }
    }

    pub(super) fn apply_approximately(self, operator: Arithmetic, other: Self) -> Self {
        let (mut left, right) = (self.into_approximate(), other.into_approximate());
        for row in 0..left.values.len() {
            let (a, a_error, b, b_error) = (left.values[row], left.errors[row], right.values[row], right.errors[row]);
            let (value, error) = match operator {
                Arithmetic::Add => (a + b, a_error + b_error),
                Arithmetic::Subtract => (a - b, a_error + b_error),
                Arithmetic::Multiply => (a * b, a.abs() * b_error + (b.abs() + b_error) * a_error),
                Arithmetic::Divide if b.abs() > 2.0 * b_error => {
                    (a / b, (a_error + (a / b).abs() * b_error) / (b.abs() - b_error))
                }
                // The divisor may be zero.
                Arithmetic::Divide => (f64::NAN, f64::NAN),
            };
            (left.values[row], left.errors[row]) = (value, error + value.abs() * STEP_ERROR + f64::MIN_POSITIVE);
        }
        left
    }

    /// Both as doubles, with NaN where they are too near each other to tell their order.
    pub(super) fn clear_of(self, other: Self) -> (Self, Self) {
        let (mut left, right) = (self.into_approximate(), other.into_approximate());
        for (row, value) in left.values.iter_mut().enumerate() {
            let is_clear = (*value - right.values[row]).abs() > left.errors[row] + right.errors[row];
            *value = if is_clear { *value } else { f64::NAN };
        }
        (left, right)
    }

    /// As doubles, with NaN where one may be a multiple of a half, at which rounding changes.
    pub(super) fn clear_of_halves(self) -> Self {
        let clear = |(&value, &error): (&f64, &f64)| {
            if (value - (value * 2.0).round_ties_even() / 2.0).abs() > error { value } else { f64::NAN }
        };
        Self::new(NumberKind::Double, self.values.iter().zip(&self.errors).map(clear).collect())
    }
}
