//! Bindings for why a search has the hits that it has.

use std::ops::Range;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::argument;
use super::convert::{to_js, utf16_offset};
use super::packet::Packets;
use super::search::Found;
use crate::compact::CollectVec;
use crate::term::TermRef;
use crate::{Result, StatedQuad};

/// A part of a search. Its place is counted as JavaScript does.
#[derive(Serialize)]
struct Part<'a> {
    text: &'a str,
    start: usize,
    end: usize,
}

#[derive(Serialize)]
struct Unmatched {
    name: String,
    start: usize,
    end: usize,
    suggestions: Vec<String>,
}

#[wasm_bindgen]
impl Found {
    /// Each part of the search with the number of its triples, which are sent as quads with their sources.
    #[cfg(feature = "full")]
    #[wasm_bindgen(js_name = whyHit)]
    pub fn why_hit(&self, resource: &str) -> Result<JsValue> {
        let (search, mut packets, mut parts) = (&self.0.search, Packets::default(), Vec::new());
        let resource = argument::term(search.context.view().prefixes(), resource)?;
        let Some(reasons) = self.0.why_hit(&resource)? else { return Ok(JsValue::UNDEFINED) };
        for reason in reasons {
            let [start, end] = self.place(&reason.span);
            parts.push((Part { text: &search.text[reason.span], start, end }, reason.triples.len()));
            for StatedQuad { subject, predicate, object, graph, source, line } in reason.triples {
                let terms =
                    [Some(&subject), Some(&predicate), Some(&object), graph.as_ref()].map(|term| Some(term?.as_ref()));
                for term in terms.into_iter().chain([Some(TermRef::string(&source))]) {
                    let number = term.map_or(Ok(0), |term| packets.define_term(term))?;
                    packets.push(number)?;
                }
                packets.push(line.unwrap_or(0))?;
            }
        }
        packets.send();
        to_js(&parts)
    }

    pub fn unmatched(&self) -> Result<JsValue> {
        let convert = |value: crate::Unmatched| {
            let [start, end] = self.place(&value.span);
            Unmatched { name: value.name, start, end, suggestions: value.suggestions }
        };
        to_js(&self.0.unmatched()?.into_iter().map(convert).collect_vec())
    }

    fn place(&self, span: &Range<usize>) -> [usize; 2] {
        [span.start, span.end].map(|byte| utf16_offset(&self.0.search.text, byte))
    }
}
