//! The bulk of the triples, read from pages.
//!
//! A subject's triples are in the table of [nodes](NODES). Each predicate's triples are in two more tables, by subject
//! and by object, where they lie densely. Matches come in the same order as they do from memory.

use std::ops::Range;
use std::rc::Rc;

use super::{Origin, Pattern, SourceId, Triple};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Keys, Layout, PageCache, Preference, Table};
use crate::term::TermId;
use crate::term::paged::{Form, HAS_MORE_ORIGINS, NODES, PagedTerms};

/// `[place, subject, object, forms]`, where `place` is the predicate's [place](places). `forms` is five times the form
/// of the subject plus that of the object. A page has the text of the objects that are numbers or dates.
pub const BY_SUBJECT: Layout =
    Layout { name: "by subject", columns: &[Step, Step, Step, Plain], group: 2, page_bytes: 9000, max_pages: 900 };

/// The same as `[place, object, subject, forms]`.
pub const BY_OBJECT: Layout = Layout { name: "by object", max_pages: 1400, ..BY_SUBJECT };

/// `[row, origin, 0, graph, source, line]` for each origin of a triple but its first. `row` is the number of the triple's
/// row of nodes, and `origin` counts from 1.
pub const ORIGINS: Layout = Layout {
    name: "origins",
    columns: &[Step, Plain, Plain, Step, Step, Step],
    group: 1,
    page_bytes: 24_000,
    max_pages: 300,
};

/// A predicate with the number of its triples, and of the distinct terms on either side of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PredicateSize {
    pub id: TermId,
    pub triples: u32,
    /// Whether any of its objects is no literal.
    pub has_resources: bool,
    pub subjects: u32,
    pub objects: u32,
}

/// The indexes of some predicates, from the one with the fewest triples up. The tables have them in this order, so
/// that the small ones, which make up the schema, share a few pages.
pub fn places(predicates: &[PredicateSize]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..predicates.len()).collect_vec();
    order.shared_sort_by_key(|&index| predicates[index].triples);
    order
}

/// Where the triples of one predicate are.
#[derive(Debug, Clone)]
struct Extent {
    id: TermId,
    place: u32,
    has_resources: bool,
    /// The same in both tables.
    rows: Range<u32>,
}

#[derive(Debug)]
pub struct PagedTriples {
    terms: Rc<PagedTerms>,
    nodes: Table,
    by_subject: Table,
    by_object: Table,
    origins: Table,
    /// Ascending by id.
    extents: Vec<Extent>,
}

/// Rows still to be read, and how to make triples of them.
#[derive(Debug, Clone)]
pub struct PagedScan {
    rows: Range<u32>,
    walk: Walk,
}

#[derive(Debug, Clone)]
enum Walk {
    /// Rows of nodes, of which those count that are triples and, if an object is given, have it.
    Nodes(Option<TermId>),
    BySubject(TermId),
    ByObject(TermId),
    /// The triples with an object: the rows are of the latest predicate, and those of nodes name the next predicates.
    Incoming {
        predicate: TermId,
        further: Range<u32>,
    },
}

impl PagedScan {
    const EMPTY: Self = Self { rows: 0..0, walk: Walk::Nodes(None) };
}

fn triples_of(subject: TermId) -> Keys {
    Keys { start: [subject.get(), 1, 0], ..Keys::starting(&[subject.get()]) }
}

fn predicates_into(object: TermId) -> Keys {
    Keys { start: [object.get(), 0, 1], ..Keys::starting(&[object.get(), 0]) }
}

impl PagedTriples {
    /// The predicates are in ascending order, and their triples add up to a number that fits.
    pub fn new(terms: Rc<PagedTerms>, predicates: &[PredicateSize]) -> Self {
        let mut extents = predicates
            .iter()
            .map(|size| Extent { id: size.id, place: 0, has_resources: size.has_resources, rows: 0..0 })
            .collect_vec();
        let mut start = 0;
        for (place, index) in (0..).zip(places(predicates)) {
            let end = start + predicates[index].triples;
            (extents[index].place, extents[index].rows) = (place, start..end);
            start = end;
        }
        let [nodes, by_subject, by_object, origins] =
            [&NODES, &BY_SUBJECT, &BY_OBJECT, &ORIGINS].map(|layout| terms.cache.table(layout));
        Self { terms, nodes, by_subject, by_object, origins, extents }
    }

    fn cache(&self) -> &PageCache {
        &self.terms.cache
    }

    pub fn len(&self) -> usize {
        self.cache().directory(self.by_subject).len() as usize
    }

    fn extent(&self, predicate: TermId) -> Option<&Extent> {
        self.extents.binary_search_by_key(&predicate, |extent| extent.id).ok().map(|index| &self.extents[index])
    }

    pub fn has_resources(&self, predicate: TermId) -> bool {
        self.extent(predicate).is_some_and(|extent| extent.has_resources)
    }

    pub fn scan(&self, Pattern { subject, predicate, object }: Pattern) -> PagedScan {
        let cache = self.cache();
        let Some(predicate) = predicate else {
            let (rows, walk) = match (subject, object) {
                (Some(subject), _) => (cache.find(self.nodes, triples_of(subject)), Walk::Nodes(object)),
                (None, Some(object)) => {
                    let further = cache.find(self.nodes, predicates_into(object));
                    (0..0, Walk::Incoming { predicate: TermId::MIN, further })
                }
                (None, None) => (0..cache.directory(self.nodes).len(), Walk::Nodes(None)),
            };
            return PagedScan { rows, walk };
        };
        match (self.extent(predicate), subject, object) {
            (None, ..) => PagedScan::EMPTY,
            (Some(extent), Some(subject), _) => self.scan_from(extent, subject, object),
            (Some(extent), None, Some(object)) => {
                PagedScan { rows: self.rows_into(extent, object), walk: Walk::ByObject(predicate) }
            }
            (Some(extent), None, None) => PagedScan { rows: extent.rows.clone(), walk: Walk::BySubject(predicate) },
        }
    }

    /// Any of the three tables may answer for a subject. The first that is at hand does.
    fn scan_from(&self, extent: &Extent, subject: TermId, object: Option<TermId>) -> PagedScan {
        let (cache, len) = (self.cache(), 2 + usize::from(object.is_some()));
        let (subject, object) = (subject.get(), TermId::number_of(object));
        let specific = (self.nodes, Keys::starting(&[subject, extent.id.get(), object][..len]));
        let dense = (self.by_subject, Keys::starting(&[extent.place, subject, object][..len]));
        let backwards = (self.by_object, Keys::starting(&[extent.place, object, subject]));
        let tables = [
            (specific, Walk::Nodes(None)),
            (dense, Walk::BySubject(extent.id)),
            (backwards, Walk::ByObject(extent.id)),
        ];
        for ((table, keys), walk) in tables.into_iter().take(len) {
            if let Some(rows) = cache.find_at_hand(table, keys) {
                return PagedScan { rows, walk };
            }
        }
        cache.fault_either(specific, dense, Preference::Fewer);
        PagedScan::EMPTY
    }

    fn rows_into(&self, extent: &Extent, object: TermId) -> Range<u32> {
        if !extent.has_resources
            && self.terms.told_form(object).is_some_and(|form| matches!(form, Form::Iri | Form::Blank))
        {
            return 0..0;
        }
        let (cache, keys) = (self.cache(), Keys::starting(&[extent.place, object.get()]));
        if let Some(rows) = cache.find_at_hand(self.by_object, keys) {
            return rows;
        }
        // The object's own page can tell that there are none.
        let own = Keys::starting(&[object.get(), 0, extent.id.get()]);
        match cache.find_at_hand(self.nodes, own) {
            Some(rows) if rows.is_empty() => {}
            Some(_) => {
                cache.find(self.by_object, keys);
                // One step down a hierarchy is most often followed by another.
                cache.prefetch_if_few(self.by_object, Keys::starting(&[extent.place]));
            }
            None => cache.fault_either((self.nodes, own), (self.by_object, keys), Preference::Dense),
        }
        0..0
    }

    pub fn next(&self, scan: &mut PagedScan) -> Option<Triple> {
        let (cache, terms) = (self.cache(), &self.terms);
        let dense = |[subject, object, forms]: [u32; 3], predicate| {
            let count = Form::ALL.len() as u32;
            Some(Triple::new(
                terms.id_with_form(subject, forms / count)?,
                predicate,
                terms.id_with_form(object, forms % count)?,
            ))
        };
        loop {
            match &mut scan.walk {
                Walk::Nodes(wanted) => {
                    let row = cache.next_row(self.nodes, &mut scan.rows)?;
                    if row[1] != 0 && wanted.is_none_or(|object| object.get() == row[2]) {
                        return Some(Triple::new(
                            terms.id(row[0])?,
                            terms.id(row[1])?,
                            terms.id_with_form(row[2], row[3] & !HAS_MORE_ORIGINS)?,
                        ));
                    }
                }
                Walk::BySubject(predicate) => {
                    let row = cache.next_row(self.by_subject, &mut scan.rows)?;
                    return dense([row[1], row[2], row[3]], *predicate);
                }
                Walk::Incoming { predicate, further } if scan.rows.is_empty() => {
                    let row = cache.next_row(self.nodes, further)?;
                    *predicate = terms.id(row[2])?;
                    scan.rows = self.rows_into(self.extent(*predicate)?, terms.id(row[0])?);
                }
                Walk::ByObject(predicate) | Walk::Incoming { predicate, .. } => {
                    let row = cache.next_row(self.by_object, &mut scan.rows)?;
                    return dense([row[2], row[1], row[3]], *predicate);
                }
            }
        }
    }

    pub fn count(&self, pattern: Pattern) -> usize {
        let cache = self.cache();
        let incoming = |rows| cache.read(self.nodes, rows).fold(0usize, |sum, row| sum.saturating_add(row[3] as usize));
        match pattern {
            Pattern::ANY => self.len(),
            Pattern { subject: None, predicate: None, object: Some(object) } => {
                incoming(cache.find(self.nodes, predicates_into(object)))
            }
            Pattern { subject: None, predicate: Some(predicate), object: Some(object) } => {
                let told = cache.find_at_hand(self.nodes, Keys::starting(&[object.get(), 0, predicate.get()]));
                told.map_or_else(|| self.scan(pattern).rows.len(), incoming)
            }
            Pattern { subject: Some(_), predicate: None, object: Some(_) } => {
                let mut scan = self.scan(pattern);
                std::iter::from_fn(|| self.next(&mut scan)).count()
            }
            _ => self.scan(pattern).rows.len(),
        }
    }

    /// The origins of a triple in ascending order. It has none if it is not there.
    pub fn origins(&self, triple: Triple) -> Vec<Origin> {
        let cache = self.cache();
        let mut rows =
            cache.find(self.nodes, Keys::starting(&[triple.subject, triple.predicate, triple.object].map(TermId::get)));
        let number = rows.start;
        let Some(first) = cache.next_row(self.nodes, &mut rows) else { return Vec::new() };
        let origin = |place: &[u32]| {
            let graph = if place[0] == 0 { None } else { self.terms.id(place[0]) };
            Origin { graph, source: SourceId(place[1]), line: place[2] }
        };
        let mut origins = vec![origin(&first[4..])];
        if first[3] & HAS_MORE_ORIGINS != 0 {
            origins.extend(cache.rows(self.origins, Keys::starting(&[number])).map(|row| origin(&row[3..])));
        }
        origins
    }

    /// All the triples whose subject has this number or a greater one.
    pub fn scan_from_subject(&self, least: u32) -> PagedScan {
        let first = self.cache().find(self.nodes, Keys::starting(&[least.max(1), 0, 0]));
        let end = if first.is_empty() { 0 } else { self.cache().directory(self.nodes).len() };
        PagedScan { rows: first.start..end, walk: Walk::Nodes(None) }
    }
}
