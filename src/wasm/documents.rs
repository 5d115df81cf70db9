//! Bindings for reading and writing documents.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{from_js, to_js};
use crate::syntax::{Encoding, Format, ReadOptions, Writer};
use crate::{LoadOptions, Result, SaveOptions};

/// As `startLoader` in `store/documents.ts` writes them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct LoaderOptions {
    format: Option<String>,
    /// Media types and extensions, the likeliest first.
    hints: Vec<String>,
    base: Option<String>,
    strict: bool,
    is_windows_1252: bool,
    /// URLs and JSON by turns.
    contexts: Vec<String>,
}

#[wasm_bindgen]
pub struct Loader(pub(super) crate::Loader);

#[wasm_bindgen]
impl Loader {
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.push(bytes)
    }

    pub fn repair(&mut self, cause: &str, remedy: &str) -> Result<()> {
        self.0.repair(cause, remedy)
    }

    #[wasm_bindgen(js_name = acceptStrayBytes)]
    pub fn accept_stray_bytes(&mut self) {
        self.0.accept_stray_bytes();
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

#[wasm_bindgen]
impl Engine {
    pub fn loader(&mut self, options: JsValue) -> Result<Loader> {
        let given: LoaderOptions = from_js(options)?;
        let options = ReadOptions {
            format: given.format.as_deref().map(Format::named).transpose()?,
            hint: given.hints.iter().find_map(|hint| Format::named(hint).ok()),
            base: given.base,
            strict: given.strict,
            encoding: if given.is_windows_1252 { Encoding::Windows1252 } else { Encoding::Utf8 },
            contexts: given.contexts.as_chunks().0.iter().map(|[url, json]| (url.clone(), json.clone())).collect(),
        };
        self.database.start_load(options).map(Loader)
    }

    pub fn commit(
        &mut self,
        loader: Loader,
        source: Option<String>,
        address: Option<String>,
        graph: Option<String>,
    ) -> Result<JsValue> {
        let options = LoadOptions { source, address, graph: self.optional_term(graph)?, ..LoadOptions::default() };
        to_js(&self.database.finish_load(loader.0, &options)?)
    }

    pub fn unload(&mut self, source: &str) -> Result<usize> {
        self.database.unload(source)
    }

    pub fn writer(
        &self,
        format: &str,
        source: Option<String>,
        subjects: Option<Vec<String>>,
        keep_labels: bool,
    ) -> Result<DocumentWriter> {
        let subjects = subjects.map(|subjects| self.terms(subjects)).transpose()?;
        self.database.writer(Format::named(format)?, &SaveOptions { source, subjects, keep_labels }).map(DocumentWriter)
    }

    pub fn snapshot(&self, source: Option<String>) -> Result<Vec<u8>> {
        self.database.snapshot(source.as_deref())
    }
}
