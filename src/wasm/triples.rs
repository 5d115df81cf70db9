//! Bindings for reading triples.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::convert::to_js;
use super::packet::Packets;
use super::term_list::TermList;
use super::{Engine, argument};
use crate::store::{Quad, SourceId, Statement};
use crate::term::{Prefixes, Term, TermRef};
use crate::text::{TextMethod, TextTest};
use crate::{GraphFilter, QuadFilter, Quads, Result};

/// Up to this many quads are sent at once, with no object left in the engine.
pub(super) const FEW: usize = 64;

/// A field of a pattern, as `encodePattern` writes it.
type Encoded = Option<String>;

/// Subject, predicate, object, graph, whether sub-properties count, source and text test, as `encodeFilter` writes them.
#[derive(Deserialize)]
pub(super) struct EncodedFilter(Encoded, Encoded, Encoded, Encoded, bool, Option<String>, Option<EncodedTest>);

/// The method and the value of a text test, and then its language if it has one.
type EncodedTest = Vec<String>;

#[derive(Serialize)]
struct Place<'a> {
    source: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
}

fn pattern(prefixes: &Prefixes, [subject, predicate, object, graph]: [Encoded; 4]) -> Result<QuadFilter> {
    let field = |encoded: Encoded| match encoded.as_deref() {
        None => Ok(None),
        // The default graph is no field of any triple, and neither is a blank node without a label.
        Some("") => Ok(Some(Term::blank(""))),
        Some(term) => argument::term(prefixes, term).map(Some),
    };
    let (subject, predicate, object) = (field(subject)?, field(predicate)?, field(object)?);
    let graph = match graph.as_deref() {
        None => GraphFilter::Any,
        Some("") => GraphFilter::Default,
        Some(name) => GraphFilter::Named(argument::term(prefixes, name)?),
    };
    Ok(QuadFilter { subject, predicate, object, graph, ..QuadFilter::default() })
}

impl Engine {
    pub(super) fn filter(&self, encoded: EncodedFilter) -> Result<QuadFilter> {
        let EncodedFilter(subject, predicate, object, graph, sub_properties, source, text) = encoded;
        let mut filter = pattern(self.database.prefixes(), [subject, predicate, object, graph])?;
        filter.sub_properties = sub_properties;
        filter.source = source;
        if let Some([method, value, language @ ..]) = text.as_deref() {
            let language = language.first().map(String::as_str);
            filter.text = Some(TextTest::new(TextMethod::named(method)?, value).in_language(language));
        }
        Ok(filter)
    }

    fn matching(&self, encoded: EncodedFilter) -> Result<crate::Selection> {
        self.database.matching(&self.filter(encoded)?)
    }
}

// For a lookup the filter comes as plain arguments, because reading an array would take longer than the lookup.
#[wasm_bindgen]
impl Engine {
    pub fn size(&self) -> usize {
        self.database.len()
    }

    pub fn all(&self) -> Result<Selection> {
        self.database.matching(&QuadFilter::default()).map(Selection)
    }

    /// Sends the matches if they are few, and otherwise returns their selection.
    #[expect(clippy::too_many_arguments)]
    pub fn fetch(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
        sub_properties: bool,
        source: Option<String>,
        text: Option<Vec<String>>,
        sourced: bool,
    ) -> Result<Option<Selection>> {
        let selection =
            self.matching(EncodedFilter(subject, predicate, object, graph, sub_properties, source, text))?;
        let mut sender = Sender { quads: selection.quads(), packets: Packets::default(), sourced };
        Ok(sender.send(FEW)?.map(|_| Selection(selection)))
    }

    #[expect(clippy::too_many_arguments)]
    pub fn count(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
        sub_properties: bool,
        source: Option<String>,
        text: Option<Vec<String>>,
    ) -> Result<usize> {
        Ok(self.matching(EncodedFilter(subject, predicate, object, graph, sub_properties, source, text))?.count())
    }

    #[wasm_bindgen(js_name = describedAt)]
    pub fn described_at(&self, subject: &str) -> Result<JsValue> {
        to_js(&self.database.described_at(&self.term(subject)?).map(|(source, line)| Place { source, line }))
    }
}

#[wasm_bindgen]
pub struct Selection(crate::Selection);

#[wasm_bindgen]
impl Selection {
    pub fn count(&self) -> usize {
        self.0.count()
    }

    pub fn narrow(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
    ) -> Result<Selection> {
        Ok(Self(self.0.narrow(&pattern(self.0.view.prefixes(), [subject, predicate, object, graph])?)))
    }

    pub fn cursor(&self, sourced: bool, offset: f64, limit: f64) -> QuadCursor {
        let mut quads = self.0.quads();
        std::iter::from_fn(|| quads.matches.next_quad(&quads.view)).take(offset as usize).for_each(drop);
        let sender = Sender { quads, packets: Packets::default(), sourced };
        QuadCursor { sender, left: limit as usize, packet_len: FEW }
    }

    pub fn subjects(&self) -> TermList {
        self.0.all_subjects().into()
    }
}

/// Writes quads as `engine/selection.ts` reads them.
struct Sender {
    quads: Quads,
    packets: Packets,
    /// Whether each quad comes with its source and line.
    sourced: bool,
}

impl Sender {
    /// Sends a packet of at most `limit` quads. Returns their number, or `None` if they were the last.
    fn send(&mut self, limit: usize) -> Result<Option<usize>> {
        let mut sources = HashMap::default();
        let mut sent = 0;
        while sent < limit && !self.packets.is_full() {
            if !self.push_next(&mut sources)? {
                self.packets.send();
                return Ok(None);
            }
            sent += 1;
        }
        self.packets.send();
        Ok(Some(sent))
    }

    #[inline]
    fn push_next(&mut self, sources: &mut HashMap<SourceId, u32>) -> Result<bool> {
        let Quads { view, matches } = &mut self.quads;
        if !self.sourced {
            let Some(quad) = matches.next_quad(view) else { return Ok(false) };
            return self.packets.push_quad(view.dictionary(), quad).map(|()| true);
        }
        let Some(Statement { triple, origin }) = matches.next_statement(view) else { return Ok(false) };
        self.packets.push_quad(view.dictionary(), Quad { triple, graph: origin.graph })?;
        let source = match sources.get(&origin.source) {
            Some(&number) => number,
            None => self.packets.define_term(TermRef::string(view.sources().name(origin.source)))?,
        };
        sources.insert(origin.source, source);
        self.packets.push(source)?;
        self.packets.push(origin.line).map(|()| true)
    }
}

/// Sends a selection in packets that start small, so that leaving a loop early wastes little.
#[wasm_bindgen]
pub struct QuadCursor {
    sender: Sender,
    left: usize,
    packet_len: usize,
}

#[wasm_bindgen]
impl QuadCursor {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        self.packet_len = (self.packet_len * 4).min(1024);
        self.left = self.sender.send(self.packet_len.min(self.left))?.map_or(0, |sent| self.left - sent);
        Ok(self.left > 0)
    }
}
