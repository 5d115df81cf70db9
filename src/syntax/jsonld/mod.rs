//! JSON-LD, on oxjsonld.
//!
//! That parser pulls its input, and an object's context may come last in it. So a document is held
//! until its end, except for the two shapes that large ones have: an array of nodes, and a context
//! followed by `@graph`. Their nodes are parsed a megabyte at a time, between the same opening and close.

mod chains;

use std::sync::Arc;

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument, JsonLdSyntaxError};
use oxrdf::{GraphName, Term};

use super::Format;
use super::iri::Base;
use super::pending::Pending;
use super::reader::Grammar;
use super::sink::{Sink, check_depth};
use crate::store::Triple;
use crate::term::{TermId, TermKind};
use crate::{Error, Result};

const PIECE: usize = 1 << 20;

/// The parser recurses on each object, at up to 1.5 KB of the JavaScript engine's own stack a level.
const DEEPEST_OBJECT: usize = 250;

/// A node that shows which graph the members of `@graph` go into.
const PROBE: &str = "urn:trefoil:probe";

#[derive(Debug, Default)]
pub struct JsonLdReader {
    base: Option<Base>,
    contexts: Arc<Vec<(String, String)>>,
    scanned: usize,
    depth: usize,
    /// How many of those levels are objects.
    objects: usize,
    in_string: bool,
    escaping: bool,
    /// The number of keys and the last of them in the outermost object.
    keys: usize,
    key: (usize, usize),
    starts_with_context: bool,
    /// The depth of the array whose members are parsed piecewise, while it is open.
    list: Option<usize>,
    /// The text up to that array's bracket, and whether that has left the pending text.
    opening: String,
    split: bool,
    /// The latest comma between its members.
    comma: usize,
}

impl Grammar for JsonLdReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        self.scan(&pending.text).map_err(|error| pending.place(error, self.scanned))?;
        let opening = if self.split { self.opening.as_str() } else { "" };
        if ended {
            if self.split && self.starts_with_context {
                self.settle_graph(&pending.text, sink)?;
            }
            return self.read(&[opening, &pending.text].concat(), pending, sink);
        }
        if self.comma >= PIECE && self.list.is_some() {
            let close = if self.starts_with_context { "]}" } else { "]" };
            self.read(&[opening, &pending.text[..self.comma], close].concat(), pending, sink)?;
            let len = std::mem::take(&mut self.comma) + 1;
            pending.consume(len, pending.line_at(len));
            (self.scanned, self.split) = (self.scanned - len, true);
        }
        Ok(())
    }

    fn format(&self) -> Format {
        Format::JsonLd
    }
}

impl JsonLdReader {
    pub fn new(base: Option<Base>, contexts: Vec<(String, String)>) -> Self {
        Self { base, contexts: Arc::new(contexts), ..Self::default() }
    }

    /// Follows the nesting of the new text, and notes where it could be cut.
    fn scan(&mut self, text: &str) -> Result<()> {
        for (at, byte) in text.bytes().enumerate().skip(self.scanned) {
            self.scanned = at;
            match byte {
                _ if self.escaping => self.escaping = false,
                b'"' => {
                    self.in_string = !self.in_string;
                    self.key = (self.key.1, at);
                }
                b'\\' => self.escaping = self.in_string,
                _ if self.in_string => {}
                b':' if self.depth == 1 => {
                    self.keys += 1;
                    self.starts_with_context |=
                        self.keys == 1 && text.get(self.key.0..self.key.1) == Some("\"@context");
                }
                b'[' | b'{' => {
                    check_depth(self.depth)?;
                    self.objects += usize::from(byte == b'{');
                    if self.objects > DEEPEST_OBJECT {
                        return Err(Error::limit("The JSON-LD nests more than 250 objects. Give it in flattened form"));
                    }
                    let is_graph =
                        (self.depth, self.keys) == (1, 2) && text.get(self.key.0..self.key.1) == Some("\"@graph");
                    self.depth += 1;
                    if byte == b'['
                        && self.opening.is_empty()
                        && (self.depth == 1 || is_graph && self.starts_with_context)
                    {
                        (self.list, self.opening) = (Some(self.depth), text[..=at].to_owned());
                    }
                }
                b']' | b'}' => {
                    self.list = self.list.filter(|&list| list < self.depth);
                    self.depth = self.depth.saturating_sub(1);
                    self.objects = self.objects.saturating_sub((byte == b'}').into());
                }
                b',' if self.list == Some(self.depth) => self.comma = at,
                _ => {}
            }
        }
        self.scanned = text.len();
        Ok(())
    }

    /// Keys after `@graph` can make it a named graph, into which the earlier pieces must then move.
    fn settle_graph(&self, rest: &str, sink: &mut Sink) -> Result<()> {
        let probe = format!("{}{{\"@id\":\"{PROBE}\",\"{PROBE}\":0}},{rest}", self.opening);
        chains::check(&probe)?;
        let parser = self.parser(sink.strict)?.for_slice(&probe).with_load_document_callback(self.loader());
        match parser.flatten().find(|quad| quad.predicate.as_str() == PROBE).map(|quad| quad.graph_name) {
            Some(GraphName::NamedNode(name)) => {
                sink.iri(name.as_str(), None).and_then(|name| sink.batch.name_default_graph(name))
            }
            Some(GraphName::BlankNode(_)) => Err(Error::format(
                "In a JSON-LD document of this size, a \"@graph\" that has other keys beside it needs an IRI as its \"@id\", or those keys before it",
            )),
            _ => Ok(()),
        }
    }

    fn parser(&self, strict: bool) -> Result<JsonLdParser> {
        let parser = if strict { JsonLdParser::new() } else { JsonLdParser::new().lenient() };
        match &self.base {
            Some(base) => parser.with_base_iri(base.as_str()).map_err(|cause| Error::usage(cause.to_string())),
            None => Ok(parser),
        }
    }

    fn loader(&self) -> impl Fn(&str, &oxjsonld::JsonLdLoadDocumentOptions) -> LoadResult + use<> {
        let contexts = Arc::clone(&self.contexts);
        move |url, _| match contexts.iter().find(|context| context.0.trim_end_matches('/') == url.trim_end_matches('/'))
        {
            Some((_, json)) => {
                chains::check(json)?;
                Ok(JsonLdRemoteDocument { document: json.clone().into_bytes(), document_url: url.to_owned() })
            }
            None => {
                Err(format!("{NEVER_FETCHED}. Supply it with the option contexts: {{ \"{url}\": context }}").into())
            }
        }
    }

    fn read(&self, json: &str, pending: &Pending, sink: &mut Sink) -> Result<()> {
        sink.line = 0;
        chains::check(json)?;
        let mut parser = self.parser(sink.strict)?.for_slice(json).with_load_document_callback(self.loader());
        while let Some(quad) = parser.next() {
            emit(quad.map_err(|error| self.explain(&error, pending))?, sink)?;
            if sink.batch.len() % 1024 == 1 {
                parser.prefixes().for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
            }
        }
        parser.prefixes().for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
        Ok(())
    }

    fn explain(&self, error: &JsonLdSyntaxError, pending: &Pending) -> Error {
        let message = error.to_string();
        let Some(place) = error.location() else {
            return if message.contains(NEVER_FETCHED) { Error::format(message) } else { Error::syntax(message) };
        };
        let offset = (place.start.offset as usize).saturating_sub(if self.split { self.opening.len() } else { 0 });
        let cause = message.split_once(": ").map_or(message.as_str(), |parts| parts.1);
        pending.place(Error::syntax(format!("The JSON is malformed: {cause}")), offset)
    }
}

const NEVER_FETCHED: &str = "a remote context is never fetched";

type LoadResult = std::result::Result<JsonLdRemoteDocument, Box<dyn std::error::Error + Send + Sync>>;

fn emit(quad: oxrdf::Quad, sink: &mut Sink) -> Result<()> {
    let triple =
        Triple::new(term(quad.subject.into(), sink)?, term(quad.predicate.into(), sink)?, term(quad.object, sink)?);
    let graph = match quad.graph_name {
        GraphName::NamedNode(name) => Some(term(name.into(), sink)?),
        GraphName::BlankNode(name) => Some(term(name.into(), sink)?),
        GraphName::DefaultGraph => None,
    };
    sink.batch.push(triple, graph, 0)
}

fn term(term: Term, sink: &mut Sink) -> Result<TermId> {
    match term {
        Term::NamedNode(iri) => sink.iri(iri.as_str(), None),
        Term::BlankNode(node) => sink.batch.blank(node.as_str()),
        Term::Literal(literal) => {
            let qualifier = match literal.language() {
                Some(tag) => sink.language(tag)?,
                None => sink
                    .resolve(literal.datatype().as_str(), None)
                    .and_then(|iri| sink.qualifier(TermKind::Typed, &iri))?,
            };
            sink.entry(qualifier, literal.value())
        }
    }
}
