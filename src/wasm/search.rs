//! Bindings for conceptual search.

use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{to_js, utf16_offset};
use super::packet::Packets;
use super::settings::{Plan, limits};
use crate::compact::CollectVec;
use crate::features::require_full;
use crate::schema::entailment::Entailment;
use crate::search::{Correction, Hits, Role, Snippet, Step};
use crate::term::{TermId, TermRef};
use crate::{Result, SearchOptions, SearchResults};

/// The options of one search, which its call consumes.
#[wasm_bindgen]
pub struct SearchSettings(pub(super) SearchOptions);

#[wasm_bindgen]
impl SearchSettings {
    #[wasm_bindgen(constructor)]
    pub fn new(
        languages: Vec<String>,
        entailment: Option<String>,
        timeout_ms: Option<f64>,
        cancelled: Option<Function>,
    ) -> Result<Self> {
        let entailment = entailment.as_deref().map(Entailment::named).transpose()?;
        Ok(Self(SearchOptions {
            languages,
            entailment,
            limits: limits(timeout_ms, cancelled),
            ..SearchOptions::default()
        }))
    }

    #[cfg(feature = "full")]
    #[wasm_bindgen(js_name = useThesaurus)]
    pub fn use_thesaurus(&mut self, store: &Engine) {
        self.0.thesaurus.use_database(&store.database);
    }

    #[wasm_bindgen(js_name = addSynonyms)]
    pub fn add_synonyms(&mut self, words: Vec<String>) {
        self.0.thesaurus.add_group(words);
    }
}

fn role_name(role: Role) -> &'static str {
    match role {
        Role::Class => "class",
        Role::Property => "property",
        Role::Value => "value",
    }
}

fn step_name(step: Step) -> &'static str {
    match step {
        Step::Iri => "iri",
        Step::Name => "name",
        Step::Plural => "plural",
        Step::Thesaurus => "thesaurus",
    }
}

#[derive(Serialize)]
struct Completions {
    start: usize,
    end: usize,
    items: Vec<Completion>,
}

#[derive(Serialize)]
struct Completion {
    text: String,
    label: String,
    kind: &'static str,
    count: u32,
}

#[derive(Serialize)]
struct Resolution<'a> {
    name: &'a str,
    /// Numbers in the packet that is sent with it.
    terms: Vec<u32>,
    by: &'static str,
    role: &'static str,
    labels: Vec<String>,
}

#[derive(Serialize)]
struct Diagnosis<'a> {
    members: usize,
    kinds: usize,
    constraints: Vec<Remainder<'a>>,
}

#[derive(Serialize)]
struct Remainder<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    remaining: usize,
}

#[wasm_bindgen]
impl Engine {
    pub fn search(&self, text: &str, settings: SearchSettings) -> Result<Found> {
        self.database.search(text, &settings.0).map(Found)
    }

    pub fn complete(&self, text: &str, languages: Vec<String>, limit: f64) -> Result<JsValue> {
        let found = self.database.complete(text, &languages, limit as usize)?;
        let kind = role_name(found.role);
        let items = found.items.into_iter();
        to_js(&Completions {
            start: utf16_offset(text, found.start),
            end: utf16_offset(text, text.len()),
            items: items
                .map(|item| Completion { text: item.text, label: item.label, kind, count: item.count })
                .collect_vec(),
        })
    }
}

/// A search with its names resolved.
#[wasm_bindgen]
pub struct Found(pub(super) SearchResults);

impl Found {
    /// Sends the corrections that found the first hit. Then, for each hit: the resource and its class, each with its
    /// label; whether that class was asked for; each column's values with their labels; and its snippet if it has one.
    /// A list starts with its length.
    fn send(&self, hits: &Hits) -> Result<()> {
        let SearchResults { search, languages, .. } = &self.0;
        let (model, mut packets) = (&search.context.model, Packets::default());
        let (labels, terms) = (model.labels(languages), model.view().dictionary());
        let push = |packets: &mut Packets, id: TermId| {
            packets.push_id(terms, Some(id))?;
            let stored_label = if terms.is_literal(id) { Some(id) } else { labels.stated(id) };
            let label = match stored_label {
                Some(label) => packets.define(terms, label)?,
                None => packets.define_term(TermRef::string(&labels.of(id)))?,
            };
            packets.push(label)
        };
        let push_text = |packets: &mut Packets, text: &str| {
            packets.define_term(TermRef::string(text)).and_then(|number| packets.push(number))
        };
        let corrections = hits.page.first().map(|first| search.corrections(first.resource)).unwrap_or_default();
        packets.push(corrections.len() as u32)?;
        for Correction { typed, used } in &corrections {
            push_text(&mut packets, typed)?;
            push_text(&mut packets, used)?;
        }
        for hit in &hits.page {
            push(&mut packets, hit.resource)?;
            push(&mut packets, hit.class)?;
            packets.push(search.classes.contains(&hit.class).into())?;
            for values in &hit.values {
                packets.push(values.len() as u32)?;
                values.iter().try_for_each(|&value| push(&mut packets, value))?;
            }
            let snippet = search.snippet(hit.resource, languages);
            packets.push(snippet.is_some().into())?;
            if let Some(Snippet { text, matches }) = snippet {
                push_text(&mut packets, &text)?;
                packets.push(matches.len() as u32)?;
                for byte in matches.iter().flat_map(|marked| [marked.start, marked.end]) {
                    packets.push(utf16_offset(&text, byte) as u32)?;
                }
            }
        }
        packets.send();
        Ok(())
    }
}

#[wasm_bindgen]
impl Found {
    pub fn columns(&self) -> Vec<String> {
        self.0.columns().map(str::to_owned).collect_vec()
    }

    pub fn resolved(&self) -> Result<JsValue> {
        let SearchResults { search, languages, .. } = &self.0;
        let (model, mut packets, mut list) = (&search.context.model, Packets::default(), Vec::new());
        let labels = model.labels(languages);
        for resolution in &search.resolved {
            let numbers = resolution.terms.iter().map(|&term| packets.define(model.view().dictionary(), term));
            list.push(Resolution {
                name: &resolution.name,
                terms: numbers.try_collect_vec()?,
                by: step_name(resolution.by),
                role: role_name(resolution.role),
                labels: resolution.terms.iter().map(|&term| labels.of(term).into()).collect_vec(),
            });
        }
        packets.send();
        to_js(&list)
    }

    /// Sends a page, and returns the total. With `among`, those IRIs are taken to be the hits.
    pub fn page(&self, related: bool, offset: f64, limit: f64, among: Option<Vec<String>>) -> Result<usize> {
        let (offset, limit) = (offset as usize, limit as usize);
        let hits = match among {
            Some(iris) => require_full().and_then(|()| self.0.page_among(&iris, related, offset, limit))?,
            None => self.0.page(related, offset, limit)?,
        };
        self.send(&hits).map(|()| hits.total)
    }

    pub fn diagnose(&self) -> Result<JsValue> {
        let (diagnosis, search) = (self.0.why_empty()?, &self.0.search);
        let constraints =
            search.syntax.constraints.iter().chain(&search.syntax.narrowing).zip(diagnosis.remaining).map(
                |(constraint, remaining)| Remainder {
                    text: &search.text[constraint.span.clone()],
                    start: utf16_offset(&search.text, constraint.span.start),
                    end: utf16_offset(&search.text, constraint.span.end),
                    remaining,
                },
            );
        to_js(&Diagnosis { members: diagnosis.members, kinds: diagnosis.kinds, constraints: constraints.collect_vec() })
    }

    #[cfg(feature = "full")]
    pub fn explain(&self, analyze: bool) -> Result<JsValue> {
        to_js(&Plan::from(&self.0.explain(analyze)?))
    }
}
