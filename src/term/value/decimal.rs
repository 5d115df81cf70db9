//! Decimals of up to 38 digits, which need no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::io::Write;

/// The most digits that always fit a coefficient, and the greatest scale.
const MAX_DIGITS: u32 = 38;

/// A quotient is cut off after this many decimal places, unless [`quotient_scale`] finds that it needs more.
const QUOTIENT_PLACES: u32 = 18;

const POWERS_OF_TEN: [i128; MAX_DIGITS as usize + 1] = {
    let mut powers = [1; MAX_DIGITS as usize + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The number `coefficient` × 10<sup>−`scale`</sup>. An operation whose result does not fit gives `None`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Decimal {
    coefficient: i128,
    scale: u32,
}

/// The digits of a decimal or an integer as written, without leading and trailing zeros.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numeral<'a> {
    pub is_negative: bool,
    pub whole: &'a str,
    pub fraction: &'a str,
}

impl<'a> Numeral<'a> {
    /// Reads the lexical form of `xsd:decimal`.
    pub fn parse(text: &'a str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return None;
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let is_zero = whole.is_empty() && fraction.is_empty();
        Some(Self { is_negative: text.starts_with('-') && !is_zero, whole, fraction })
    }

    pub fn digit_count(self) -> usize {
        self.whole.len() + self.fraction.len()
    }

    /// The order by value, for any number of digits.
    pub fn compare(self, other: Self) -> Ordering {
        let magnitude = |numeral: Self| (numeral.whole.len(), numeral.whole, numeral.fraction);
        match (self.is_negative, other.is_negative) {
            (false, false) => magnitude(self).cmp(&magnitude(other)),
            (true, true) => magnitude(other).cmp(&magnitude(self)),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }
}

impl fmt::Display for Numeral<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative { "-" } else { "" };
        let whole = if self.whole.is_empty() { "0" } else { self.whole };
        let point = if self.fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole}{point}{}", self.fraction)
    }
}

/// The decimal places of a quotient: 18, or as many as the dividend has, or enough for 16 significant digits.
///
/// An exponent is the power of ten of a number's first significant digit.
pub(super) fn quotient_scale(dividend_scale: u32, dividend_exponent: i32, divisor_exponent: i32) -> u32 {
    let for_significance = u32::try_from(16 + divisor_exponent - dividend_exponent).unwrap_or(0);
    QUOTIENT_PLACES.max(dividend_scale).max(for_significance)
}

impl From<i64> for Decimal {
    #[inline]
    fn from(value: i64) -> Self {
        Self { coefficient: value.into(), scale: 0 }
    }
}

impl From<oxsdatatypes::Decimal> for Decimal {
    /// The library's decimals, which its dates use for seconds, always have 18 places.
    fn from(value: oxsdatatypes::Decimal) -> Self {
        Self { coefficient: i128::from_be_bytes(value.to_be_bytes()), scale: 18 }
    }
}

impl Decimal {
    pub(super) const HALF: Self = Self { coefficient: 5, scale: 1 };

    pub(super) fn from_numeral(numeral: Numeral<'_>) -> Option<Self> {
        if numeral.digit_count() > MAX_DIGITS as usize {
            return None;
        }
        let digits = numeral.whole.bytes().chain(numeral.fraction.bytes());
        let magnitude = digits.fold(0, |value, digit| value * 10 + i128::from(digit - b'0'));
        let coefficient = if numeral.is_negative { -magnitude } else { magnitude };
        Some(Self { coefficient, scale: numeral.fraction.len() as u32 })
    }

    pub(super) fn from_digits(digits: i64, scale: u8) -> Self {
        Self { coefficient: digits.into(), scale: scale.into() }
    }

    /// Its digits and how many of them come after the point, if they fit.
    pub fn to_digits(self) -> Option<(i64, u8)> {
        self.coefficient.try_into().ok().zip(self.scale.try_into().ok())
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // Both are exact as doubles, so their quotient is rounded only once.
        if self.coefficient.unsigned_abs() < 1 << 53 && self.scale <= 18 {
            return self.coefficient as i64 as f64 / POWERS_OF_TEN[self.scale as usize] as i64 as f64;
        }
        let mut buffer = [b' '; 48];
        // The buffer has room for any coefficient and scale.
        _ = write!(&mut buffer[..], "{}e-{}", self.coefficient, self.scale);
        str::from_utf8(buffer.trim_ascii_end()).ok().and_then(super::parse_double).unwrap_or(f64::NAN)
    }

    /// The coefficient that the same number has at a scale that is no smaller.
    #[inline]
    fn coefficient_at(self, scale: u32) -> Option<i128> {
        match scale - self.scale {
            0 => Some(self.coefficient),
            shift => self.coefficient.checked_mul(*POWERS_OF_TEN.get(shift as usize)?),
        }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        // A coefficient that overflows at the common scale is further from zero than the other.
        match (self.coefficient_at(scale), other.coefficient_at(scale)) {
            (Some(left), Some(right)) => left.cmp(&right),
            (None, _) => self.coefficient.cmp(&0),
            (_, None) => 0.cmp(&other.coefficient),
        }
    }

    #[inline]
    pub(super) fn checked_add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        Some(Self { coefficient: self.coefficient_at(scale)?.checked_add(other.coefficient_at(scale)?)?, scale })
    }

    #[inline]
    pub(super) fn checked_sub(self, other: Self) -> Option<Self> {
        self.checked_add(Self { coefficient: other.coefficient.checked_neg()?, ..other })
    }

    #[inline]
    pub(super) fn checked_mul(self, other: Self) -> Option<Self> {
        let scale = Some(self.scale + other.scale).filter(|&scale| scale <= MAX_DIGITS)?;
        Some(Self { coefficient: self.coefficient.checked_mul(other.coefficient)?, scale })
    }

    pub(super) fn checked_div(self, other: Self) -> Option<Self> {
        let (dividend, divisor) = (self.without_trailing_zeros(), other.without_trailing_zeros());
        let scale = quotient_scale(dividend.scale, dividend.exponent(), divisor.exponent());
        let coefficient = dividend.coefficient_at(scale + divisor.scale)?.checked_div(divisor.coefficient)?;
        (scale <= MAX_DIGITS).then_some(Self { coefficient, scale })
    }

    /// The greatest whole number that is not greater.
    pub(super) fn floor(self) -> Self {
        Self { coefficient: self.coefficient.div_euclid(POWERS_OF_TEN[self.scale as usize]), scale: 0 }
    }

    /// The power of ten of the first significant digit.
    fn exponent(self) -> i32 {
        self.coefficient.unsigned_abs().checked_ilog10().unwrap_or(0) as i32 - self.scale as i32
    }

    fn without_trailing_zeros(mut self) -> Self {
        while self.scale > 0 && self.coefficient % 10 == 0 {
            self = Self { coefficient: self.coefficient / 10, scale: self.scale - 1 };
        }
        self
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_point(self.coefficient < 0, &self.coefficient.unsigned_abs().to_string(), self.scale))
    }
}

/// The shortest lexical form of a decimal, given the digits of its coefficient.
pub(super) fn with_point(is_negative: bool, digits: &str, scale: u32) -> String {
    let padded = "0".repeat((scale as usize).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = padded.split_at(padded.len() - scale as usize);
    Numeral { is_negative, whole, fraction: fraction.trim_end_matches('0') }.to_string()
}
