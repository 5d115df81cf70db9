//! The statements of a batch. They are packed, because they take most of the extra memory that a load needs.

use super::base_builder::Statements;
use super::sorted_rows::SortedRows;
use super::{Origin, SourceId, Statement, Triple};
use crate::Result;
use crate::compact::{Packed, chunked, memory};
use crate::term::TermId;

/// Statements are packed this many at a time.
const SEGMENT: usize = 4 * chunked::CHUNK;

/// Subject, predicate, object, graph, source and line.
const FIELDS: usize = 6;

/// Statements in segments, each column of which is packed as distances from its least value.
#[derive(Debug, Default)]
pub(super) struct Rows {
    segments: Vec<[(u32, Packed); FIELDS]>,
    open: Vec<[u32; FIELDS]>,
    /// If sorted statements were expected, those that came before the first one out of order.
    pub sorted: Option<SortedRows>,
}

#[inline(always)]
fn statement([subject, predicate, object, graph, source, line]: [u32; FIELDS]) -> Statement {
    let id = TermId::from_stored;
    let origin = Origin { graph: TermId::new(graph), source: SourceId(source), line };
    Statement { triple: Triple::new(id(subject), id(predicate), id(object)), origin }
}

impl Rows {
    pub fn len(&self) -> usize {
        self.sorted.as_ref().map_or(0, SortedRows::len) + self.unsorted()
    }

    pub fn unsorted(&self) -> usize {
        self.segments.len() * SEGMENT + self.open.len()
    }

    #[inline(always)]
    pub fn push(&mut self, statement: Statement) -> Result<()> {
        if self.open.is_empty() && self.sorted.as_mut().is_some_and(|sorted| sorted.try_push(statement)) {
            return Ok(());
        }
        let Statement { triple, origin } = statement;
        if self.open.len() == SEGMENT {
            self.close_segment()?;
        }
        let (Triple { subject, predicate, object }, graph) = (triple, TermId::number_of(origin.graph));
        self.open.push([subject.get(), predicate.get(), object.get(), graph, origin.source.0, origin.line]);
        Ok(())
    }

    #[inline(never)]
    fn close_segment(&mut self) -> Result<()> {
        memory::ensure_headroom()?;
        let mut segment: [(u32, Packed); FIELDS] = Default::default();
        let mut values = Vec::with_capacity(SEGMENT);
        for (field, column) in segment.iter_mut().enumerate() {
            values.clear();
            values.extend(self.open.iter().map(|row| row[field]));
            let least = values.iter().fold(u32::MAX, |least, &value| least.min(value));
            values.iter_mut().for_each(|value| *value -= least);
            *column = (least, Packed::from_values(&values)?);
        }
        memory::push(&mut self.segments, segment)?;
        self.open.clear();
        Ok(())
    }
}

impl Statements for Rows {
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        let mut chunk = Vec::new();
        if let Some(sorted) = &self.sorted {
            let mut statements = sorted.statements();
            chunked::for_each(0..sorted.len(), &mut |rows| {
                chunk.clear();
                chunk.extend(statements.by_ref().take(rows.len()));
                visit(&mut chunk);
            });
        }
        chunked::for_each(0..self.unsorted(), &mut |rows| {
            let places = rows.start % SEGMENT..rows.start % SEGMENT + rows.len();
            chunk.clear();
            match self.segments.get(rows.start / SEGMENT) {
                Some([s, p, o, graph, source, line]) => chunk.extend(places.map(|place| {
                    let get = |(least, column): &(u32, Packed)| least + column.get(place);
                    statement([get(s), get(p), get(o), get(graph), get(source), get(line)])
                })),
                None => chunk.extend(self.open[places].iter().map(|&row| statement(row))),
            }
            visit(&mut chunk);
        });
    }
}
