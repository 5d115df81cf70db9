//! Loading and saving documents.

use std::io::{self, Read, Write};

use serde::Serialize;

use super::Database;
use crate::store::SourceId;
use crate::syntax::gzip::{self, Gunzip};
use crate::syntax::{Document, Extent, Format, ReadOptions, Reader, Warning, Writer};
use crate::term::Term;
use crate::{Error, ErrorKind, Result};

/// How many bytes [`Database::load`] reads at a time.
const READ_BYTES: usize = 1 << 16;

/// How to read a document, and where to put it.
#[derive(Debug, Clone, Default)]
pub struct LoadOptions {
    /// The format, the base and the rest of what the reader needs.
    pub read: ReadOptions,
    /// The name to keep it under. Loading a source again replaces it.
    ///
    /// Without one, a snapshot keeps the names that it was saved with. Any other document is named
    /// after `address`, or else gets a fresh name.
    pub source: Option<String>,
    /// The document's URL or file name.
    pub address: Option<String>,
    /// The graph that the document's default graph goes into.
    pub graph: Option<Term>,
}

/// What a load did.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LoadReport {
    /// The name of the document.
    pub source: String,
    /// All the sources that the triples went into. Only a snapshot can have other than one.
    pub sources: Vec<String>,
    /// What the document turned out to be.
    #[serde(serialize_with = "format_name")]
    pub format: Format,
    /// How many quads it states.
    pub triples: usize,
    /// The first hundred repairs.
    pub warnings: Vec<Warning>,
    /// The number of all repairs.
    pub warning_count: usize,
}

fn format_name<S: serde::Serializer>(format: &Format, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(format.name())
}

/// What to save. The default is everything.
#[derive(Debug, Clone, Default)]
pub struct SaveOptions {
    /// Only what the source of this name states.
    pub source: Option<String>,
    /// Only the triples about these.
    pub subjects: Option<Vec<Term>>,
    /// Writes blank nodes with the labels that they have in the database, which differ from one load to the next.
    pub keep_labels: bool,
}

/// A document that is arriving in pieces. It touches no database until [`Database::finish_load`].
pub type Loader = Reader;

fn unreadable(error: &io::Error) -> Error {
    storage_error("The document cannot be read", error)
}

fn for_each_chunk(mut input: impl Read, take: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut buffer = vec![0; READ_BYTES];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(len) => take(&buffer[..len])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(&error)),
        }
    }
}

fn push_gzip(input: impl Read, loader: &mut Loader) -> Result<()> {
    let mut gunzip = Gunzip::default();
    for_each_chunk(input, &mut |compressed| {
        gunzip.push(compressed)?;
        while let Some(chunk) = gunzip.next_chunk()? {
            loader.push(&chunk)?;
        }
        Ok(())
    })?;
    loader.push(&gunzip.end_member()?)?;
    if gunzip.has_trailing_bytes() {
        loader.repair("Other bytes follow the gzip data", "they are ignored")?;
    }
    Ok(())
}

impl Database {
    /// Reads a document or a snapshot, gzipped or not, as one transaction. After a failure the database is as it was.
    ///
    /// ```
    /// use trefoil::{Database, Format, LoadOptions};
    ///
    /// let mut database = Database::new()?;
    /// let file = std::fs::File::open("docs/examples/bibliography.rdf")?;
    /// let report = database.load(file, LoadOptions { source: Some("books".into()), ..Default::default() })?;
    /// assert_eq!((report.format, report.triples), (Format::RdfXml, database.len()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(&mut self, mut input: impl Read, options: LoadOptions) -> Result<LoadReport> {
        let mut loader = self.start_load(options.read.clone())?;
        let mut head = Vec::new();
        input.by_ref().take(2).read_to_end(&mut head).map_err(|error| unreadable(&error))?;
        let input = head.as_slice().chain(input);
        if head == gzip::MAGIC {
            push_gzip(input, &mut loader)?;
        } else {
            for_each_chunk(input, &mut |chunk| loader.push(chunk))?;
        }
        self.finish_load(loader, &options)
    }

    /// Starts a load for a caller that is handed the bytes piece by piece, and pushes them into the loader.
    pub fn start_load(&mut self, options: ReadOptions) -> Result<Loader> {
        Reader::new(self.owner.batch()?, options)
    }

    /// Adds the document that a loader has read, as one transaction.
    pub fn finish_load(&mut self, loader: Loader, options: &LoadOptions) -> Result<LoadReport> {
        self.add_document(loader.finish()?, options)
    }

    pub(super) fn add_document(&mut self, document: Document, options: &LoadOptions) -> Result<LoadReport> {
        let own_name = options.address.clone().unwrap_or_else(|| self.view().sources().fresh_name());
        let keeps_names = document.format == Format::Snapshot;
        let source = options.source.as_deref().or((!keeps_names).then_some(own_name.as_str()));
        let description = format!("Load {}", source.unwrap_or(&own_name));
        let graph = options.graph.as_ref().map(Term::as_ref);
        let merged = self.transaction(&description, |this| this.owner.load(document.batch, source, graph))?;
        let sources: Vec<String> = merged.sources.iter().map(|&id| self.view().sources().name(id).into()).collect();
        Ok(LoadReport {
            source: if let [only] = &sources[..] { only.clone() } else { own_name },
            sources,
            format: document.format,
            triples: merged.statements,
            warnings: document.warnings.kept,
            warning_count: document.warnings.total,
        })
    }

    /// Removes a source, and returns how many quads it stated. What another source states too stays.
    pub fn unload(&mut self, source: &str) -> Result<usize> {
        self.transaction(&format!("Unload {source}"), |this| this.owner.unload(source))
    }

    /// Writes a document or a snapshot. The same data gives the same bytes.
    ///
    /// ```
    /// use trefoil::{Database, Format, LoadOptions, SaveOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(&b"<urn:rhine> <urn:name> 'Rhine' ."[..], LoadOptions::default())?;
    ///
    /// let mut text = Vec::new();
    /// database.save(&mut text, Format::NTriples, &SaveOptions::default())?;
    /// assert_eq!(text, b"<urn:rhine> <urn:name> \"Rhine\" .\n");
    ///
    /// let mut snapshot = Vec::new();
    /// database.save(&mut snapshot, Format::Snapshot, &SaveOptions::default())?;
    /// assert_eq!(Database::from_snapshot(&snapshot)?.len(), 1);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn save(&self, mut output: impl Write, format: Format, options: &SaveOptions) -> Result<()> {
        let unwritable = |error| storage_error("The document cannot be written", &error);
        let mut writer = self.writer(format, options)?;
        while let Some(chunk) = writer.next_chunk()? {
            output.write_all(&chunk).map_err(unwritable)?;
        }
        output.flush().map_err(unwritable)
    }

    /// Like [`Self::save`], for a caller that asks for the bytes piece by piece.
    pub fn writer(&self, format: Format, options: &SaveOptions) -> Result<Writer> {
        let subjects = options.subjects.as_ref().map(|terms| terms.iter().filter_map(|term| self.id(term)).collect());
        let extent = Extent { source: self.source_id(options.source.as_deref())?, subjects };
        let mut writer = Writer::new(self.view().clone(), format, extent)?;
        if options.keep_labels {
            writer.keep_labels();
        }
        Ok(writer)
    }

    /// A snapshot of everything, or of one source. This takes half the time of [`Self::save`], and more memory.
    pub fn snapshot(&self, source: Option<&str>) -> Result<Vec<u8>> {
        crate::snapshot::write(self.view(), self.source_id(source)?)
    }

    fn source_id(&self, name: Option<&str>) -> Result<Option<SourceId>> {
        let Some(name) = name else { return Ok(None) };
        let unknown = || Error::new(ErrorKind::UnknownName, format!("No source is named \"{name}\""));
        self.view().sources().find(name).map(Some).ok_or_else(unknown)
    }
}

fn storage_error(what: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Storage, format!("{what}: {cause}"))
}
