//! XSD's numbers, with their promotion and arithmetic.

use std::cmp::Ordering;

use oxsdatatypes::{Decimal, Double, Integer};

use crate::term::Term;
use crate::term::vocabulary::XSD;

/// A number. The types derived from `xsd:integer` count as that.
#[derive(Debug, Clone, Copy)]
pub enum Number {
    /// An `xsd:integer`.
    Integer(i64),
    /// An `xsd:decimal`, or an integer beyond 64 bits.
    Decimal(Decimal),
    /// An `xsd:float`.
    Float(f32),
    /// An `xsd:double`.
    Double(f64),
}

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

impl Number {
    /// Reads a text under an XSD datatype, by its local name.
    #[inline]
    pub fn parse(text: &str, name: &str) -> Option<Self> {
        let range = match name.as_bytes() {
            b"integer" => {
                return text
                    .parse()
                    .map(Self::Integer)
                    .ok()
                    .or_else(|| Self::parse(text, "decimal").filter(|_| !text.contains('.')));
            }
            b"decimal" => return text.parse().ok().map(Self::Decimal),
            b"double" => return parse_double(text).map(Self::Double),
            b"float" => return parse_double(text).map(|value| Self::Float(value as f32)),
            b"long" => i64::MIN..=i64::MAX,
            b"int" => i32::MIN.into()..=i32::MAX.into(),
            b"short" => -32768..=32767,
            b"byte" => -128..=127,
            b"nonNegativeInteger" | b"unsignedLong" => 0..=i64::MAX,
            b"positiveInteger" => 1..=i64::MAX,
            b"nonPositiveInteger" => i64::MIN..=0,
            b"negativeInteger" => i64::MIN..=-1,
            b"unsignedInt" => 0..=u32::MAX.into(),
            b"unsignedShort" => 0..=65535,
            b"unsignedByte" => 0..=255,
            _ => return None,
        };
        text.parse().ok().filter(|value| range.contains(value)).map(Self::Integer)
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Decimal(value) => Double::from(value).into(),
            Self::Float(value) => value.into(),
            Self::Double(value) => value,
        }
    }

    /// The same as a decimal, if it has one.
    pub fn to_decimal(self) -> Option<Decimal> {
        match self {
            Self::Integer(value) => Some(value.into()),
            Self::Decimal(value) => Some(value),
            Self::Float(_) | Self::Double(_) => {
                self.text().parse().ok().or_else(|| Double::from(self.to_f64()).try_into().ok())
            }
        }
    }

    /// The whole part.
    pub fn to_integer(self) -> Option<i64> {
        Integer::try_from(self.to_decimal()?).ok().map(i64::from)
    }

    /// Both numbers in the wider of their types.
    #[inline]
    fn promote(self, other: Self) -> (Self, Self) {
        match (self, other) {
            (Self::Double(_), _) | (_, Self::Double(_)) => (Self::Double(self.to_f64()), Self::Double(other.to_f64())),
            (Self::Float(_), _) | (_, Self::Float(_)) => {
                (Self::Float(self.to_f64() as f32), Self::Float(other.to_f64() as f32))
            }
            (Self::Integer(left), Self::Decimal(_)) => (Self::Decimal(left.into()), other),
            (Self::Decimal(_), Self::Integer(right)) => (self, Self::Decimal(right.into())),
            _ => (self, other),
        }
    }

    /// The order by value. Not-a-number has none.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match self.promote(other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(&right)),
            (Self::Decimal(left), Self::Decimal(right)) => Some(left.cmp(&right)),
            (left, right) => left.to_f64().partial_cmp(&right.to_f64()),
        }
    }

    /// The result of an operator, or `None` on overflow or an exact division by zero.
    pub fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        let inexact = |left: f64, right: f64| match operator {
            Add => left + right,
            Subtract => left - right,
            Multiply => left * right,
            Divide => left / right,
        };
        match (self.promote(other), operator) {
            ((Self::Integer(left), Self::Integer(right)), Add) => left.checked_add(right).map(Self::Integer),
            ((Self::Integer(left), Self::Integer(right)), Subtract) => left.checked_sub(right).map(Self::Integer),
            ((Self::Integer(left), Self::Integer(right)), Multiply) => left.checked_mul(right).map(Self::Integer),
            ((Self::Float(left), Self::Float(right)), _) => {
                Some(Self::Float(inexact(left.into(), right.into()) as f32))
            }
            ((Self::Double(left), Self::Double(right)), _) => Some(Self::Double(inexact(left, right))),
            (_, Add) => self.to_decimal()?.checked_add(other.to_decimal()?).map(Self::Decimal),
            (_, Subtract) => self.to_decimal()?.checked_sub(other.to_decimal()?).map(Self::Decimal),
            // The library's decimals give up where the exact result has more than 18 places.
            (_, Multiply | Divide) => {
                let (left, right) = (self.to_decimal()?, other.to_decimal()?);
                let exact = if operator == Multiply { left.checked_mul(right) } else { left.checked_div(right) };
                exact
                    .or_else(|| Double::from(inexact(self.to_f64(), other.to_f64())).try_into().ok())
                    .map(Self::Decimal)
            }
        }
    }

    /// Applies a function that keeps the type, such as rounding.
    pub fn map(self, exact: fn(Decimal) -> Option<Decimal>, inexact: fn(f64) -> f64) -> Option<Self> {
        Some(match self {
            Self::Integer(value) => Self::Integer(Self::Decimal(exact(value.into())?).to_integer()?),
            Self::Decimal(value) => Self::Decimal(exact(value)?),
            Self::Float(value) => Self::Float(inexact(value.into()) as f32),
            Self::Double(value) => Self::Double(inexact(value)),
        })
    }

    /// Its lexical form.
    pub fn text(self) -> String {
        match self {
            Self::Integer(value) => value.to_string(),
            Self::Decimal(value) => value.to_string(),
            Self::Float(value) => without_exponent(ryu_js::Buffer::new().format(value), value.is_sign_negative()),
            Self::Double(value) => without_exponent(ryu_js::Buffer::new().format(value), value.is_sign_negative()),
        }
    }

    /// Its literal.
    pub fn to_term(self) -> Term {
        let name = match self {
            Self::Integer(_) => "integer",
            Self::Decimal(_) => "decimal",
            Self::Float(_) => "float",
            Self::Double(_) => "double",
        };
        Term::typed(&self.text(), &[XSD, name].concat())
    }
}

fn parse_double(text: &str) -> Option<f64> {
    let is_numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    if is_numeral || matches!(text, "INF" | "+INF" | "-INF" | "NaN") { text.parse().ok() } else { None }
}

/// XSD's form of a number as JavaScript writes it. The standard library's formatter would be a second one in the download.
fn without_exponent(written: &str, is_negative: bool) -> String {
    let (sign, magnitude) = (if is_negative { "-" } else { "" }, written.trim_start_matches('-'));
    let (mantissa, exponent) = match magnitude.split_once('e') {
        None if magnitude == "NaN" => return magnitude.into(),
        None => return [sign, if magnitude == "Infinity" { "INF" } else { magnitude }].concat(),
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i64>().unwrap_or(0)),
    };
    let (first, rest) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if exponent < 0 {
        [sign, "0.", &"0".repeat((-exponent - 1) as usize), first, rest].concat()
    } else {
        [sign, first, rest, &"0".repeat((exponent as usize).saturating_sub(rest.len()))].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::Number;

    #[test]
    fn floats_are_written_in_full_with_the_fewest_digits() {
        let special = [f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0, -0.0];
        assert_eq!(special.map(|value| Number::Double(value).text()), ["NaN", "NaN", "INF", "-INF", "0", "-0"]);
        for exponent in -325..300 {
            for mantissa in ["1", "-1.5", "1.234567", "-9.87654321012345"] {
                let text = format!("{mantissa}e{exponent}");
                let (double, float) = (text.parse::<f64>().unwrap(), text.parse::<f32>().unwrap());
                assert_eq!(Number::Double(double).text(), double.to_string());
                assert_eq!(Number::Float(float).text(), float.to_string().replace("inf", "INF"));
            }
        }
    }
}
