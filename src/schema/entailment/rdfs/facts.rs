//! The triples that the rules start from.

use crate::Result;
use crate::compact::memory;
use crate::schema::Direction;
use crate::schema::entailment::Graphs;
use crate::schema::entailment::rdf::Rdf;
use crate::store::{Pattern, Triple, View};
use crate::term::{TermId, TermKind};

/// The subject and the object that are asked for. `None` is any.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub subject: Option<TermId>,
    pub object: Option<TermId>,
}

impl Ends {
    pub const ANY: Self = Self { subject: None, object: None };

    pub fn subject(subject: impl Into<Option<TermId>>) -> Self {
        Self { subject: subject.into(), object: None }
    }

    pub fn object(object: impl Into<Option<TermId>>) -> Self {
        Self { subject: None, object: object.into() }
    }

    /// As they are for `Up`, and swapped for `Down`.
    pub fn oriented(self, direction: Direction) -> Self {
        let (subject, object) = oriented((self.subject, self.object), direction);
        Self { subject, object }
    }

    pub fn accept(self, subject: TermId, object: TermId) -> bool {
        self.subject.is_none_or(|own| own == subject) && self.object.is_none_or(|own| own == object)
    }
}

/// A pair as it is for `Up`, and swapped for `Down`.
pub(super) fn oriented<T>((first, second): (T, T), direction: Direction) -> (T, T) {
    if direction == Direction::Up { (first, second) } else { (second, first) }
}

/// The stated triples of some graphs, and derived ones that count as stated. Most data needs none of the latter.
pub(super) struct Facts {
    pub stated: Rdf,
    /// The derived triples as predicate, subject and object, in ascending order.
    by_subject: Vec<[TermId; 3]>,
    /// The same as predicate, object and subject.
    by_object: Vec<[TermId; 3]>,
}

impl Facts {
    pub fn new(view: View, graphs: Graphs) -> Self {
        Self { stated: Rdf { view, graphs }, by_subject: Vec::new(), by_object: Vec::new() }
    }

    /// The same stated triples, with these derived ones.
    pub fn with_derived(&self, triples: Vec<Triple>) -> Result<Self> {
        let sorted = |key: fn(&Triple) -> [TermId; 3]| -> Result<_> {
            let mut rows = memory::with_capacity(triples.len())?;
            rows.extend(triples.iter().map(key));
            rows.sort_unstable();
            Ok(rows)
        };
        Ok(Self {
            stated: self.stated.clone(),
            by_subject: sorted(|triple| [triple.predicate, triple.subject, triple.object])?,
            by_object: sorted(|triple| [triple.predicate, triple.object, triple.subject])?,
        })
    }

    pub fn derived_count(&self) -> usize {
        self.by_subject.len()
    }

    /// The subject and the object of each triple of a predicate that has these ends. A pair may come twice.
    #[inline]
    pub fn pairs(&self, predicate: TermId, ends: Ends) -> impl Iterator<Item = (TermId, TermId)> + '_ {
        let pattern = Pattern { subject: ends.subject, predicate: Some(predicate), object: ends.object };
        let stated =
            self.stated.graphs.triples(&self.stated.view, pattern).map(|triple| (triple.subject, triple.object));
        let (rows, direction) = match ends.subject {
            Some(_) => (&self.by_subject, Direction::Up),
            None => (&self.by_object, Direction::Down),
        };
        let key = ends.subject.or(ends.object);
        let start = rows.partition_point(|row| (row[0], Some(row[1])) < (predicate, key));
        let run =
            rows[start..].iter().take_while(move |row| row[0] == predicate && key.is_none_or(|key| key == row[1]));
        let derived = run.map(move |row| oriented((row[1], row[2]), direction));
        stated.chain(derived.filter(move |&(subject, object)| ends.accept(subject, object)))
    }

    /// Whether a term can be a subject. Ids that the store lacks are a query's own, and match no triple anyway.
    pub fn is_resource(&self, term: TermId) -> bool {
        let dictionary = self.stated.view.dictionary();
        term.index() >= dictionary.bound() || matches!(dictionary.kind(term), TermKind::Iri | TermKind::Blank)
    }
}
