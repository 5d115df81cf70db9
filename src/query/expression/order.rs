//! The order of `ORDER BY`, `MIN` and `MAX`, which takes any two terms.

use std::cmp::Ordering;

use crate::query::Context;
use crate::term::value::{Temporal, TypedValue};
use crate::term::{TermId, TermKind, TermRef};

/// The kinds of term, in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Unbound,
    Blank,
    Iri,
    Number,
    /// A date or a part of one that has a year.
    Date,
    /// A time of day, or a part of a date without its year.
    Recurring,
    Duration,
    Boolean,
    Text,
    Triple,
}

/// A term with enough of its value to decide nearly every comparison without reading the term again.
#[derive(Debug, Clone, Copy)]
pub struct OrderKey {
    pub rank: Rank,
    /// A number or a time rounded to a double, or the first bytes of a text, as bits that are in the same order.
    pub lead: u64,
    pub id: Option<TermId>,
}

impl OrderKey {
    pub fn new(id: Option<TermId>, context: &Context) -> Self {
        let (rank, lead) = id.map_or((Rank::Unbound, 0), |id| context.with_term(id, lead));
        Self { rank, lead, id }
    }

    /// The rank and the lead of a term.
    pub fn lead_of(term: TermRef<'_>) -> (Rank, u64) {
        lead(term)
    }

    pub fn lead_of_number(number: f64) -> u64 {
        ordered_bits(number)
    }

    #[inline]
    pub fn compare(&self, other: &Self, context: &Context) -> Ordering {
        let by_lead = (self.rank, self.lead).cmp(&(other.rank, other.lead));
        by_lead.then_with(|| Self::break_tie(self.rank, self.id, other.id, context))
    }

    /// The order of two terms with the same rank and lead.
    pub fn break_tie(rank: Rank, left: Option<TermId>, right: Option<TermId>, context: &Context) -> Ordering {
        let Some((left, right)) = left.zip(right).filter(|(left, right)| left != right) else { return Ordering::Equal };
        context.with_term(left, |left| context.with_term(right, |right| break_tie(rank, left, right)))
    }
}

fn lead(term: TermRef<'_>) -> (Rank, u64) {
    match TypedValue::of(term) {
        TypedValue::Resource => (if term.kind() == TermKind::Iri { Rank::Iri } else { Rank::Blank }, 0),
        TypedValue::Triple => (Rank::Triple, 0),
        TypedValue::Number(number) => (Rank::Number, ordered_bits(number.to_f64())),
        TypedValue::Temporal(temporal) => {
            let rank = match temporal {
                Temporal::Moment(moment) if moment.kind.has_year() => Rank::Date,
                Temporal::Moment(_) => Rank::Recurring,
                Temporal::Duration(_) => Rank::Duration,
            };
            (rank, ordered_bits(temporal.attoseconds() as f64))
        }
        TypedValue::Boolean(truth) => (Rank::Boolean, truth.into()),
        TypedValue::String(_) | TypedValue::Tagged(..) | TypedValue::Unknown => {
            let first_bytes = term.parts().2.bytes().chain([0; 8]).take(8);
            (Rank::Text, first_bytes.fold(0, |lead, byte| lead << 8 | u64::from(byte)))
        }
    }
}

/// The bits of a double, changed so that they are in its order. Adding zero turns −0 into 0.
fn ordered_bits(value: f64) -> u64 {
    (value + 0.0).to_bits() ^ if value < 0.0 { u64::MAX } else { 1 << 63 }
}

fn compare_terms(left: TermRef<'_>, right: TermRef<'_>) -> Ordering {
    let (left_lead, right_lead) = (lead(left), lead(right));
    left_lead.cmp(&right_lead).then_with(|| break_tie(left_lead.0, left, right))
}

/// The order of two terms with the same rank and lead.
fn break_tie(rank: Rank, left: TermRef<'_>, right: TermRef<'_>) -> Ordering {
    let ((_, left_qualifier, left_text), (_, right_qualifier, right_text)) = (left.parts(), right.parts());
    match rank {
        Rank::Iri if !std::ptr::eq(left_qualifier, right_qualifier) => {
            left_qualifier.bytes().chain(left_text.bytes()).cmp(right_qualifier.bytes().chain(right_text.bytes()))
        }
        Rank::Iri | Rank::Blank | Rank::Text => (left_text, left_qualifier).cmp(&(right_text, right_qualifier)),
        Rank::Triple => {
            let parts = left.as_triple().into_iter().flatten().zip(right.as_triple().into_iter().flatten());
            parts.fold(Ordering::Equal, |order, (left, right)| order.then_with(|| compare_terms(left, right)))
        }
        _ => match (TypedValue::of(left), TypedValue::of(right)) {
            (TypedValue::Number(left), TypedValue::Number(right)) => left.break_tie(&right),
            (TypedValue::Temporal(left), TypedValue::Temporal(right)) => left.attoseconds().cmp(&right.attoseconds()),
            _ => Ordering::Equal,
        },
    }
}
