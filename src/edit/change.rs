//! One change, in the form that the history and the journal share.

use std::rc::Rc;

use super::TermQuad;
use crate::compact::bytes::{Input, Output};
use crate::store::{Origin, Statement, View};
use crate::term::{Term, TermKind, TermRef};
use crate::{Error, ErrorKind, Result};

#[derive(Debug, Clone)]
pub enum Change {
    Add(Record),
    Remove(Record),
    /// Makes a source hold just what a snapshot holds, or takes it away.
    Source(Box<str>, Option<Rc<Vec<u8>>>),
    Prefix(Box<str>, Box<str>),
    /// Sets the caller's note about a source. An empty note removes it.
    Note(Box<str>, Box<str>),
}

/// A statement as bytes: the source's name, the line, and three or four terms.
#[derive(Debug, Clone)]
pub struct Record(Rc<[u8]>);

impl Record {
    pub fn new(view: &View, statement: Statement) -> Result<Self> {
        let Origin { source, line, .. } = statement.origin;
        Self::write(statement.terms().map(|id| view.term(id)), view.sources().name(source), line)
    }

    fn write<'a>(terms: impl Iterator<Item = TermRef<'a>>, source: &str, line: u32) -> Result<Self> {
        let mut output = Output(Vec::with_capacity(256));
        output.counted(source.as_bytes())?;
        output.number(line.into());
        for (kind, qualifier, text) in terms.map(TermRef::parts) {
            output.number(kind as u64);
            output.counted(qualifier.as_bytes())?;
            output.counted(text.as_bytes())?;
        }
        Ok(Self(output.0.into()))
    }

    /// The same statement, in which each blank node has the label that `relabel` gives for its own, if any.
    pub fn relabelled(&self, relabel: &mut dyn FnMut(&str) -> Option<String>) -> Result<Self> {
        let (TermQuad { triple, graph }, source, line) = self.read()?;
        let terms = triple.into_iter().chain(graph).map(|term| term.map_blanks(&mut |label| Ok(relabel(label))));
        Self::write(terms.collect::<Result<Vec<_>>>()?.iter().map(Term::as_ref), source, line)
    }

    fn needs_rdf_12(&self) -> bool {
        self.read().is_ok_and(|(quad, ..)| quad.triple[2].needs_rdf_12())
    }

    /// The quad, its source's name and its line.
    pub fn read(&self) -> Result<(TermQuad<'_>, &str, u32)> {
        let mut input = Input(&self.0);
        let (source, line) = (input.text()?, input.size()? as u32);
        let triple = [term(&mut input)?, term(&mut input)?, term(&mut input)?];
        let graph = if input.0.is_empty() { None } else { Some(term(&mut input)?) };
        input.end().map(|()| (TermQuad { triple, graph }, source, line))
    }
}

fn term<'a>(input: &mut Input<'a>) -> Result<TermRef<'a>> {
    let (kind, qualifier, text) =
        (*TermKind::ALL.get(input.size()?).ok_or_else(unknown)?, input.text()?, input.text()?);
    let is_split_well = crate::term::split_iri(qualifier).1.is_empty() && crate::term::split_iri(text).0.is_empty();
    let term = TermRef::from_parts(kind, qualifier, text);
    let is_malformed = kind == TermKind::Iri && !is_split_well || term.is_triple() && !term.is_well_formed_triple();
    if is_malformed { Err(unknown()) } else { Ok(term) }
}

fn unknown() -> Error {
    Error::new(ErrorKind::Storage, "it holds a change that this Trefoil does not know")
}

impl Change {
    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Add(record) | Self::Remove(record) => record.0.len() + 16,
                Self::Source(name, content) => name.len() + content.as_ref().map_or(0, |content| content.len()),
                Self::Prefix(key, value) | Self::Note(key, value) => key.len() + value.len(),
            }
    }

    pub fn write(&self, output: &mut Output) -> Result<()> {
        let (tag, first, second): (_, &[u8], Option<&[u8]>) = match self {
            // These tags make a release that has only RDF 1.1 refuse the journal, where it might misread it.
            Self::Add(record) if record.needs_rdf_12() => (7, &record.0, None),
            Self::Remove(record) if record.needs_rdf_12() => (8, &record.0, None),
            Self::Add(record) => (1, &record.0, None),
            Self::Remove(record) => (2, &record.0, None),
            Self::Source(name, Some(content)) => (3, name.as_bytes(), Some(content)),
            Self::Source(name, None) => (4, name.as_bytes(), None),
            Self::Prefix(name, namespace) => (5, name.as_bytes(), Some(namespace.as_bytes())),
            Self::Note(source, note) => (6, source.as_bytes(), Some(note.as_bytes())),
        };
        output.number(tag);
        [first].into_iter().chain(second).try_for_each(|bytes| output.counted(bytes))
    }

    pub fn read(input: &mut Input<'_>) -> Result<Self> {
        Ok(match input.number()? {
            1 | 7 => Self::Add(Record(input.counted()?.0.into())),
            2 | 8 => Self::Remove(Record(input.counted()?.0.into())),
            3 => {
                let (name, mut content) = (input.text()?, Output::default());
                content.raw(input.counted()?.0)?;
                Self::Source(name.into(), Some(Rc::new(content.0)))
            }
            4 => Self::Source(input.text()?.into(), None),
            5 => Self::Prefix(input.text()?.into(), input.text()?.into()),
            6 => Self::Note(input.text()?.into(), input.text()?.into()),
            _ => return Err(unknown()),
        })
    }
}
