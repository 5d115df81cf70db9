//! Bindings for facets and suggestions. Their terms are numbers in a packet that is sent with them.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::packet::Packets;
use super::search::SearchSettings;
use crate::compact::CollectVec;
use crate::{FacetKind, FacetOptions, Result, SuggestionKind, Term};

#[derive(Serialize)]
struct Facet<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<&'a str>,
    label: &'a str,
    values: Vec<FacetValue<'a>>,
}

#[derive(Serialize)]
struct FacetValue<'a> {
    label: &'a str,
    count: usize,
    search: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    opens: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<&'a str>,
}

impl<'a> From<&'a crate::FacetValue> for FacetValue<'a> {
    fn from(crate::FacetValue { label, count, search, opens, from, to }: &'a crate::FacetValue) -> Self {
        Self { label, count: *count, search, opens: *opens, from: from.as_deref(), to: to.as_deref() }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Suggestion<'a> {
    kind: &'static str,
    text: &'a str,
    label: &'a str,
    search: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class_label: Option<&'a str>,
}

fn define(packets: &mut Packets, term: Option<&Term>) -> Result<Option<u32>> {
    term.map(|term| packets.define_term(term.as_ref())).transpose()
}

#[wasm_bindgen]
impl Engine {
    pub fn facets(
        &self,
        search: &str,
        settings: SearchSettings,
        properties: Option<Vec<String>>,
        limit: f64,
    ) -> Result<JsValue> {
        let wanted = FacetOptions { properties, limit: limit as usize };
        let facets = self.database.facets(search, &settings.0, &wanted)?;
        let (mut packets, mut list) = (Packets::default(), Vec::new());
        for facet in &facets {
            list.push(Facet {
                kind: match facet.kind {
                    FacetKind::Class => "class",
                    FacetKind::Value => "value",
                    FacetKind::Range => "range",
                },
                property: define(&mut packets, facet.property.as_ref())?,
                path: facet.path.as_deref(),
                label: &facet.label,
                values: facet.values.iter().map(FacetValue::from).collect_vec(),
            });
        }
        packets.send();
        to_js(&list)
    }

    pub fn suggest(&self, text: &str, languages: Vec<String>, limit: f64) -> Result<JsValue> {
        let suggestions = self.database.suggest(text, &languages, limit as usize)?;
        let (mut packets, mut list) = (Packets::default(), Vec::new());
        for suggestion in &suggestions {
            list.push(Suggestion {
                kind: match suggestion.kind {
                    SuggestionKind::Class => "class",
                    SuggestionKind::Thing => "thing",
                    SuggestionKind::Search => "search",
                },
                text: &suggestion.text,
                label: &suggestion.label,
                search: &suggestion.search,
                resource: define(&mut packets, suggestion.resource.as_ref())?,
                class: define(&mut packets, suggestion.class.as_ref().map(|class| &class.term))?,
                class_label: suggestion.class.as_ref().map(|class| class.label.as_str()),
            });
        }
        packets.send();
        to_js(&list)
    }
}
