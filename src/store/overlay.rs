//! The edits made since the base was built.

use super::chunked_set::{ChunkedSet, Position};
use super::{Origin, Pattern, Statement, Triple};
use crate::features::IS_FULL;
use crate::term::TermId;

/// What differs from the base.
#[derive(Debug, Clone, Default)]
pub(super) struct Overlay {
    /// Triples that the base lacks.
    pub added: TripleSet,
    /// Triples of the base that are gone.
    pub removed: TripleSet,
    /// All the origins of each added triple, and of each base triple whose origins have changed.
    pub statements: ChunkedSet<Statement>,
}

impl Overlay {
    /// The number of entries, which decides when to merge.
    pub fn len(&self) -> usize {
        self.statements.len() + self.removed.len()
    }

    /// The origins that replace the base's for this triple, if any do.
    pub fn origins(&self, triple: Triple) -> impl Iterator<Item = Origin> + '_ {
        let from = self.statements.iter_from(self.statements.seek(|statement| statement.triple < triple));
        from.take_while(move |statement| statement.triple == triple).map(|statement| statement.origin)
    }

    /// Whether what the base says of this triple no longer counts.
    #[inline]
    pub fn supersedes(&self, triple: Triple) -> bool {
        self.removed.contains(triple) || IS_FULL && !self.statements.is_empty() && self.origins(triple).next().is_some()
    }

    pub fn bytes(&self) -> usize {
        let orders = self.added.orders.iter().chain(&self.removed.orders);
        orders.map(ChunkedSet::bytes).sum::<usize>() + self.statements.bytes()
    }
}

/// The same three orders as the base has.
#[derive(Debug, Clone, Copy, Default)]
enum Order {
    #[default]
    Spo,
    Pso,
    Ops,
}

impl Order {
    /// Rearranges subject, predicate and object. Doing it twice gives them back.
    #[inline]
    fn arrange<T>(self, [subject, predicate, object]: [T; 3]) -> [T; 3] {
        match self {
            Self::Spo => [subject, predicate, object],
            Self::Pso => [predicate, subject, object],
            Self::Ops => [object, predicate, subject],
        }
    }
}

/// Triples in three sorted orders.
#[derive(Debug, Clone, Default)]
pub(super) struct TripleSet {
    orders: [ChunkedSet<[TermId; 3]>; 3],
}

/// A range of one order that holds all matches of a pattern.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Span {
    order: Order,
    start: Position,
    end: Position,
}

impl TripleSet {
    /// The small module makes no edits.
    #[inline]
    pub fn len(&self) -> usize {
        if IS_FULL { self.orders[0].len() } else { 0 }
    }

    #[inline]
    pub fn contains(&self, triple: Triple) -> bool {
        IS_FULL && self.orders[0].contains(fields(triple))
    }

    pub fn insert(&mut self, triple: Triple) {
        for order in [Order::Spo, Order::Pso, Order::Ops] {
            self.orders[order as usize].insert(order.arrange(fields(triple)));
        }
    }

    pub fn remove(&mut self, triple: Triple) {
        for order in [Order::Spo, Order::Pso, Order::Ops] {
            self.orders[order as usize].remove(order.arrange(fields(triple)));
        }
    }

    /// Only when just the subject and the object are bound does the span hold other triples too.
    #[inline]
    pub fn span(&self, pattern: Pattern) -> Span {
        if self.len() == 0 { Span::default() } else { self.search(pattern) }
    }

    fn search(&self, pattern: Pattern) -> Span {
        let order = match (pattern.subject, pattern.predicate, pattern.object) {
            (None, _, Some(_)) => Order::Ops,
            (None, Some(_), None) => Order::Pso,
            _ => Order::Spo,
        };
        let mut key = order.arrange([pattern.subject, pattern.predicate, pattern.object]);
        key[2] = key[1].and(key[2]);
        let (least, greatest) = (key.map(|id| id.unwrap_or(TermId::MIN)), key.map(|id| id.unwrap_or(TermId::MAX)));
        let keys = &self.orders[order as usize];
        Span { order, start: keys.seek(|key| *key < least), end: keys.seek(|key| *key <= greatest) }
    }

    /// Takes the next match from the front of a span.
    #[inline]
    pub fn next(&self, span: &mut Span, pattern: Pattern) -> Option<Triple> {
        while !span.is_empty() {
            let key = self.orders[span.order as usize].step(&mut span.start)?;
            let [subject, predicate, object] = span.order.arrange(key);
            let triple = Triple::new(subject, predicate, object);
            if pattern.matches(triple) {
                return Some(triple);
            }
        }
        None
    }

    pub fn matches(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + '_ {
        let mut span = self.span(pattern);
        std::iter::from_fn(move || self.next(&mut span, pattern))
    }

    #[inline]
    pub fn count(&self, pattern: Pattern) -> usize {
        match pattern {
            _ if self.len() == 0 => 0,
            Pattern { subject: Some(_), predicate: None, object: Some(_) } => self.matches(pattern).count(),
            _ => {
                let span = self.search(pattern);
                self.orders[span.order as usize].distance(span.start, span.end)
            }
        }
    }

    /// The triples in ascending order, from a subject's number on.
    pub fn iter_from_subject(&self, subject: usize) -> impl Iterator<Item = Triple> + '_ {
        let keys = &self.orders[Order::Spo as usize];
        keys.iter_from(keys.seek(|key| key[0].index() < subject)).map(|key| Triple::new(key[0], key[1], key[2]))
    }

    /// The least subject above `after`.
    pub fn subject_after(&self, after: Option<TermId>) -> Option<TermId> {
        self.leader_after(Order::Spo, after)
    }

    /// The least predicate above `after`.
    pub fn predicate_after(&self, after: Option<TermId>) -> Option<TermId> {
        self.leader_after(Order::Pso, after)
    }

    fn leader_after(&self, order: Order, after: Option<TermId>) -> Option<TermId> {
        if self.len() == 0 {
            return None;
        }
        self.orders[order as usize].first(|key| Some(key[0]) <= after).map(|key| key[0])
    }
}

impl Span {
    #[inline]
    pub fn is_empty(&self) -> bool {
        !IS_FULL || self.start >= self.end
    }
}

#[inline]
fn fields(triple: Triple) -> [TermId; 3] {
    [triple.subject, triple.predicate, triple.object]
}
