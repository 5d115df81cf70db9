//! Bindings for reading triples.

use foldhash::HashMap;
use wasm_bindgen::prelude::*;

use super::fields::Fields;
use super::packet::Packets;
use super::term_list::TermList;
use super::{Engine, argument};
use crate::Result;
use crate::schema::Links;
use crate::store::{Choice, Filter, GraphScope, Matches, Quad, Scope, SourceId, Statement, View};
use crate::term::TermRef;
use crate::text::{TextMethod, TextTest};

mod statistics;

/// Up to this many quads are sent at once, with no object left in the engine.
pub(super) const FEW: usize = 64;

/// Subject, predicate, object and graph, as `encodePattern` writes them.
type Encoded = [Option<String>; 4];

fn pattern_filter(view: &View, [subject, predicate, object, graph]: &Encoded) -> Result<Filter> {
    let choose = |encoded: &Option<String>| match encoded.as_deref() {
        None => Ok(Choice::Any),
        Some("") => Ok(Choice::Nothing),
        Some(term) => {
            argument::with_term(view.prefixes(), term, |term| view.find(term).map_or(Choice::Nothing, Choice::One))
        }
    };
    let fields = [choose(subject)?, choose(predicate)?, choose(object)?];
    let graph = match choose(graph)? {
        Choice::Any => GraphScope::Any,
        Choice::One(name) => GraphScope::Named(name),
        _ if graph.as_deref() == Some("") => GraphScope::Default,
        _ => return Ok(Filter::NOTHING),
    };
    Ok(Filter { fields, scope: graph.into() })
}

impl Engine {
    /// `rest` has the parts that are seldom given.
    fn filter(&self, pattern: Encoded, sub_properties: bool, rest: JsValue) -> Result<Filter> {
        let mut filter = pattern_filter(self.view(), &pattern)?;
        if let (true, Choice::One(property)) = (sub_properties, &filter.fields[1]) {
            filter.fields[1] = Choice::among(self.model().family(*property, Links::Rdfs).to_vec());
        }
        if rest.is_undefined() {
            return Ok(filter);
        }
        let rest = Fields(rest);
        if let Some(name) = rest.text("source")? {
            let Some(source) = self.view().sources().find(&name) else { return Ok(Filter::NOTHING) };
            filter.scope = Scope { source: Some(source), ..filter.scope };
        }
        if let Some(text) = rest.object("text") {
            let (method, value, language) =
                (text.needed_text("method")?, text.needed_text("value")?, text.text("language")?);
            let test = TextTest::new(TextMethod::named(&method)?, &value).in_language(language.as_deref());
            self.model().narrow_by_text(&mut filter, &test)?;
        }
        Ok(filter)
    }
}

// A filter comes as plain arguments, because reading an options object takes longer than a lookup.
#[wasm_bindgen]
impl Engine {
    pub fn size(&self) -> usize {
        self.view().quad_count()
    }

    pub fn select(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
        sub_properties: bool,
        rest: JsValue,
    ) -> Result<Selection> {
        let filter = self.filter([subject, predicate, object, graph], sub_properties, rest)?;
        Ok(Selection { view: self.view().clone(), filter })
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
        rest: JsValue,
        sourced: bool,
    ) -> Result<Option<Selection>> {
        let (view, filter) = (self.view(), self.filter([subject, predicate, object, graph], sub_properties, rest)?);
        let mut sender = Sender { matches: filter.matches(view), packets: Packets::default(), sourced };
        Ok(sender.send(view, FEW)?.is_some().then(|| Selection { view: view.clone(), filter }))
    }

    pub fn count(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
        sub_properties: bool,
        rest: JsValue,
    ) -> Result<usize> {
        Ok(self.filter([subject, predicate, object, graph], sub_properties, rest)?.count(self.view()))
    }
}

/// A filter with the store as it was when the filter was given.
#[wasm_bindgen]
pub struct Selection {
    view: View,
    filter: Filter,
}

impl Selection {
    /// The view whose ids the quads have.
    pub(super) fn view(&self) -> &View {
        &self.view
    }

    /// The quads that match.
    pub(super) fn quads(&self) -> impl Iterator<Item = Quad> + '_ {
        let mut matches = self.filter.matches(&self.view);
        std::iter::from_fn(move || matches.next_quad(&self.view))
    }

    /// The source that the filter asks for.
    pub(super) fn source(&self) -> Option<SourceId> {
        self.filter.scope.source
    }
}

#[wasm_bindgen]
impl Selection {
    pub fn count(&self) -> usize {
        self.filter.count(&self.view)
    }

    pub fn narrow(
        &self,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
        graph: Option<String>,
    ) -> Result<Selection> {
        let filter = self.filter.and(&pattern_filter(&self.view, &[subject, predicate, object, graph])?);
        Ok(Self { view: self.view.clone(), filter })
    }

    pub fn cursor(&self, sourced: bool, offset: f64, limit: f64) -> QuadCursor {
        let mut matches = self.filter.matches(&self.view);
        std::iter::from_fn(|| matches.next_quad(&self.view)).take(offset as usize).for_each(drop);
        let sender = Sender { matches, packets: Packets::default(), sourced };
        QuadCursor { view: self.view.clone(), sender, left: limit as usize, stride: FEW }
    }

    /// The subjects of the whole view.
    pub fn subjects(&self) -> TermList {
        let view = self.view.clone();
        TermList::new(
            &self.view,
            std::iter::successors(view.subject_after(None), move |&after| view.subject_after(Some(after))),
        )
    }
}

/// Writes quads as `engine/selection.ts` reads them.
struct Sender {
    matches: Matches,
    packets: Packets,
    sourced: bool,
}

impl Sender {
    /// Sends a packet of at most `most` quads. Returns their number, or `None` if they were the last.
    fn send(&mut self, view: &View, most: usize) -> Result<Option<usize>> {
        let mut sources = HashMap::default();
        let mut sent = 0;
        while sent < most && !self.packets.is_full() {
            if !self.push_next(view, &mut sources)? {
                self.packets.send();
                return Ok(None);
            }
            sent += 1;
        }
        self.packets.send();
        Ok(Some(sent))
    }

    #[inline]
    fn push_next(&mut self, view: &View, sources: &mut HashMap<SourceId, u32>) -> Result<bool> {
        if !self.sourced {
            return self
                .matches
                .next_quad(view)
                .map_or(Ok(false), |quad| self.packets.push_quad(view.dictionary(), quad).map(|()| true));
        }
        let Some(Statement { triple, origin }) = self.matches.next_statement(view) else { return Ok(false) };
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
    view: View,
    sender: Sender,
    left: usize,
    stride: usize,
}

#[wasm_bindgen]
impl QuadCursor {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        self.stride = (self.stride * 4).min(1024);
        self.left = self.sender.send(&self.view, self.stride.min(self.left))?.map_or(0, |sent| self.left - sent);
        Ok(self.left > 0)
    }
}
