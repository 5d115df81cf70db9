//! Statements that arrive in the order of SPO, from one source and in the default graph, as those of
//! most snapshots do. They are the columns of that permutation already, and need no sorting.

use super::{Origin, SourceId, Statement, Triple};
use crate::Result;
use crate::compact::memory;
use crate::term::TermId;

#[derive(Debug)]
pub(super) struct SortedRows {
    /// Where the rows of each subject start, up to the latest.
    pub offsets: Vec<u32>,
    pub predicates: Vec<u32>,
    pub objects: Vec<u32>,
    pub lines: Vec<u32>,
    pub source: SourceId,
    latest: [u32; 3],
}

impl SortedRows {
    /// With room for this many statements, whose ids are below `bound`.
    pub fn with_room(statements: usize, bound: usize) -> Result<Self> {
        let (column, offsets) = (|| memory::with_capacity(statements), memory::with_capacity(bound + 1)?);
        Ok(Self {
            offsets,
            predicates: column()?,
            objects: column()?,
            lines: column()?,
            source: SourceId(0),
            latest: [0; 3],
        })
    }

    pub fn len(&self) -> usize {
        self.objects.len()
    }

    /// Adds a statement if there is room and it keeps the order.
    #[inline(always)]
    pub fn try_push(&mut self, Statement { triple, origin }: Statement) -> bool {
        let ([subject, predicate, object], len) =
            ([triple.subject.get(), triple.predicate.get(), triple.object.get()], self.len());
        let [s, p, o] = self.latest;
        let is_later = subject > s || subject == s && (predicate > p || predicate == p && object > o);
        let has_room = len < self.objects.capacity() && triple.subject.index() < self.offsets.capacity();
        if !is_later || !has_room || origin.graph.is_some() || origin.source != self.source {
            return false;
        }
        while self.offsets.len() <= subject as usize {
            self.offsets.push(len as u32);
        }
        self.predicates.push(predicate);
        self.objects.push(object);
        self.lines.push(origin.line);
        self.latest = [subject, predicate, object];
        true
    }

    pub fn statements(&self) -> impl Iterator<Item = Statement> + '_ {
        let (id, mut subject) = (TermId::from_stored, 0);
        (0..self.len()).map(move |row| {
            while self.offsets.get(subject + 1).is_some_and(|&start| start as usize <= row) {
                subject += 1;
            }
            let triple = Triple::new(id(subject as u32), id(self.predicates[row]), id(self.objects[row]));
            Statement { triple, origin: Origin { graph: None, source: self.source, line: self.lines[row] } }
        })
    }
}
