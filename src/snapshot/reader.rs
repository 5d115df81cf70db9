//! Reading a snapshot from chunks that may be cut anywhere. Every length and number in it is checked.

use super::damaged;
use super::statements::{self, Row};
use super::summary::{self, Totals};
use super::table::{self, Entry, Kind, Preamble};
use super::terms;
use crate::compact::bytes::Input;
use crate::store::{Batch, Origin, SourceId, Statement, Triple};
use crate::term::TermKind;
use crate::term::blank::LabelScope;
use crate::{Error, ErrorKind, Result};

/// The contents of a whole snapshot, to [merge](crate::store::Store::merge) into a store.
pub fn read(bytes: &[u8]) -> Result<Batch> {
    read_in_scope(bytes, Some(LabelScope::random()))
}

/// Like [`read`], with this scope for the portable labels of blank nodes. Without one, all labels stay as they are.
pub(crate) fn read_in_scope(bytes: &[u8], scope: Option<LabelScope>) -> Result<Batch> {
    let mut reader = Reader { terms: terms::Decoder::new(scope), ..Reader::new(Batch::new()?) };
    reader.push(bytes)?;
    reader.finish()
}

/// The part of the snapshot that comes next.
#[derive(Debug, Clone, Copy)]
enum Part {
    Preamble,
    Table(Preamble),
    Section { index: usize },
}

/// Fills a batch from a snapshot, and holds one section of it at most.
#[derive(Debug)]
pub struct Reader {
    batch: Batch,
    next: Part,
    /// Where the next part starts.
    offset: u64,
    /// The start of the next part, when that came in an earlier chunk.
    partial: Vec<u8>,
    entries: Vec<Entry>,
    totals: Totals,
    terms: terms::Decoder,
}

impl Reader {
    /// A reader that fills an empty batch.
    pub fn new(batch: Batch) -> Self {
        let (totals, terms) = (Totals::default(), terms::Decoder::new(Some(batch.scope)));
        Self { batch, next: Part::Preamble, offset: 0, partial: Vec::new(), entries: Vec::new(), totals, terms }
    }

    /// What has been read so far.
    pub fn batch(&self) -> &Batch {
        &self.batch
    }

    /// Takes the next bytes.
    pub fn push(&mut self, mut chunk: &[u8]) -> Result<()> {
        while let Some(len) = self.next_len() {
            if self.partial.is_empty()
                && let Some(part) = chunk.split_off(..len)
            {
                self.take(part)?;
                continue;
            }
            let (more, rest) = chunk.split_at(chunk.len().min(len - self.partial.len()));
            self.partial.try_reserve(more.len())?;
            self.partial.extend_from_slice(more);
            chunk = rest;
            if self.partial.len() < len {
                return Ok(());
            }
            let mut part = std::mem::take(&mut self.partial);
            self.take(&part)?;
            part.clear();
            self.partial = part;
        }
        if chunk.is_empty() { Ok(()) } else { Err(self.place(damaged("more bytes follow its end"))) }
    }

    /// Checks that the snapshot was whole, and gives its contents.
    pub fn finish(self) -> Result<Batch> {
        if self.next_len().is_some() {
            let received = self.offset + self.partial.len() as u64;
            let message = format!("The snapshot is cut off after {received} bytes. Was the download interrupted?");
            return Err(Error::new(ErrorKind::Snapshot, message));
        }
        if self.totals != (Totals { terms: self.terms.len(), statements: self.batch.len() }) {
            return Err(damaged("it does not hold as many terms and statements as it declares"));
        }
        Ok(self.batch)
    }

    fn next_len(&self) -> Option<usize> {
        match self.next {
            Part::Preamble => Some(table::PREAMBLE_LEN),
            Part::Table(preamble) => Some(preamble.rest_len),
            Part::Section { index } => self.entries.get(index).map(|entry| entry.len as usize),
        }
    }

    fn take(&mut self, part: &[u8]) -> Result<()> {
        self.next = match self.next {
            Part::Preamble => Part::Table(Preamble::decode(part)?),
            Part::Table(preamble) => {
                self.entries = preamble.decode_rest(part)?;
                Part::Section { index: 0 }
            }
            Part::Section { index } => {
                self.section(index, part).map_err(|error| self.place(error))?;
                Part::Section { index: index + 1 }
            }
        };
        self.offset += part.len() as u64;
        Ok(())
    }

    fn place(&self, error: Error) -> Error {
        Error::new(error.kind(), format!("{}, at or after byte {}", error.message(), self.offset))
    }

    fn section(&mut self, index: usize, bytes: &[u8]) -> Result<()> {
        let kind = self.entries[index].kind;
        if Entry::describing(kind, bytes) != self.entries[index] {
            return Err(damaged("a section fails its checksum"));
        }
        match kind {
            _ if (index == 0) != (kind == Kind::SUMMARY) => Err(damaged("its sections are out of order")),
            Kind::SUMMARY => summary::decode(Input(bytes), &mut self.batch).map(|totals| self.totals = totals),
            Kind::TERMS | Kind::RDF_12_TERMS => {
                self.terms.section(Input(bytes), self.totals.terms, self.batch.dictionary_mut())
            }
            Kind::STATEMENTS => statements::decode(Input(bytes), &mut |rows| {
                self.batch.expect_sorted(self.totals.statements)?;
                for &row in rows {
                    self.statement(row)?;
                }
                Ok(())
            }),
            _ if kind.is_optional() => Ok(()),
            _ => Err(Error::new(ErrorKind::Snapshot, "The snapshot has a section that needs a newer Trefoil")),
        }
    }

    #[inline(always)]
    fn statement(&mut self, row: Row) -> Result<()> {
        if row.source as usize >= self.batch.sources().len() {
            return Err(damaged("a statement has a source that is not there"));
        }
        let triple = Triple::new(
            self.terms.id(row.subject, TermKind::Blank)?,
            self.terms.id(row.predicate, TermKind::Iri)?,
            self.terms.id(row.object, TermKind::Tagged)?,
        );
        let graph = if row.graph == 0 { None } else { Some(self.terms.id(row.graph, TermKind::Blank)?) };
        let origin = Origin { graph, source: SourceId(row.source), line: row.line };
        self.batch.push_statement(Statement { triple, origin })
    }
}
