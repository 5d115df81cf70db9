//! Triples on their way into a store.

use std::fmt::Write;

use super::{Origin, SourceId, Statement, Triple};
use crate::term::{Dictionary, Packed, Pool, TermId, TermRef};
use crate::{Result, memory};

/// Statements are packed this many at a time.
const SEGMENT: usize = 4096;

/// The most prefixes kept of one batch. Generated XML can declare a new one on every element.
const MAX_PREFIXES: usize = 10_000;

/// What a reader makes of a document. It has a dictionary of its own and touches no store until it
/// is [merged](super::Store::merge), which is how a load is all or nothing.
#[derive(Debug)]
pub struct Batch {
    pub(super) terms: Dictionary,
    pub(super) rows: Rows,
    pub(super) sources: Vec<String>,
    pub(super) prefixes: Vec<(String, String)>,
    prefix_names: Pool,
    /// The labels that the document uses, and the node for each.
    labels: Pool,
    labelled: Vec<TermId>,
    serial: u32,
    blanks: u32,
    label: String,
}

impl Batch {
    /// An empty batch. [`Store::batch`](super::Store::batch) gives one that suits a store.
    pub fn new() -> Result<Self> {
        Self::numbered(0)
    }

    pub(super) fn numbered(serial: u32) -> Result<Self> {
        Ok(Self {
            terms: Dictionary::new()?,
            rows: Rows::default(),
            sources: Vec::new(),
            prefixes: Vec::new(),
            prefix_names: Pool::default(),
            labels: Pool::default(),
            labelled: Vec::new(),
            serial,
            blanks: 0,
            label: String::new(),
        })
    }

    /// An empty batch to use in place of this one.
    pub fn emptied(&self) -> Result<Self> {
        Self::numbered(self.serial)
    }

    /// Moves what is in the default graph so far into a named graph.
    pub fn name_default_graph(&mut self, name: TermId) -> Result<()> {
        let mut outcome = Ok(());
        std::mem::take(&mut self.rows).for_each(|mut statement| {
            statement.origin.graph.get_or_insert(name);
            outcome = std::mem::replace(&mut outcome, Ok(())).and_then(|()| self.rows.push(statement));
        });
        outcome
    }

    /// The terms so far. The ids of [`vocabulary`](crate::term::vocabulary) hold here too.
    #[inline]
    pub fn dictionary(&self) -> &Dictionary {
        &self.terms
    }

    /// The terms, to add to.
    #[inline]
    pub fn dictionary_mut(&mut self) -> &mut Dictionary {
        &mut self.terms
    }

    /// The id of an IRI or a literal. A document's blank nodes go through [`Self::blank`].
    #[inline]
    pub fn intern(&mut self, term: TermRef<'_>) -> Result<TermId> {
        self.terms.intern(term)
    }

    /// The blank node that the document calls `label`.
    pub fn blank(&mut self, label: &str) -> Result<TermId> {
        let index = self.labels.intern(0, label)? as usize - 1;
        while self.labelled.len() <= index {
            let node = self.fresh_blank()?;
            memory::push(&mut self.labelled, node)?;
        }
        Ok(self.labelled[index])
    }

    /// A blank node without a label in the document.
    pub fn fresh_blank(&mut self) -> Result<TermId> {
        self.blanks += 1;
        self.label.clear();
        // Writing to a string cannot fail.
        let _ = write!(self.label, "tf{}n{}", self.serial, self.blanks);
        self.terms.intern(TermRef::Blank(&self.label))
    }

    /// Adds a triple of this batch's ids. The subject and graph must be no literals, and the
    /// predicate an IRI. `line` counts from 1, and 0 means unknown.
    #[inline]
    pub fn push(&mut self, triple: Triple, graph: Option<TermId>, line: u32) -> Result<()> {
        self.push_statement(Statement { triple, origin: Origin { graph, source: SourceId(0), line } })
    }

    /// Adds a triple whose source was given by [`Self::add_source`].
    #[inline]
    pub fn push_statement(&mut self, statement: Statement) -> Result<()> {
        self.rows.push(statement)
    }

    /// Names one more source, for input that holds several.
    pub fn add_source(&mut self, name: &str) -> Result<SourceId> {
        if self.sources.len() % 1024 == 1023 {
            memory::ensure_headroom()?;
        }
        memory::push(&mut self.sources, name.to_owned())?;
        Ok(SourceId(self.sources.len() as u32 - 1))
    }

    /// The names given to [`Self::add_source`].
    pub fn sources(&self) -> &[String] {
        &self.sources
    }

    /// Notes a prefix that the document declares. The first of a name counts.
    pub fn add_prefix(&mut self, name: &str, namespace: &str) {
        let is_new = |number| number as usize > self.prefixes.len();
        if self.prefixes.len() < MAX_PREFIXES && self.prefix_names.intern(0, name).is_ok_and(is_new) {
            self.prefixes.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// The number of triples pushed, repeats included.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether no triple was pushed.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Calls `visit` with each statement, in the order of pushing.
    pub fn for_each(&self, visit: impl FnMut(Statement)) {
        self.rows.for_each(visit);
    }
}

/// Subject, predicate, object, graph, source and line.
const FIELDS: usize = 6;

/// Statements in segments, each column of which is packed as distances from its least value.
/// These rows are the largest part of a load's peak beside the store itself.
#[derive(Debug, Default)]
pub(super) struct Rows {
    segments: Vec<[(u32, Packed); FIELDS]>,
    open: Vec<[u32; FIELDS]>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.segments.len() * SEGMENT + self.open.len()
    }

    #[inline]
    fn push(&mut self, Statement { triple, origin }: Statement) -> Result<()> {
        if self.open.len() == SEGMENT {
            self.close_segment()?;
        }
        let (Triple { subject, predicate, object }, graph) = (triple, TermId::number_of(origin.graph));
        self.open.push([subject.get(), predicate.get(), object.get(), graph, origin.source.0, origin.line]);
        Ok(())
    }

    #[cold]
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

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Statement)) {
        let mut unpacked = Vec::new();
        for segment in self.segments.iter().map(Some).chain([None]) {
            if let Some(segment) = segment {
                unpacked.resize(SEGMENT, [0; FIELDS]);
                for (field, (least, column)) in segment.iter().enumerate() {
                    unpacked.iter_mut().enumerate().for_each(|(index, row)| row[field] = least + column.get(index));
                }
            }
            for &[subject, predicate, object, graph, source, line] in segment.map_or(&self.open, |_| &unpacked) {
                let id = TermId::from_stored;
                visit(Statement {
                    triple: Triple::new(id(subject), id(predicate), id(object)),
                    origin: Origin { graph: TermId::new(graph), source: SourceId(source), line },
                });
            }
        }
    }
}
