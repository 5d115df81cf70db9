//! Bindings for reading and writing documents.

use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{array, object};
use super::fields::Fields;
use crate::store::SourceId;
use crate::syntax::{Document, Encoding, Extent, Format, ReadOptions, Reader, Writer};
use crate::term::Term;
use crate::{Error, ErrorKind, Result, snapshot};

/// A document being read. It touches no store until it is committed.
#[wasm_bindgen]
pub struct Loader(Reader);

impl Loader {
    pub(super) fn finish(self) -> Result<Document> {
        self.0.finish()
    }
}

#[wasm_bindgen]
impl Loader {
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.push(bytes)
    }

    pub fn repair(&mut self, cause: &str, remedy: &str) -> Result<()> {
        self.0.repair(cause, remedy)
    }

    pub fn triples(&self) -> usize {
        self.0.triples()
    }
}

#[wasm_bindgen]
pub struct DocumentWriter(Writer);

#[wasm_bindgen]
impl DocumentWriter {
    #[wasm_bindgen(js_name = nextChunk)]
    pub fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        self.0.next_chunk()
    }
}

/// The name of a format that is given by name, media type or extension.
#[wasm_bindgen(js_name = formatNamed)]
pub fn format_named(name: &str) -> Result<String> {
    Ok(Format::named(name)?.name().into())
}

impl Engine {
    fn source(&self, name: Option<String>) -> Result<Option<SourceId>> {
        let unknown = |name: &str| Error::new(ErrorKind::UnknownName, format!("No source is named \"{name}\""));
        name.map(|name| self.view().sources().find(&name).ok_or_else(|| unknown(&name))).transpose()
    }
}

#[wasm_bindgen]
impl Engine {
    /// `hints` are media types and extensions, the likeliest first. `contexts` are URLs and JSON by turns.
    pub fn loader(&mut self, options: JsValue) -> Result<Loader> {
        let given = Fields(options);
        let (hints, contexts) =
            (given.texts("hints")?.unwrap_or_default(), given.texts("contexts")?.unwrap_or_default());
        let options = ReadOptions {
            format: given.text("format")?.as_deref().map(Format::named).transpose()?,
            hint: hints.iter().find_map(|hint| Format::named(hint).ok()),
            base: given.text("base")?,
            strict: given.flag("strict"),
            encoding: if given.flag("legacy") { Encoding::Windows1252 } else { Encoding::Utf8 },
            contexts: contexts.as_chunks().0.iter().map(|[url, json]| (url.clone(), json.clone())).collect(),
        };
        Reader::new(self.editor.batch()?, options).map(Loader)
    }

    /// `source` is the caller's name for the document, and `origin` its URL or file name. A snapshot
    /// keeps its own names unless the caller gives one.
    pub fn commit(
        &mut self,
        loader: Loader,
        source: Option<String>,
        origin: Option<String>,
        graph: Option<String>,
    ) -> Result<JsValue> {
        let graph = graph.map(|graph| self.term(&graph)).transpose()?;
        let document = loader.finish()?;
        let fallback = origin.unwrap_or_else(|| self.view().sources().fresh_name());
        let source = source.or_else(|| (document.format != Format::Snapshot).then(|| fallback.clone()));
        let merged = self.editor.load(document.batch, source.as_deref(), graph.as_ref().map(Term::as_ref))?;
        let names: Vec<&str> = merged.sources.iter().map(|&id| self.view().sources().name(id)).collect();
        let warnings = document
            .warnings
            .kept
            .iter()
            .map(|warning| object([("message", warning.message.as_str().into()), ("line", warning.line.into())]));
        Ok(object([
            ("source", if let [only] = names[..] { only } else { &fallback }.into()),
            ("sources", array(names.iter().map(|&name| name.into()))),
            ("format", document.format.name().into()),
            ("triples", merged.statements.into()),
            ("warnings", array(warnings)),
            ("warningCount", document.warnings.total.into()),
        ]))
    }

    pub fn writer(
        &self,
        format: &str,
        source: Option<String>,
        subjects: Option<Vec<String>>,
    ) -> Result<DocumentWriter> {
        let ids = |subjects: Vec<String>| subjects.iter().filter_map(|subject| self.id(subject).transpose()).collect();
        let extent = Extent { source: self.source(source)?, subjects: subjects.map(ids).transpose()? };
        Writer::new(self.view().clone(), Format::named(format)?, extent).map(DocumentWriter)
    }

    pub fn snapshot(&self, source: Option<String>) -> Result<Vec<u8>> {
        snapshot::write(self.view(), self.source(source)?)
    }
}
