//! The released values of literals. These enums cannot gain variants for long numbers and more types of date, so
//! `Numeric` and `TypedValue` replace them.

use std::cmp::Ordering;

use oxsdatatypes::{Date, DateTime, Decimal};

use crate::term::value::{Arithmetic, Numeric, TypedValue, xsd_name};
use crate::term::{Term, TermRef};

#[doc(hidden)]
#[deprecated(note = "this is internal to the crate")]
#[derive(Debug, Clone, Copy)]
pub enum Number {
    Integer(i64),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
}

impl Number {
    fn narrowed(number: Numeric) -> Option<Self> {
        Some(match number {
            Numeric::Integer(value) => Self::Integer(value),
            Numeric::Float(value) => Self::Float(value),
            Numeric::Double(value) => Self::Double(value),
            _ => {
                let text = number.text();
                // This decimal has 18 places.
                let end = text.find('.').map_or(text.len(), |point| text.len().min(point + 19));
                Self::Decimal(text[..end].parse().ok()?)
            }
        })
    }

    fn widened(self) -> Numeric {
        match self {
            Self::Integer(value) => Numeric::Integer(value),
            Self::Decimal(value) => Numeric::Decimal(value.into()),
            Self::Float(value) => Numeric::Float(value),
            Self::Double(value) => Numeric::Double(value),
        }
    }

    pub fn parse(text: &str, name: &str) -> Option<Self> {
        Self::narrowed(Numeric::parse(text, name)?)
    }

    pub fn to_f64(self) -> f64 {
        self.widened().to_f64()
    }

    pub fn to_decimal(self) -> Option<Decimal> {
        if let Self::Decimal(value) = Self::narrowed(self.widened().cast("decimal")?)? { Some(value) } else { None }
    }

    pub fn to_integer(self) -> Option<i64> {
        if let Numeric::Integer(value) = self.widened().cast("integer")? { Some(value) } else { None }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        self.widened().compare(&other.widened())
    }

    pub fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
        let result = self.widened().apply(operator, &other.widened()).ok()?;
        Self::narrowed(result.filter(|result| !matches!(result, Numeric::BigInteger(_)))?)
    }

    pub fn map(self, exact: fn(Decimal) -> Option<Decimal>, inexact: fn(f64) -> f64) -> Option<Self> {
        Some(match self {
            Self::Integer(value) => Self::Integer(Self::Decimal(exact(value.into())?).to_integer()?),
            Self::Decimal(value) => Self::Decimal(exact(value)?),
            Self::Float(value) => Self::Float(inexact(value.into()) as f32),
            Self::Double(value) => Self::Double(inexact(value)),
        })
    }

    pub fn text(self) -> String {
        self.widened().text().into_owned()
    }

    pub fn to_term(self) -> Term {
        self.widened().to_term()
    }
}

#[doc(hidden)]
#[deprecated(note = "this is internal to the crate")]
#[derive(Debug, Clone, Copy)]
pub enum Meaning<'a> {
    Resource,
    String(&'a str),
    Tagged(&'a str, &'a str),
    Boolean(bool),
    Number(Number),
    DateTime(DateTime),
    Date(Date),
    Unknown,
}

impl<'a> Meaning<'a> {
    pub fn of(term: TermRef<'a>) -> Self {
        match term {
            TermRef::Iri { .. } | TermRef::Blank(_) => Self::Resource,
            TermRef::Tagged { text, language } => Self::Tagged(text, language),
            TermRef::Typed { text, datatype } => {
                xsd_name(datatype).and_then(|name| Self::typed(text, name)).unwrap_or(Self::Unknown)
            }
        }
    }

    pub fn typed(text: &'a str, name: &str) -> Option<Self> {
        match (TypedValue::parse(text, name)?, name) {
            (TypedValue::String(text), _) => Some(Self::String(text)),
            (TypedValue::Boolean(truth), _) => Some(Self::Boolean(truth)),
            (TypedValue::Number(number), _) => Number::narrowed(number).map(Self::Number),
            (_, "dateTime" | "dateTimeStamp") => text.parse().ok().map(Self::DateTime),
            (_, "date") => text.parse().ok().map(Self::Date),
            _ => None,
        }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => left.compare(right),
            (Self::String(left), Self::String(right)) => Some(left.cmp(right)),
            (Self::Boolean(left), Self::Boolean(right)) => Some(left.cmp(&right)),
            (Self::DateTime(left), Self::DateTime(right)) => left.partial_cmp(&right),
            (Self::Date(left), Self::Date(right)) => left.partial_cmp(&right),
            _ => None,
        }
    }
}
