//! The order of `ORDER BY`, `MIN` and `MAX`, which takes any two terms.

use std::cmp::Ordering;

use oxsdatatypes::{DateTime, TimezoneOffset};

use super::Value;
use crate::query::Context;
use crate::term::value::{Meaning, Number};
use crate::term::{TermId, TermKind, TermRef};

/// The kinds of term, in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Unbound,
    Blank,
    Iri,
    Number,
    Moment,
    Boolean,
    Text,
}

/// A term with as much of its value as decides nearly every comparison without looking at it.
#[derive(Debug, Clone, Copy)]
pub struct OrderKey {
    rank: Rank,
    /// A number or a time, or the first bytes of a text, as bits that are in the same order.
    lead: u64,
    pub id: Option<TermId>,
}

impl OrderKey {
    pub fn new(id: Option<TermId>, context: &Context) -> Self {
        let (rank, lead) = id.map_or((Rank::Unbound, 0), |id| context.with_term(id, lead));
        Self { rank, lead, id }
    }

    #[inline]
    pub fn compare(&self, other: &Self, context: &Context) -> Ordering {
        (self.rank, self.lead).cmp(&(other.rank, other.lead)).then_with(|| match self.id.zip(other.id) {
            Some((left, right)) if left != right => {
                compare_fully(self.rank, Value::of(left, context), Value::of(right, context))
            }
            _ => Ordering::Equal,
        })
    }
}

fn lead(term: TermRef<'_>) -> (Rank, u64) {
    let float = |value: f64| (value + 0.0).to_bits() ^ if value < 0.0 { u64::MAX } else { 1 << 63 };
    let moment = |moment: Option<DateTime>| {
        let epoch = DateTime::from_be_bytes([0; 18]).adjust(Some(TimezoneOffset::UTC));
        let since = moment.and_then(|moment| moment.adjust(Some(TimezoneOffset::UTC))?.checked_sub(epoch?));
        (Rank::Moment, since.map_or(0, |since| float(Number::Decimal(since.as_seconds()).to_f64())))
    };
    match Meaning::of(term) {
        Meaning::Resource => (if term.kind() == TermKind::Iri { Rank::Iri } else { Rank::Blank }, 0),
        Meaning::Number(number) => (Rank::Number, float(number.to_f64())),
        Meaning::DateTime(time) => moment(Some(time)),
        Meaning::Date(date) => moment(date.try_into().ok()),
        Meaning::Boolean(truth) => (Rank::Boolean, truth.into()),
        _ => {
            (Rank::Text, term.parts().2.bytes().chain([0; 8]).take(8).fold(0, |lead, byte| lead << 8 | u64::from(byte)))
        }
    }
}

fn compare_fully(rank: Rank, mut left: Value<'_>, mut right: Value<'_>) -> Ordering {
    if matches!(rank, Rank::Number | Rank::Moment | Rank::Boolean) {
        return left.meaning().compare(right.meaning()).unwrap_or(Ordering::Equal);
    }
    let ((_, left_qualifier, left), (_, right_qualifier, right)) = (left.term().parts(), right.term().parts());
    if rank == Rank::Iri && !std::ptr::eq(left_qualifier, right_qualifier) {
        return left_qualifier.bytes().chain(left.bytes()).cmp(right_qualifier.bytes().chain(right.bytes()));
    }
    left.cmp(right).then_with(|| left_qualifier.cmp(right_qualifier))
}
