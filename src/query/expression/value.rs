//! What an expression gives.

use crate::query::Context;
use crate::term::value::{Meaning, Number, xsd_name};
use crate::term::vocabulary::XSD;
use crate::term::{Term, TermId, TermRef};

/// A term, or a computed value that is turned into one only if it is kept.
#[derive(Debug, Clone)]
pub enum Value<'a> {
    Borrowed(TermRef<'a>),
    Owned(Term),
    Boolean(bool),
    Number(Number),
}

impl<'a> Value<'a> {
    #[inline]
    pub fn of(id: TermId, context: &'a Context) -> Self {
        context.stored(id).map_or_else(|| Self::Owned(context.term(id)), Self::Borrowed)
    }

    pub fn string(text: &str) -> Self {
        Self::Owned(Term::string(text))
    }

    /// Text in a language, or plain text if that is empty.
    pub fn text(text: &str, language: &str) -> Self {
        Self::Owned(if language.is_empty() { Term::string(text) } else { Term::tagged(text, language) })
    }

    pub fn typed(text: &str, xsd_name: &str) -> Self {
        Self::Owned(Term::typed(text, &[XSD, xsd_name].concat()))
    }

    pub fn integer(value: i64) -> Self {
        Self::Number(Number::Integer(value))
    }

    /// Its term, which is made now if it is a computed value.
    #[inline]
    pub fn term(&mut self) -> TermRef<'_> {
        if let Self::Number(number) = self {
            *self = Self::Owned(number.to_term());
        }
        match self {
            Self::Borrowed(term) => *term,
            Self::Owned(term) => term.as_ref(),
            other => {
                let text = if matches!(other, Self::Boolean(true)) { "true" } else { "false" };
                TermRef::Typed { text, datatype: "http://www.w3.org/2001/XMLSchema#boolean" }
            }
        }
    }

    #[inline]
    pub fn meaning(&self) -> Meaning<'_> {
        match self {
            Self::Borrowed(term) => Meaning::of(*term),
            Self::Owned(term) => Meaning::of(term.as_ref()),
            Self::Boolean(value) => Meaning::Boolean(*value),
            Self::Number(number) => Meaning::Number(*number),
        }
    }

    pub fn number(&self) -> Option<Number> {
        if let Meaning::Number(number) = self.meaning() { Some(number) } else { None }
    }

    /// The text of a plain literal.
    pub fn plain(&self) -> Option<&str> {
        if let Meaning::String(text) = self.meaning() { Some(text) } else { None }
    }

    /// The text and the language, which is empty for a plain literal.
    pub fn text_and_language(&self) -> Option<(&str, &str)> {
        match self.meaning() {
            Meaning::String(text) => Some((text, "")),
            Meaning::Tagged(text, language) => Some((text, language)),
            _ => None,
        }
    }

    /// The effective boolean value.
    #[inline]
    pub fn truth(mut self) -> Option<bool> {
        match self.meaning() {
            Meaning::Boolean(value) => Some(value),
            Meaning::String(text) | Meaning::Tagged(text, _) => Some(!text.is_empty()),
            Meaning::Number(number) => Some(number.to_f64().abs() > 0.0),
            // A malformed number or truth value is false.
            Meaning::Unknown => {
                xsd_name(self.term().parts().1).and_then(|name| Meaning::typed("0", name)).map(|_| false)
            }
            _ => None,
        }
    }

    /// SPARQL's `=`.
    pub fn equals(&mut self, other: &mut Self) -> Option<bool> {
        let (left, right) = (self.meaning(), other.meaning());
        match (left, right) {
            (Meaning::Number(_), Meaning::Number(_)) => {
                Some(left.compare(right).is_some_and(std::cmp::Ordering::is_eq))
            }
            (Meaning::Resource | Meaning::Tagged(..), _) | (_, Meaning::Resource | Meaning::Tagged(..)) => {
                Some(self.term() == other.term())
            }
            (Meaning::Unknown, _) | (_, Meaning::Unknown) => (self.term() == other.term()).then_some(true),
            _ if std::mem::discriminant(&left) == std::mem::discriminant(&right) => {
                left.compare(right).map(std::cmp::Ordering::is_eq)
            }
            _ => Some(false),
        }
    }
}
