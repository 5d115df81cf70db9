//! XSD's numbers: reading, writing, converting and comparing them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use super::decimal::{Decimal, Numeral};
use crate::platform;
use crate::term::Term;
use crate::term::vocabulary::XSD;

/// A number of any XSD type. The types derived from `xsd:integer` count as that.
///
/// Integers and decimals are exact at any length. Only the two long variants allocate.
#[derive(Debug, Clone)]
pub(crate) enum Numeric {
    Integer(i64),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
    /// An integer beyond 64 bits, as its shortest lexical form.
    BigInteger(Rc<str>),
    /// A decimal beyond 38 digits, as its shortest lexical form.
    BigDecimal(Rc<str>),
}

/// The least and the greatest value of `xsd:integer` or a type derived from it, where it has them.
pub(super) fn integer_bounds(name: &str) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match name {
        "integer" => (None, None),
        "int" => signed(32),
        "long" => signed(64),
        "short" => signed(16),
        "byte" => signed(8),
        "nonNegativeInteger" => (Some(0), None),
        "positiveInteger" => (Some(1), None),
        "nonPositiveInteger" => (None, Some(0)),
        "negativeInteger" => (None, Some(-1)),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

impl Numeric {
    /// Reads a lexical form of the XSD datatype with this local name.
    #[inline]
    pub fn parse(text: &str, name: &str) -> Option<Self> {
        match name {
            "integer" => Self::parse_integer(text),
            "decimal" => Numeral::parse(text).map(Self::decimal),
            "double" => parse_double(text).map(Self::Double),
            "float" => parse_double(text).map(|value| Self::Float(value as f32)),
            _ => Self::parse_derived(text, name),
        }
    }

    #[inline]
    fn parse_integer(text: &str) -> Option<Self> {
        let big = || Numeral::parse(text).filter(|_| !text.contains('.')).map(|numeral| numeral.to_string().into());
        text.parse().ok().map(Self::Integer).or_else(|| big().map(Self::BigInteger))
    }

    fn parse_derived(text: &str, name: &str) -> Option<Self> {
        let (least, greatest) = integer_bounds(name)?;
        let number = Self::parse_integer(text)?;
        let value = text.parse().unwrap_or(if text.starts_with('-') { i128::MIN } else { i128::MAX });
        (least.is_none_or(|least| value >= least) && greatest.is_none_or(|greatest| value <= greatest))
            .then_some(number)
    }

    fn decimal(numeral: Numeral<'_>) -> Self {
        Decimal::from_numeral(numeral).map_or_else(|| Self::BigDecimal(numeral.to_string().into()), Self::Decimal)
    }

    /// The decimal with these digits, of which `scale` come after the point. That is at most 38.
    pub fn from_digits(digits: i64, scale: u8) -> Self {
        Self::Decimal(Decimal::from_digits(digits, scale))
    }

    /// The local name of its datatype.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Integer(_) | Self::BigInteger(_) => "integer",
            Self::Decimal(_) | Self::BigDecimal(_) => "decimal",
            Self::Float(_) => "float",
            Self::Double(_) => "double",
        }
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::BigInteger(_))
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(value) => *value as f64,
            Self::Decimal(value) => value.to_f64(),
            Self::Float(value) => (*value).into(),
            Self::Double(value) => *value,
            Self::BigInteger(text) | Self::BigDecimal(text) => parse_double(text).unwrap_or(f64::NAN),
        }
    }

    /// The same as a short decimal, if it is an integer or a decimal that fits one.
    #[inline]
    pub(super) fn as_short_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Integer(value) => Some((*value).into()),
            Self::Decimal(value) => Some(*value),
            _ => None,
        }
    }

    /// The cast to the numeric XSD datatype with this local name. A cast to an integer drops the fraction.
    pub fn cast(&self, name: &str) -> Option<Self> {
        match name {
            "double" => Some(Self::Double(self.to_f64())),
            "float" => Some(Self::Float(self.to_f64() as f32)),
            "decimal" => Self::parse(&self.text(), name),
            _ => Self::parse(self.text().split('.').next()?, name),
        }
    }

    /// Its effective boolean value: false for zero and for not-a-number.
    #[inline]
    pub fn truth(&self) -> bool {
        // A long decimal may be too small for a double, but it is never zero.
        matches!(self, Self::BigDecimal(_)) || self.to_f64().abs() > 0.0
    }

    /// The order that SPARQL's operators see, after promotion to the wider type. Not-a-number has none.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(right)),
            (Self::Double(_), _) | (_, Self::Double(_)) => self.to_f64().partial_cmp(&other.to_f64()),
            (Self::Float(_), _) | (_, Self::Float(_)) => (self.to_f64() as f32).partial_cmp(&(other.to_f64() as f32)),
            _ => match self.as_short_decimal().zip(other.as_short_decimal()) {
                Some((left, right)) => Some(left.compare(right)),
                None => Some(Numeral::parse(&self.text())?.compare(Numeral::parse(&other.text())?)),
            },
        }
    }

    /// The order for sorting two numbers that have the same nearest double.
    ///
    /// [`Self::compare`] will not do, as it finds a double equal to two decimals that differ from each other.
    /// Here a double stands for the shortest decimal that reads back as it.
    pub fn break_tie(&self, other: &Self) -> Ordering {
        let is_binary = |number: &Self| matches!(number, Self::Float(_) | Self::Double(_));
        if is_binary(self) == is_binary(other) {
            return self.compare(other).unwrap_or(Ordering::Equal);
        }
        if is_binary(other) {
            return other.break_tie(self).reverse();
        }
        match Self::Double(self.to_f64()).cast("decimal") {
            Some(decimal) => decimal.break_tie(other),
            // An infinity lies beyond every decimal.
            None => self.to_f64().total_cmp(&0.0),
        }
    }

    /// Its shortest lexical form without an exponent.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Float(_) | Self::Double(_) if self.to_f64().is_infinite() => {
                if self.to_f64() > 0.0 { "INF" } else { "-INF" }.into()
            }
            Self::Integer(value) => value.to_string().into(),
            Self::Decimal(value) => value.to_string().into(),
            Self::Float(value) => value.to_string().into(),
            Self::Double(value) => value.to_string().into(),
            Self::BigInteger(text) | Self::BigDecimal(text) => Cow::Borrowed(text),
        }
    }

    /// The cast to `xsd:string`, in which XPath gives an exponent to floats below a millionth or from a million up.
    pub fn cast_to_string(&self) -> Cow<'_, str> {
        let scientific = match *self {
            _ if !self.truth() || self.to_f64().is_infinite() => return self.text(),
            Self::Float(value) if !(1e-6..1e6).contains(&value.abs()) => format!("{value:E}"),
            Self::Double(value) if !(1e-6..1e6).contains(&value.abs()) => format!("{value:E}"),
            _ => return self.text(),
        };
        if scientific.contains('.') { scientific } else { scientific.replace('E', ".0E") }.into()
    }

    /// Its literal.
    pub fn to_term(&self) -> Term {
        Term::typed(&self.text(), &[XSD, self.type_name()].concat())
    }
}

/// Reads a lexical form of `xsd:double`.
pub(crate) fn parse_double(text: &str) -> Option<f64> {
    match text {
        _ if text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)) => platform::parse_number(text),
        "INF" | "+INF" => Some(f64::INFINITY),
        "-INF" => Some(f64::NEG_INFINITY),
        "NaN" => Some(f64::NAN),
        _ => None,
    }
}
