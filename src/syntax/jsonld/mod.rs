//! JSON-LD, from chunks that are cut anywhere.
//!
//! The parser needs a whole text, since an object's context may come last in it. So a document is held until its end,
//! except for the two shapes that large ones have: an array of nodes, and a context followed by `@graph`. Their nodes
//! are parsed a megabyte at a time, each piece wrapped in the document's opening text and the brackets that close it.

mod chains;
mod contexts;
mod graph_containers;
mod schema_org;
mod to_rdf;

use std::ops::Range;

pub use contexts::Contexts;
use oxrdf::GraphName;
use to_rdf::Converter;

use super::Format;
use super::iri::Base;
use super::pending::Pending;
use super::reader::Grammar;
use super::sink::{Sink, check_depth};
use crate::{Error, Result};

const PIECE_BYTES: usize = 1 << 20;

/// The parser recurses on each object, at up to 1.5 KB of the JavaScript engine's own stack a level.
const MAX_OBJECT_DEPTH: usize = 250;

/// The name of a made-up node, whose graph shows where the members of `@graph` go.
const PROBE: &str = "urn:trefoil:probe";

#[derive(Debug, Default)]
pub struct JsonLdReader {
    converter: Converter,
    /// How much of the pending text has been scanned.
    scanned: usize,
    /// How many arrays and objects are open, and how many of them are objects.
    depth: usize,
    object_depth: usize,
    in_string: bool,
    after_backslash: bool,
    /// From the opening quote of the latest string to its closing quote.
    latest_string: Range<usize>,
    /// How many keys the outermost object has had.
    top_level_keys: usize,
    starts_with_context: bool,
    /// The depth of the array of nodes, while it is open.
    node_array_depth: Option<usize>,
    /// The document's text up to and including the bracket of that array.
    opening: String,
    /// Whether a piece has been parsed, so that the pending text no longer starts with the opening.
    is_split: bool,
    /// Where the latest comma between two nodes is.
    latest_comma: usize,
}

impl Grammar for JsonLdReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        self.scan(&pending.text).map_err(|error| pending.place(error, self.scanned))?;
        if ended {
            if self.is_split && self.starts_with_context {
                self.move_to_named_graph(&pending.text, sink)?;
            }
            return self.convert(pending, pending.text.len(), "", sink);
        }
        if self.latest_comma >= PIECE_BYTES && self.node_array_depth.is_some() {
            let comma = std::mem::take(&mut self.latest_comma);
            self.convert(pending, comma, if self.starts_with_context { "]}" } else { "]" }, sink)?;
            pending.consume(comma + 1, pending.line_at(comma + 1));
            self.scanned -= comma + 1;
            self.is_split = true;
        }
        Ok(())
    }

    fn format(&self) -> Format {
        Format::JsonLd
    }
}

impl JsonLdReader {
    pub fn new(base: Option<Base>, contexts: Contexts) -> Self {
        Self { converter: Converter::new(base, contexts), ..Self::default() }
    }

    /// Follows the nesting of the new text, and notes where it could be cut.
    fn scan(&mut self, text: &str) -> Result<()> {
        for (at, byte) in text.bytes().enumerate().skip(self.scanned) {
            self.scanned = at;
            match byte {
                _ if self.after_backslash => self.after_backslash = false,
                b'"' => {
                    self.in_string = !self.in_string;
                    self.latest_string = self.latest_string.end..at;
                }
                b'\\' => self.after_backslash = self.in_string,
                _ if self.in_string => {}
                b':' if self.depth == 1 => {
                    self.top_level_keys += 1;
                    self.starts_with_context |= self.is_at_top_level_key(text, 1, "\"@context");
                }
                b'[' | b'{' => self.open(&text[..=at])?,
                b']' | b'}' => {
                    self.node_array_depth = self.node_array_depth.filter(|&depth| depth < self.depth);
                    self.depth = self.depth.saturating_sub(1);
                    self.object_depth = self.object_depth.saturating_sub((byte == b'}').into());
                }
                b',' if self.node_array_depth == Some(self.depth) => self.latest_comma = at,
                _ => {}
            }
        }
        self.scanned = text.len();
        Ok(())
    }

    /// Whether the latest string is this key, with its opening quote, at this position in the outermost object.
    fn is_at_top_level_key(&self, text: &str, position: usize, key: &str) -> bool {
        self.depth == 1 && self.top_level_keys == position && text.get(self.latest_string.clone()) == Some(key)
    }

    /// Enters the array or object whose bracket ends the text.
    fn open(&mut self, text: &str) -> Result<()> {
        check_depth(self.depth)?;
        let is_object = text.ends_with('{');
        self.object_depth += usize::from(is_object);
        if self.object_depth > MAX_OBJECT_DEPTH {
            return Err(Error::limit("The JSON-LD nests more than 250 objects. Give it in flattened form"));
        }
        let holds_nodes = self.depth == 0 || self.starts_with_context && self.is_at_top_level_key(text, 2, "\"@graph");
        self.depth += 1;
        if !is_object && holds_nodes && self.opening.is_empty() {
            self.node_array_depth = Some(self.depth);
            text.clone_into(&mut self.opening);
        }
        Ok(())
    }

    /// Keys after `@graph` can make it a named graph, into which the earlier pieces must then move.
    fn move_to_named_graph(&self, rest: &str, sink: &mut Sink) -> Result<()> {
        let json = format!("{}{{\"@id\":\"{PROBE}\",\"{PROBE}\":0}},{rest}", self.opening);
        let mut quads = self.converter.parser(&json, sink.strict, sink.strict)?.flatten();
        match quads.find(|quad| quad.predicate.as_str() == PROBE).map(|quad| quad.graph_name) {
            Some(GraphName::NamedNode(name)) => {
                sink.iri(name.as_str(), None).and_then(|name| sink.batch.name_default_graph(name))
            }
            Some(GraphName::BlankNode(_)) => Err(Error::format(
                "In a JSON-LD document of this size, a \"@graph\" that has other keys beside it needs an IRI as its \"@id\", or those keys before it",
            )),
            _ => Ok(()),
        }
    }

    /// Reads the first `length` bytes of the pending text, followed by `closing`.
    fn convert(&mut self, pending: &Pending, length: usize, closing: &str, sink: &mut Sink) -> Result<()> {
        let opening = if self.is_split { self.opening.as_str() } else { "" };
        let json = [opening, &pending.text[..length], closing].concat();
        sink.line = 0;
        self.converter.convert(&json, sink, &|error, offset| pending.place(error, offset.saturating_sub(opening.len())))
    }
}
