//! Dates, times and durations, and the operators between them.

use std::cmp::Ordering;

use super::{Arithmetic, Duration, DurationKind, Moment, MomentKind};
use crate::term::Term;
use crate::term::vocabulary::XSD;

/// A value of any of XSD's temporal types. It never allocates.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Temporal {
    Moment(Moment),
    Duration(Duration),
}

impl Temporal {
    /// Reads a lexical form of the XSD datatype with this local name.
    pub fn parse(text: &str, name: &str) -> Option<Self> {
        match MomentKind::named(name) {
            Some(kind) => Moment::parse(text, kind).map(Self::Moment),
            None => Duration::parse(text, DurationKind::named(name)?).map(Self::Duration),
        }
    }

    /// Its literal, in canonical form.
    pub fn to_term(self) -> Term {
        let (text, name) = match self {
            Self::Moment(moment) => (moment.text(), moment.kind.name()),
            Self::Duration(duration) => (duration.text(), duration.kind.name()),
        };
        Term::typed(&text, &[XSD, name].concat())
    }

    /// The cast to the XSD datatype with this local name.
    pub fn cast(self, name: &str) -> Option<Self> {
        match self {
            Self::Moment(moment) => moment.cast(MomentKind::named(name)?).map(Self::Moment),
            Self::Duration(duration) => Some(Self::Duration(duration.cast(DurationKind::named(name)?))),
        }
    }

    /// The order that SPARQL's operators see.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Moment(left), Self::Moment(right)) => left.compare(right),
            (Self::Duration(left), Self::Duration(right)) => left.compare(right),
            _ => None,
        }
    }

    /// SPARQL's `=`, which fails where the answer depends on a time zone that one of the two lacks.
    pub fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            (Self::Moment(left), Self::Moment(right)) if left.kind == right.kind => {
                left.compare(right).map(Ordering::is_eq)
            }
            (Self::Duration(left), Self::Duration(right)) => {
                Some((left.months, left.seconds) == (right.months, right.seconds))
            }
            _ => Some(false),
        }
    }

    /// Its place in a sort, in attoseconds: where a moment starts, or how long a duration is.
    pub fn attoseconds(self) -> i128 {
        match self {
            Self::Moment(moment) => moment.attoseconds(),
            Self::Duration(duration) => duration.attoseconds(),
        }
    }

    /// Adds or subtracts a duration, or subtracts one date or time from another.
    pub fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
        match (self, operator, other) {
            (Self::Moment(left), Arithmetic::Subtract, Self::Moment(right))
                if left.kind == right.kind && left.kind.has_time() =>
            {
                Some(Self::Duration(left.start.checked_sub(right.start)?.into()))
            }
            (_, Arithmetic::Subtract, Self::Duration(right)) => {
                self.apply(Arithmetic::Add, Self::Duration(right.negated()?))
            }
            (Self::Duration(left), Arithmetic::Add, Self::Duration(right)) => {
                left.checked_add(right).map(Self::Duration)
            }
            (Self::Moment(moment), Arithmetic::Add, Self::Duration(duration))
            | (Self::Duration(duration), Arithmetic::Add, Self::Moment(moment))
                if moment.kind.has_time() && (moment.kind.has_month() || duration.kind != DurationKind::YearMonth) =>
            {
                Moment::truncated(duration.after(moment.start)?, moment.kind).map(Self::Moment)
            }
            _ => None,
        }
    }
}
