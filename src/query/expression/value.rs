//! What an expression gives.

use super::Comparison;
use crate::Result;
use crate::features::IS_FULL;
use crate::query::Context;
use crate::term::value::{Arithmetic, Numeric, Temporal, TypedValue, is_numeric_type, xsd_name};
use crate::term::{Term, TermId, TermKind, TermRef};

/// A term, or a computed value that is turned into one only if it is kept.
#[derive(Debug, Clone)]
pub enum Value<'a> {
    Borrowed(TermRef<'a>),
    Owned(Term),
    Boolean(bool),
    Number(Numeric),
    Temporal(Temporal),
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

    pub fn integer(value: i64) -> Self {
        Self::Number(Numeric::Integer(value))
    }

    /// Its term, which is made now if it is a computed value.
    #[inline]
    pub fn term(&mut self) -> TermRef<'_> {
        match self {
            // The small module computes neither numbers nor times.
            _ if !IS_FULL => {}
            Self::Number(number) => *self = Self::Owned(number.to_term()),
            Self::Temporal(temporal) => *self = Self::Owned(temporal.to_term()),
            _ => {}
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
    pub fn typed(&self) -> TypedValue<'_> {
        match self {
            Self::Borrowed(term) => TypedValue::of(*term),
            Self::Owned(term) => TypedValue::of(term.as_ref()),
            Self::Boolean(value) => TypedValue::Boolean(*value),
            Self::Number(number) => TypedValue::Number(number.clone()),
            Self::Temporal(temporal) => TypedValue::Temporal(*temporal),
        }
    }

    pub fn number(&self) -> Option<Numeric> {
        if let TypedValue::Number(number) = self.typed() { Some(number) } else { None }
    }

    /// The text of a plain literal.
    pub fn plain(&self) -> Option<&str> {
        if let TypedValue::String(text) = self.typed() { Some(text) } else { None }
    }

    /// The text and the language, which is empty for a plain literal.
    pub fn text_and_language(&self) -> Option<(&str, &str)> {
        match self.typed() {
            TypedValue::String(text) => Some((text, "")),
            TypedValue::Tagged(text, language) => Some((text, language)),
            _ => None,
        }
    }

    /// SPARQL's `STR`: the text of a literal or an IRI.
    pub fn str(&mut self) -> Option<Self> {
        if let Self::Borrowed(term) = self
            && let Some(text) = term.literal_text()
        {
            return Some(Self::Borrowed(TermRef::string(text)));
        }
        let term = self.term();
        (term.is_literal() || term.kind() == TermKind::Iri).then(|| Self::string(&term.value()))
    }

    /// The subject (0), predicate (1) or object (2) of a triple term.
    pub fn triple_part(&self, position: usize) -> Option<Self> {
        match self {
            Self::Borrowed(term) => Some(Self::Borrowed(term.as_triple()?[position])),
            Self::Owned(term) => Some(Self::Owned(term.as_ref().as_triple()?[position].to_term())),
            _ => None,
        }
    }

    /// The effective boolean value.
    #[inline]
    pub fn truth(mut self) -> Option<bool> {
        match self.typed() {
            TypedValue::Boolean(value) => Some(value),
            TypedValue::String(text) | TypedValue::Tagged(text, _) => Some(!text.is_empty()),
            TypedValue::Number(number) => Some(number.truth()),
            // A malformed number or truth value is false.
            TypedValue::Unknown => xsd_name(self.term().parts().1)
                .filter(|name| *name == "boolean" || is_numeric_type(name))
                .map(|_| false),
            _ => None,
        }
    }

    /// SPARQL's `=`.
    pub fn equals(&mut self, other: &mut Self) -> Option<bool> {
        use TypedValue as T;
        match (self.typed(), other.typed()) {
            (T::Number(left), T::Number(right)) => Some(left.compare(&right).is_some_and(std::cmp::Ordering::is_eq)),
            (T::Temporal(left), T::Temporal(right)) => left.equals(right),
            (T::String(left), T::String(right)) => Some(left == right),
            (T::Boolean(left), T::Boolean(right)) => Some(left == right),
            (T::Triple, T::Triple) => {
                let (left, right) = (self.term().as_triple()?, other.term().as_triple()?);
                if left[..2] != right[..2] {
                    return Some(false);
                }
                Value::Borrowed(left[2]).equals(&mut Value::Borrowed(right[2]))
            }
            (T::Resource | T::Tagged(..) | T::Triple, _) | (_, T::Resource | T::Tagged(..) | T::Triple) => {
                Some(self.term() == other.term())
            }
            (T::Unknown, _) | (_, T::Unknown) => (self.term() == other.term()).then_some(true),
            _ => Some(false),
        }
    }

    /// Whether a relation holds between two values.
    #[inline]
    pub fn satisfies(&mut self, comparison: Comparison, other: &mut Self) -> Option<bool> {
        if comparison == Comparison::Equal {
            return self.equals(other);
        }
        match (self.typed(), other.typed()) {
            // A comparison with not-a-number is false, where others without an order fail.
            (TypedValue::Number(left), TypedValue::Number(right)) => {
                Some(left.compare(&right).is_some_and(|order| comparison.admits(order)))
            }
            (left, right) => left.compare(&right).map(|order| comparison.admits(order)),
        }
    }

    /// Arithmetic on two numbers, or on dates, times and durations.
    #[inline]
    pub fn apply(&self, operator: Arithmetic, other: &Self) -> Result<Option<Value<'static>>> {
        Ok(match (self.typed(), other.typed()) {
            (TypedValue::Number(left), TypedValue::Number(right)) => left.apply(operator, &right)?.map(Value::Number),
            (TypedValue::Temporal(left), TypedValue::Temporal(right)) => {
                left.apply(operator, right).map(Value::Temporal)
            }
            _ => None,
        })
    }
}
