//! The values that literals denote.

mod arithmetic;
mod big;
mod decimal;
mod duration;
mod moment;
mod numeric;
mod temporal;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;

use std::cmp::Ordering;

pub use arithmetic::Arithmetic;
pub(crate) use duration::{Duration, DurationKind};
pub(crate) use moment::{Moment, MomentKind};
pub(crate) use numeric::{Numeric, parse_double};
pub(crate) use temporal::Temporal;

use super::TermRef;
use super::vocabulary::XSD;
use crate::compact::same_text;
#[cfg(feature = "full")]
pub use crate::released::value::*;

/// What a term means to an operator.
#[derive(Debug, Clone)]
pub(crate) enum TypedValue<'a> {
    /// An IRI or a blank node.
    Resource,
    /// A triple term.
    Triple,
    String(&'a str),
    /// Text and its language tag, which may end in a direction.
    Tagged(&'a str, &'a str),
    Boolean(bool),
    Number(Numeric),
    Temporal(Temporal),
    /// A literal of another type, or one that is not a value of its type.
    Unknown,
}

/// The local name of an XSD datatype.
#[inline]
pub fn xsd_name(datatype: &str) -> Option<&str> {
    datatype.split_at_checked(XSD.len()).filter(|parts| same_text(parts.0, XSD)).map(|parts| parts.1)
}

/// Whether the XSD datatype with this local name is numeric.
pub(crate) fn is_numeric_type(name: &str) -> bool {
    matches!(name, "decimal" | "float" | "double") || numeric::integer_bounds(name).is_some()
}

impl<'a> TypedValue<'a> {
    #[inline]
    pub fn of(term: TermRef<'a>) -> Self {
        match term {
            TermRef::Iri { .. } | TermRef::Blank(_) => Self::Resource,
            TermRef::Tagged { text, language } => Self::Tagged(text, language),
            TermRef::Typed { text, datatype } => match xsd_name(datatype) {
                Some(name) => Self::parse(text, name).unwrap_or(Self::Unknown),
                None if term.is_triple() => Self::Triple,
                None => Self::Unknown,
            },
        }
    }

    /// Reads a lexical form of the XSD datatype with this local name.
    pub fn parse(text: &'a str, name: &str) -> Option<Self> {
        match (name, text) {
            ("string", _) => Some(Self::String(text)),
            ("boolean", "true" | "1") => Some(Self::Boolean(true)),
            ("boolean", "false" | "0") => Some(Self::Boolean(false)),
            _ => {
                Numeric::parse(text, name).map(Self::Number).or_else(|| Temporal::parse(text, name).map(Self::Temporal))
            }
        }
    }

    /// The order that SPARQL's operators see between two values of one kind.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => left.compare(right),
            (Self::String(left), Self::String(right)) => Some(left.cmp(right)),
            (Self::Tagged(left, language), Self::Tagged(right, same)) if language == same => Some(left.cmp(right)),
            (Self::Boolean(left), Self::Boolean(right)) => Some(left.cmp(right)),
            (Self::Temporal(left), Self::Temporal(right)) => left.compare(*right),
            _ => None,
        }
    }
}
