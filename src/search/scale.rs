//! Comparing text as a number or a date, whatever its datatype says.

use std::cmp::Ordering;
use std::fmt;

use crate::query::expression::{Comparison, TermTest};
use crate::term::TermRef;
use crate::term::value::parse_double;

/// A whole number is kept exact, since doubles cannot tell large ones apart.
#[derive(Debug, Clone, Copy)]
pub enum Number {
    Integer(i64),
    Double(f64),
}

impl Number {
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Double(value) => value,
        }
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(own), Self::Integer(other)) => Some(own.cmp(&other)),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

/// The number that a text reads as.
pub fn number(text: &str) -> Option<Number> {
    let text = text.trim();
    text.parse().ok().map(Number::Integer).or_else(|| {
        let is_numeral = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
        is_numeral.then(|| parse_double(text).map(Number::Double))?
    })
}

/// The part of an ISO date or time that a text starts with, from the year down to the seconds.
pub fn date(text: &str) -> Option<&str> {
    let text = text.trim();
    let fitting = text
        .bytes()
        .zip("0000-00-00T00:00:00".bytes())
        .take_while(|&(byte, form)| if form == b'0' { byte.is_ascii_digit() } else { byte == form })
        .count();
    let len = [19, 16, 10, 7, 4].into_iter().find(|&len| len <= fitting)?;
    text[len..].chars().next().is_none_or(|next| "Z+-.".contains(next)).then(|| &text[..len])
}

/// A text as a number and as a date. A year is both.
#[derive(Debug, Clone)]
pub struct Magnitude<'a> {
    pub number: Option<Number>,
    pub date: Option<&'a str>,
}

impl<'a> Magnitude<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { number: number(text), date: date(text) }
    }

    /// Dates are compared as far as both go, so that every day of 1999 equals 1999.
    #[inline]
    pub fn compare(&self, other: &Magnitude<'_>) -> Option<Ordering> {
        if let (Some(own), Some(other)) = (self.number, other.number) {
            return own.compare(other);
        }
        let (own, other) = (self.date?, other.date?);
        let len = own.len().min(other.len());
        Some(own[..len].cmp(&other[..len]))
    }
}

/// A relation to a number or a date.
#[derive(Debug, Clone)]
pub struct Bound {
    pub comparison: Comparison,
    pub text: String,
    pub number: Option<Number>,
}

impl Bound {
    /// `None` if the text is neither a number nor a date.
    pub fn new(comparison: Comparison, text: &str) -> Option<Self> {
        let number = number(text);
        (number.is_some() || date(text).is_some()).then(|| Self { comparison, text: text.trim().to_owned(), number })
    }
}

impl TermTest for Bound {
    fn passes(&self, term: TermRef<'_>) -> bool {
        let bound = Magnitude { number: self.number, date: date(&self.text) };
        term.literal_text()
            .and_then(|text| Magnitude::of(text).compare(&bound))
            .is_some_and(|order| self.comparison.admits(order))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "is {} {}", self.comparison.symbol(), self.text)
    }
}
