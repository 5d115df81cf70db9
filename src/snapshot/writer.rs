//! Writing a snapshot, at once or a section at a time.

use std::collections::VecDeque;

use super::statements::{self, Row};
use super::summary::{self, Totals};
use super::table::{self, Entry, Kind};
use super::terms::{self, Labels};
use crate::Result;
use crate::compact::{IdRanks, IdSet, memory};
use crate::store::{Source, SourceId, Statement, View};
use crate::term::TermId;

/// How many subject ids are encoded before the finished sections are handed out.
const STRIDE: usize = 1 << 14;

/// A snapshot of all of a view, or of one source.
pub fn write(view: &View, source: Option<SourceId>) -> Result<Vec<u8>> {
    encode(&Contents::select(view.clone(), source, Labels::Portable)?)
}

/// Like [`write()`], with the labels of blank nodes as they are. The history and the journal refer to those.
pub(crate) fn write_verbatim(view: &View, source: Option<SourceId>) -> Result<Vec<u8>> {
    encode(&Contents::select(view.clone(), source, Labels::Verbatim)?)
}

fn encode(contents: &Contents) -> Result<Vec<u8>> {
    let mut pass = Pass::new(contents)?;
    let (mut entries, mut sections) = (Vec::new(), Vec::new());
    while let Some((kind, section)) = pass.next(contents)? {
        entries.push(Entry::describing(kind, &section));
        sections.push(section);
    }
    sections.insert(0, table::encode(&entries));
    let mut bytes = memory::with_capacity(sections.iter().map(Vec::len).sum())?;
    sections.into_iter().for_each(|section| bytes.extend_from_slice(&section));
    Ok(bytes)
}

/// Gives the bytes of [`write()`] in chunks of about a megabyte, and holds no more than that.
/// The table at the front needs every checksum, so each section is made twice.
#[derive(Debug)]
pub struct Writer {
    view: View,
    source: Option<SourceId>,
    second_pass: Option<(Contents, Pass)>,
}

impl Writer {
    /// A writer of all of a view, or of one source.
    pub fn new(view: View, source: Option<SourceId>) -> Self {
        Self { view, source, second_pass: None }
    }

    /// The next bytes, or `None` after the last.
    pub fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        if let Some((contents, pass)) = &mut self.second_pass {
            return Ok(pass.next(contents)?.map(|(_, section)| section));
        }
        let contents = Contents::select(self.view.clone(), self.source, Labels::Portable)?;
        let mut pass = Pass::new(&contents)?;
        let mut entries = Vec::new();
        while let Some((kind, section)) = pass.next(&contents)? {
            entries.push(Entry::describing(kind, &section));
        }
        pass = Pass::new(&contents)?;
        self.second_pass = Some((contents, pass));
        Ok(Some(table::encode(&entries)))
    }
}

/// What goes into a snapshot. Terms and sources are numbered without gaps, in the store's order,
/// so the bytes do not depend on what the store held earlier.
#[derive(Debug)]
struct Contents {
    view: View,
    terms: IdRanks,
    labels: Labels,
    sources: Vec<Source>,
    /// The snapshot's number for each of the store's sources that it holds.
    source_numbers: Vec<Option<u32>>,
}

impl Contents {
    fn select(view: View, only: Option<SourceId>, labels: Labels) -> Result<Self> {
        let chosen = |id| only.is_none_or(|only| only == id);
        let sources: Vec<Source> = view.sources().iter().filter(|source| chosen(source.id)).cloned().collect();
        let mut source_numbers = vec![None; view.sources().bound()];
        for (number, source) in (0..).zip(&sources) {
            source_numbers[source.id.index()] = Some(number);
        }
        let mut terms = IdSet::with_bound(view.dictionary().bound())?;
        view.for_each_statement(|statement| {
            if chosen(statement.origin.source) {
                terms.extend(statement.terms());
            }
        });
        view.dictionary().include_inner_blanks(&mut terms);
        view.require_complete()?;
        Ok(Self { view, terms: terms.into_ranks()?, labels, sources, source_numbers })
    }

    fn summary(&self) -> Result<Vec<u8>> {
        let statements = self.sources.iter().map(|source| source.size).sum();
        summary::encode(Totals { terms: self.terms.set().len(), statements }, &self.sources, self.view.prefixes())
    }

    fn row(&self, Statement { triple, origin }: Statement) -> Option<Row> {
        let number = |id: TermId| self.terms.rank(id) + 1;
        Some(Row {
            source: (*self.source_numbers.get(origin.source.index())?)?,
            subject: number(triple.subject),
            predicate: number(triple.predicate),
            object: number(triple.object),
            graph: origin.graph.map_or(0, number),
            line: origin.line,
        })
    }
}

/// One pass over the sections, which makes them in order.
#[derive(Debug)]
struct Pass {
    ready: VecDeque<(Kind, Result<Vec<u8>>)>,
    terms: terms::Encoder,
    next_term: Option<TermId>,
    statements: statements::Encoder,
    next_subject: usize,
}

impl Pass {
    fn new(contents: &Contents) -> Result<Self> {
        Ok(Self {
            ready: [(Kind::SUMMARY, contents.summary())].into(),
            terms: terms::Encoder::new(contents.view.dictionary(), contents.labels)?,
            next_term: contents.terms.set().next_from(1),
            statements: statements::Encoder::default(),
            next_subject: 0,
        })
    }

    fn next(&mut self, contents: &Contents) -> Result<Option<(Kind, Vec<u8>)>> {
        let dictionary = contents.view.dictionary();
        loop {
            if let Some((kind, section)) = self.ready.pop_front() {
                return Ok(Some((kind, section?)));
            }
            memory::ensure_headroom()?;
            if self.next_term.is_some() {
                let ids = std::iter::from_fn(|| {
                    let id = self.next_term?;
                    self.next_term = contents.terms.set().next_from(id.get() + 1);
                    Some(id)
                });
                return self.terms.section(dictionary, ids).map(Some);
            } else if self.next_subject < dictionary.bound() {
                self.encode_stride(contents);
            } else if !self.statements.is_empty() {
                self.ready.push_back((Kind::STATEMENTS, self.statements.take()));
            } else {
                return Ok(None);
            }
        }
    }

    fn encode_stride(&mut self, contents: &Contents) {
        let subjects = self.next_subject..self.next_subject + STRIDE;
        self.next_subject = subjects.end;
        contents.view.for_each_statement_about(subjects, |statement| {
            if let Some(row) = contents.row(statement) {
                self.statements.push(row);
            }
            if self.statements.is_full() {
                self.ready.push_back((Kind::STATEMENTS, self.statements.take()));
            }
        });
    }
}
