//! The remote contexts that a document may use.

use std::sync::{Arc, OnceLock};

use json_event_parser::{JsonEvent, SliceJsonParser};
use oxjsonld::{JsonLdLoadDocumentOptions, JsonLdRemoteDocument};

use super::{MAX_OBJECT_DEPTH, chains, schema_org};
use crate::{Error, Result};

type Loaded = std::result::Result<JsonLdRemoteDocument, Box<dyn std::error::Error + Send + Sync>>;

/// The contexts of one read. Clones share them.
#[derive(Debug, Clone, Default)]
pub struct Contexts {
    /// Context documents as JSON, by their URL.
    supplied: Arc<Vec<(String, String)>>,
    failure: Arc<OnceLock<Error>>,
}

impl Contexts {
    pub fn new(supplied: Vec<(String, String)>) -> Self {
        Self { supplied: Arc::new(supplied), ..Self::default() }
    }

    /// What the parser calls for a context. The parser panics if a context within a context fails to load, so this
    /// gives it an empty one instead, and keeps the error for [`Self::check`].
    pub(super) fn callback(&self) -> impl Fn(&str, &JsonLdLoadDocumentOptions) -> Loaded + use<> {
        let this = self.clone();
        move |url, _| {
            let json = this.find(url).unwrap_or_else(|error| {
                this.failure.get_or_init(|| error);
                r#"{"@context": {}}"#.to_owned()
            });
            Ok(JsonLdRemoteDocument { document: json.into_bytes(), document_url: url.to_owned() })
        }
    }

    pub(super) fn supplied(&self) -> impl Iterator<Item = &str> + Clone {
        self.supplied.iter().map(|(_, json)| json.as_str())
    }

    /// Fails if the parser has asked for a context that is missing or malformed.
    pub(super) fn check(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    fn find(&self, url: &str) -> Result<String> {
        let supplied = self.supplied.iter().find(|(own, _)| own.trim_end_matches('/') == url.trim_end_matches('/'));
        let Some((_, json)) = supplied else { return schema_org::context_at(url).ok_or_else(|| missing(url)) };
        check_shape(json).map_err(|fault| Error::syntax(format!("The JSON-LD context {url} {fault}")))?;
        chains::check(json)?;
        Ok(json.clone())
    }
}

/// The error suggests the context's URL, so that the host can fetch it and read the document again.
fn missing(url: &str) -> Error {
    Error::format(format!(
        "The JSON-LD context {url} is remote, and is not fetched unasked. Supply it with the option contexts: \
         {{ \"{url}\": context }} or --context URL=FILE, or allow the request with fetchContexts: true or --fetch-contexts"
    ))
    .suggesting(vec![url.to_owned()])
}

/// Checks that a text is a JSON object with the key `@context`, and not too deep for the parser.
fn check_shape(json: &str) -> Result<(), String> {
    let mut parser = SliceJsonParser::new(json.as_bytes());
    let (mut depth, mut has_context) = (0, false);
    loop {
        match parser.parse_next().map_err(|cause| format!("is not valid JSON ({cause})"))? {
            JsonEvent::StartObject | JsonEvent::StartArray if depth == MAX_OBJECT_DEPTH => {
                return Err(format!("is nested more than {MAX_OBJECT_DEPTH} levels deep"));
            }
            JsonEvent::StartObject | JsonEvent::StartArray => depth += 1,
            JsonEvent::EndObject | JsonEvent::EndArray => depth -= 1,
            JsonEvent::ObjectKey(key) => has_context |= depth == 1 && key == "@context",
            JsonEvent::Eof if has_context => return Ok(()),
            JsonEvent::Eof => return Err("is not an object with the key \"@context\"".into()),
            _ => {}
        }
    }
}
