//! The values that literals denote.

mod number;

use std::cmp::Ordering;

pub use number::{Arithmetic, Number};
use oxsdatatypes::{Date, DateTime};

use super::TermRef;
use super::vocabulary::XSD;
use crate::compact::same_text;

/// What a term means to an operator.
#[derive(Debug, Clone, Copy)]
pub enum Meaning<'a> {
    /// An IRI or a blank node.
    Resource,
    /// Plain text.
    String(&'a str),
    /// Text and its language.
    Tagged(&'a str, &'a str),
    /// A truth value.
    Boolean(bool),
    /// A number of any XSD type.
    Number(Number),
    /// An `xsd:dateTime`.
    DateTime(DateTime),
    /// An `xsd:date`.
    Date(Date),
    /// A literal of another type, or one that is not a value of its type.
    Unknown,
}

/// The local name of an XSD datatype.
#[inline]
pub fn xsd_name(datatype: &str) -> Option<&str> {
    datatype.split_at_checked(XSD.len()).filter(|parts| same_text(parts.0, XSD)).map(|parts| parts.1)
}

impl<'a> Meaning<'a> {
    /// The meaning of a term.
    #[inline]
    pub fn of(term: TermRef<'a>) -> Self {
        match term {
            TermRef::Iri { .. } | TermRef::Blank(_) => Self::Resource,
            TermRef::Tagged { text, language } => Self::Tagged(text, language),
            TermRef::Typed { text, datatype } => {
                xsd_name(datatype).and_then(|name| Self::typed(text, name)).unwrap_or(Self::Unknown)
            }
        }
    }

    /// The value of a text under an XSD datatype, by its local name.
    pub fn typed(text: &'a str, name: &str) -> Option<Self> {
        Some(match name.as_bytes() {
            b"string" => Self::String(text),
            b"boolean" => {
                Self::Boolean(matches!(text, "true" | "1") || matches!(text, "false" | "0").then_some(false)?)
            }
            b"dateTime" | b"dateTimeStamp" => Self::DateTime(text.parse().ok()?),
            b"date" => Self::Date(text.parse().ok()?),
            _ => Self::Number(Number::parse(text, name)?),
        })
    }

    /// The order of two values of one kind.
    #[inline]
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
