//! The bulk of the triples: three sorted permutations that never change.
//!
//! Each is an array of offsets by its first field over two bit-packed columns. A predicate is stored
//! as its rank among the predicates, which takes a few bits. Origins lie beside the rows of SPO.

use std::cell::OnceCell;
use std::ops::Range;

use super::origins::{OriginField, OriginIndex, Origins};
use super::paged::{PagedScan, PagedTriples};
use super::{Origin, Pattern, Statement, Triple};
use crate::compact::Packed;
use crate::features::IS_FULL;
use crate::term::TermId;

/// Rows sorted by three fields, of which the first is implied by `offsets`.
#[derive(Debug, Default)]
pub(super) struct Permutation {
    /// Where the rows of each value of the first field start, and then where the last ones end.
    pub offsets: Packed,
    pub second: Packed,
    pub third: Packed,
}

impl Permutation {
    #[inline(always)]
    pub fn rows(&self, first: usize) -> Range<usize> {
        if first >= self.offsets.len().saturating_sub(1) {
            return 0..0;
        }
        self.offsets.get(first) as usize..self.offsets.get(first + 1) as usize
    }

    /// The first field of a row.
    fn first_of(&self, row: usize) -> u32 {
        self.offsets.lower_bound(0..self.offsets.len(), row as u32 + 1) as u32 - 1
    }

    pub fn bytes(&self) -> usize {
        self.offsets.bytes() + self.second.bytes() + self.third.bytes()
    }
}

/// A predicate, with the number of distinct terms on either side of it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Predicate {
    pub id: TermId,
    pub subjects: u32,
    pub objects: u32,
}

#[derive(Debug, Default)]
pub(super) struct Base {
    /// Ascending by id. The position is the rank.
    pub predicates: Vec<Predicate>,
    pub spo: Permutation,
    pub pso: Permutation,
    pub ops: Permutation,
    pub origins: Origins,
    pub subjects: usize,
    /// Where the triples are if they are on pages. The permutations are then empty.
    pub pages: Option<PagedTriples>,
    /// One for each [`OriginField`], built on first use.
    origin_indexes: [OnceCell<OriginIndex>; 2],
}

/// Rows still to be read, and how to make triples of them.
#[derive(Debug, Clone)]
pub(super) struct Scan {
    pub rows: Range<usize>,
    walk: Walk,
}

#[derive(Debug, Clone)]
enum Walk {
    Subject(TermId),
    Predicate(TermId),
    Object(TermId),
    /// The rows of a subject, with one search for the object under each predicate.
    Between(TermId, TermId),
    /// All of SPO: the current subject, and where its rows end.
    All(u32, usize),
    ByOrigin(OriginField),
    /// The triples are on pages. The paged scan tracks its own position, and [`Scan::rows`] is endless.
    Paged(PagedScan),
}

impl Scan {
    pub const EMPTY: Self = Self { rows: 0..0, walk: Walk::All(0, 0) };
}

/// A place among the objects of one subject and predicate, or the subjects of one predicate and object. It is valid
/// only with the view that made it.
#[derive(Debug, Clone, Default)]
pub struct Run {
    rows: Range<usize>,
    from_object: bool,
}

impl Base {
    pub fn new(
        predicates: Vec<Predicate>,
        [spo, pso, ops]: [Permutation; 3],
        origins: Origins,
        subjects: usize,
    ) -> Self {
        Self { predicates, spo, pso, ops, origins, subjects, pages: None, origin_indexes: Default::default() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.pages.as_ref().map_or(self.spo.third.len(), PagedTriples::len)
    }

    /// In the small module, the permutations are always empty.
    #[inline(always)]
    fn is_paged(&self) -> bool {
        !IS_FULL || self.pages.is_some()
    }

    #[inline]
    pub fn rank(&self, predicate: TermId) -> Option<u32> {
        self.predicates.binary_search_by_key(&predicate, |entry| entry.id).ok().map(|rank| rank as u32)
    }

    #[inline(always)]
    fn predicate(&self, rank: u32) -> TermId {
        self.predicates.get(rank as usize).map_or(TermId::MIN, |entry| entry.id)
    }

    /// The rows of a permutation with this first field and, if given, this predicate.
    #[inline(always)]
    fn narrow(&self, permutation: &Permutation, first: TermId, predicate: Option<TermId>) -> Range<usize> {
        let rows = permutation.rows(first.index());
        match predicate {
            Some(predicate) if !rows.is_empty() => {
                self.rank(predicate).map_or(0..0, |rank| permutation.second.equal_range(rows, rank))
            }
            _ => rows,
        }
    }

    #[inline]
    pub fn scan(&self, pattern: Pattern) -> Scan {
        if let Some(pages) = &self.pages {
            return Scan { rows: 0..usize::MAX, walk: Walk::Paged(pages.scan(pattern)) };
        } else if !IS_FULL {
            return Scan::EMPTY;
        }
        let (rows, walk) = match (pattern.subject, pattern.predicate, pattern.object) {
            (Some(subject), None, Some(object)) => (self.spo.rows(subject.index()), Walk::Between(subject, object)),
            (Some(subject), predicate, object) => {
                let rows = self.narrow(&self.spo, subject, predicate);
                let rows = object.map_or(rows.clone(), |object| self.spo.third.equal_range(rows, object.get()));
                (rows, Walk::Subject(subject))
            }
            (None, predicate, Some(object)) => (self.narrow(&self.ops, object, predicate), Walk::Object(object)),
            (None, Some(predicate), None) => {
                (self.rank(predicate).map_or(0..0, |rank| self.pso.rows(rank as usize)), Walk::Predicate(predicate))
            }
            (None, None, None) => (0..self.len(), Walk::All(0, 0)),
        };
        Scan { rows, walk }
    }

    /// The matches of a pattern that has a predicate and a subject, an object or both. If it has both, the run holds
    /// that object or is empty.
    #[inline(always)]
    pub fn run(&self, Pattern { subject, predicate, object }: Pattern) -> Option<Run> {
        if self.is_paged() {
            return None;
        }
        let permutation = if subject.is_some() { &self.spo } else { &self.ops };
        let rows = self.narrow(permutation, subject.or(object)?, Some(predicate?));
        let rows = subject.and(object).map_or(rows.clone(), |object| self.spo.third.equal_range(rows, object.get()));
        Some(Run { rows, from_object: subject.is_none() })
    }

    #[inline(always)]
    pub fn next_in(&self, run: &mut Run) -> Option<TermId> {
        let column = if run.from_object { &self.ops.third } else { &self.spo.third };
        run.rows.next().map(|row| TermId::from_stored(column.get(row)))
    }

    /// The triples of one graph or one source, whose number is `key`. `None` if there is no index and none can be
    /// built.
    pub fn scan_by_origin(&self, field: OriginField, key: u32) -> Option<Scan> {
        if self.is_paged() {
            return None;
        }
        let cell = &self.origin_indexes[field as usize];
        let index = match cell.get() {
            Some(index) => index,
            None => {
                let index = OriginIndex::new(&self.origins, self.len(), field).ok()?;
                cell.get_or_init(|| index)
            }
        };
        Some(Scan { rows: index.keys.equal_range(0..index.keys.len(), key), walk: Walk::ByOrigin(field) })
    }

    #[inline(always)]
    pub fn next(&self, scan: &mut Scan) -> Option<Triple> {
        if !IS_FULL {
            let Walk::Paged(scan) = &mut scan.walk else { return None };
            return self.pages.as_ref()?.next(scan);
        }
        let row = scan.rows.next()?;
        let id = TermId::from_stored;
        match scan.walk {
            Walk::Subject(subject) => Some(self.triple_at(subject, row)),
            Walk::Predicate(predicate) => {
                Some(Triple::new(id(self.pso.second.get(row)), predicate, id(self.pso.third.get(row))))
            }
            Walk::Object(object) => {
                Some(Triple::new(id(self.ops.third.get(row)), self.predicate(self.ops.second.get(row)), object))
            }
            _ => self.next_indirect(scan, row),
        }
    }

    fn next_indirect(&self, scan: &mut Scan, mut row: usize) -> Option<Triple> {
        match &mut scan.walk {
            Walk::All(subject, end) => {
                while row >= *end {
                    *subject += 1;
                    *end = self.spo.offsets.get(*subject as usize + 1) as usize;
                }
                Some(self.triple_at(TermId::from_stored(*subject), row))
            }
            Walk::Between(subject, object) => loop {
                let run = self.spo.second.equal_range(row..scan.rows.end, self.spo.second.get(row));
                scan.rows.start = run.end;
                if let Some(found) = self.spo.third.equal_range(run, object.get()).next() {
                    return Some(self.triple_at(*subject, found));
                }
                row = scan.rows.next()?;
            },
            Walk::ByOrigin(field) => {
                let row = self.origin_indexes[*field as usize].get()?.rows.get(row) as usize;
                Some(self.triple_at(TermId::from_stored(self.spo.first_of(row)), row))
            }
            Walk::Paged(scan) => self.pages.as_ref()?.next(scan),
            Walk::Subject(_) | Walk::Predicate(_) | Walk::Object(_) => None,
        }
    }

    #[inline(always)]
    fn triple_at(&self, subject: TermId, row: usize) -> Triple {
        Triple::new(subject, self.predicate(self.spo.second.get(row)), TermId::from_stored(self.spo.third.get(row)))
    }

    #[inline]
    pub fn count(&self, pattern: Pattern) -> usize {
        if self.is_paged() {
            return self.pages.as_ref().map_or(0, |pages| pages.count(pattern));
        }
        let mut scan = self.scan(pattern);
        match scan.walk {
            Walk::Between(..) => std::iter::from_fn(|| self.next(&mut scan)).count(),
            _ => scan.rows.len(),
        }
    }

    #[inline]
    pub fn contains(&self, triple: Triple) -> bool {
        self.count(triple.into()) > 0
    }

    /// The origins of a triple in ascending order. It has none if it is not there.
    #[inline]
    pub fn origins_of(&self, triple: Triple) -> impl Iterator<Item = Origin> + '_ {
        let mut paged = self.pages.as_ref().map(|pages| pages.origins(triple).into_iter());
        let row = if self.is_paged() { None } else { self.scan(triple.into()).rows.next() };
        let mut in_memory = row.map(|row| self.origins.of(row));
        std::iter::from_fn(move || if self.is_paged() { paged.as_mut()?.next() } else { in_memory.as_mut()?.next() })
    }

    /// The least subject above a number.
    pub fn subject_after(&self, after: u32) -> Option<TermId> {
        if self.is_paged() {
            let pages = self.pages.as_ref()?;
            return pages.next(&mut pages.scan_from_subject(after.checked_add(1)?)).map(|triple| triple.subject);
        }
        let mut numbers = after as usize + 1..self.spo.offsets.len();
        numbers.find(|&number| !self.spo.rows(number).is_empty()).and_then(|number| TermId::new(number as u32))
    }

    /// Calls `visit` with every statement about a range of subjects, in ascending order.
    pub fn for_each_statement(&self, subjects: Range<usize>, mut visit: impl FnMut(Statement)) {
        if let Some(pages) = &self.pages {
            let mut scan = pages.scan_from_subject(subjects.start.min(u32::MAX as usize) as u32);
            for triple in
                std::iter::from_fn(|| pages.next(&mut scan)).take_while(|triple| triple.subject.index() < subjects.end)
            {
                self.origins_of(triple).for_each(|origin| visit(Statement { triple, origin }));
            }
            return;
        }
        let mut further = self.origins.further_from(self.spo.rows(subjects.start).start).iter().peekable();
        for subject in subjects.start..subjects.end.min(self.spo.offsets.len()) {
            for row in self.spo.rows(subject) {
                let triple = self.triple_at(TermId::from_stored(subject as u32), row);
                visit(Statement { triple, origin: self.origins.first(row) });
                while let Some(&(_, origin)) = further.next_if(|entry| entry.0 as usize == row) {
                    visit(Statement { triple, origin });
                }
            }
        }
    }

    pub fn index_bytes(&self) -> usize {
        let origin_indexes =
            self.origin_indexes.iter().filter_map(OnceCell::get).map(|list| list.keys.bytes() + list.rows.bytes());
        self.spo.bytes()
            + self.pso.bytes()
            + self.ops.bytes()
            + self.predicates.capacity() * size_of::<Predicate>()
            + origin_indexes.sum::<usize>()
    }
}
