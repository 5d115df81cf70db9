//! Bindings for conceptual search.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{array, object};
use super::packet::Packets;
use super::query::{Options, Stopwatch, now, plan_to_js};
use crate::Result;
use crate::schema::Model;
use crate::schema::entailment::Entailment;
use crate::search::{self, Constraint, Hits, Link, Search, Test};
use crate::term::{TermId, TermRef};
use crate::text::name_key;

const ROLES: [&str; 3] = ["class", "property", "value"];

/// Where synonyms come from.
#[wasm_bindgen]
pub struct Synonyms {
    store: Option<Model>,
    /// Words that mean the same.
    groups: Vec<Vec<String>>,
}

#[wasm_bindgen]
impl Synonyms {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self { store: None, groups: Vec::new() }
    }

    #[wasm_bindgen(js_name = addStore)]
    pub fn add_store(&mut self, store: &Engine) {
        self.store = Some(store.model());
    }

    #[wasm_bindgen(js_name = addGroup)]
    pub fn add_group(&mut self, words: Vec<String>) {
        self.groups.push(words);
    }

    fn of(&self, word: &str) -> Result<Vec<String>> {
        let key = name_key(word);
        let listed =
            self.groups.iter().filter(|group| group.iter().any(|other| name_key(other) == key)).flatten().cloned();
        Ok(self
            .store
            .as_ref()
            .map(|store| search::synonyms_in(store, word))
            .transpose()?
            .into_iter()
            .flatten()
            .chain(listed)
            .collect())
    }
}

/// JavaScript counts in UTF-16 units.
fn units(text: &str, bytes: usize) -> JsValue {
    text.get(..bytes).unwrap_or(text).encode_utf16().count().into()
}

fn constraints_to_js(constraints: &[Constraint], text: &str) -> JsValue {
    let typed = |name: &search::Name| JsValue::from(&text[name.span.clone()]);
    array(constraints.iter().map(|constraint| {
        let own = [("negated", constraint.negated.into()), ("path", Link::typed(&constraint.path, text).into())];
        let test = match &constraint.test {
            Test::Exists => Vec::new(),
            Test::Values(operator, values) => {
                vec![("operator", operator.symbol().into()), ("values", array(values.iter().map(typed)))]
            }
            Test::Nested(class, inner, order) => [
                ("operator", ":".into()),
                ("class", class.as_ref().map(typed).into()),
                ("constraints", constraints_to_js(inner, text)),
            ]
            .into_iter()
            .chain(order_to_js(order, text).into_iter().filter(|_| order.sort.is_some()))
            .collect(),
        };
        object(own.into_iter().chain(test))
    }))
}

fn order_to_js(order: &crate::search::Order, text: &str) -> Vec<(&'static str, JsValue)> {
    let sort = order
        .sort
        .as_ref()
        .map(|sort| object([("path", sort.typed(text).into()), ("descending", order.descending.into())]));
    let ties = order.with_ties.then(|| ("withTies", true.into()));
    [("sort", sort.into()), ("limit", order.limit.into())].into_iter().chain(ties).collect()
}

fn name_patterns(constraints: &[Constraint], found: &mut Vec<String>) {
    for constraint in constraints {
        match &constraint.test {
            Test::Values(search::Operator::Compare(comparison), _) if comparison.symbol() != "=" => {}
            Test::Values(operator, values) => found.extend(values.iter().map(|value| match value.is_iri {
                true => format!("STR(?name) = {}", TermRef::string(&value.text)),
                false => search::name_pattern("?name", *operator, &value.text),
            })),
            Test::Nested(_, inner, _) => name_patterns(inner, found),
            Test::Exists => {}
        }
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn search(
        &self,
        text: &str,
        options: JsValue,
        synonyms: Synonyms,
        cancelled: Option<Function>,
    ) -> Result<Found> {
        let (options, stopwatch) = (Options::read(options)?, Stopwatch::start());
        let entailment = options.entailment.as_deref().map(Entailment::named).transpose()?;
        let settings = options.settings(Entailment::None, cancelled, stopwatch.clone());
        Ok(Found {
            search: Search::new(text, self.model(), settings, entailment, Some(&|word| synonyms.of(word)))?,
            stopwatch,
        })
    }

    #[wasm_bindgen(js_name = parseSearch)]
    pub fn parse_search(&self, text: &str) -> Result<JsValue> {
        let syntax = search::parse(text, self.view().prefixes())?;
        Ok(object(
            [
                ("kinds", syntax.kinds.into()),
                ("class", if syntax.class.span.is_empty() { "*" } else { &text[syntax.class.span.clone()] }.into()),
                ("constraints", constraints_to_js(&syntax.constraints, text)),
                ("show", array(syntax.show.iter().map(|path| Link::typed(path, text).into()))),
            ]
            .into_iter()
            .chain(order_to_js(&syntax.order, text)),
        ))
    }

    /// For each value of a search, a SPARQL condition on `?name`.
    #[wasm_bindgen(js_name = namePatterns)]
    pub fn name_patterns(&self, text: &str) -> Result<Vec<String>> {
        let mut found = Vec::new();
        name_patterns(&search::parse(text, self.view().prefixes())?.constraints, &mut found);
        Ok(found)
    }

    pub fn complete(&self, text: &str, languages: Vec<String>, most: f64) -> Result<JsValue> {
        let found = search::complete(text, &self.model(), &languages, most as usize)?;
        let item = |item: &search::Completion| {
            object([
                ("text", item.text.as_str().into()),
                ("label", item.label.as_str().into()),
                ("kind", ROLES[found.role as usize].into()),
                ("count", item.count.into()),
            ])
        };
        Ok(object([
            ("start", units(text, found.start)),
            ("end", units(text, text.len())),
            ("items", array(found.items.iter().map(item))),
        ]))
    }
}

/// A search with its names resolved.
#[wasm_bindgen]
pub struct Found {
    search: Search,
    stopwatch: Stopwatch,
}

impl Found {
    /// Sends, for each hit: the resource and its class, each with its label; whether that class was
    /// asked for; and for each column the number of values, and each with its label.
    fn send(&self, hits: &Hits, languages: &[String]) -> Result<usize> {
        let (model, mut packets) = (&self.search.context.model, Packets::default());
        let (labels, terms) = (model.labels(languages), model.view().dictionary());
        let push = |packets: &mut Packets, id: TermId| {
            packets.push_id(terms, Some(id))?;
            let label = match if terms.kind(id).is_literal() { Some(id) } else { labels.stated(id) } {
                Some(label) => packets.define(terms, label)?,
                None => packets.define_term(TermRef::string(&labels.of(id)))?,
            };
            packets.push(label)
        };
        for hit in &hits.page {
            push(&mut packets, hit.resource)?;
            push(&mut packets, hit.class)?;
            packets.push(self.search.classes.contains(&hit.class).into())?;
            for values in &hit.values {
                packets.push(values.len() as u32)?;
                values.iter().try_for_each(|&value| push(&mut packets, value))?;
            }
        }
        packets.send();
        Ok(hits.total)
    }
}

#[wasm_bindgen]
impl Found {
    pub fn columns(&self) -> Vec<String> {
        self.search.columns().map(str::to_owned).collect()
    }

    /// Terms are numbers of the packet that it sends.
    pub fn resolved(&self, languages: Vec<String>) -> Result<JsValue> {
        let (model, mut packets, mut list) = (&self.search.context.model, Packets::default(), Vec::new());
        let labels = model.labels(&languages);
        for resolution in &self.search.resolved {
            let terms =
                resolution.terms.iter().map(|&term| packets.define(model.view().dictionary(), term).map(JsValue::from));
            list.push(object([
                ("name", resolution.name.as_str().into()),
                ("terms", array(terms.collect::<Result<Vec<_>>>()?)),
                ("by", ["iri", "name", "plural", "thesaurus"][resolution.by as usize].into()),
                ("role", ROLES[resolution.role as usize].into()),
                ("labels", array(resolution.terms.iter().map(|&term| (*labels.of(term)).into()))),
            ]));
        }
        packets.send();
        Ok(array(list))
    }

    /// Sends a page, and returns the total. With `among`, those IRIs are taken to be the hits.
    pub fn page(
        &self,
        related: bool,
        offset: f64,
        limit: f64,
        languages: Vec<String>,
        among: Option<Vec<String>>,
    ) -> Result<usize> {
        let (offset, limit, view) = (offset as usize, limit as usize, self.search.context.view());
        if related {
            self.stopwatch.restart();
        }
        let hits = match among {
            Some(iris) => self.search.present(
                iris.iter().filter_map(|iri| view.find(TermRef::iri(iri))).collect(),
                related,
                offset,
                limit,
            )?,
            None if related => self.search.related(offset, limit)?,
            None => self.search.hits(offset, limit)?,
        };
        self.send(&hits, &languages)
    }

    pub fn diagnose(&self) -> Result<JsValue> {
        let (diagnosis, text) = (self.search.diagnose()?, &self.search.text);
        let constraints = self.search.syntax.constraints.iter().zip(diagnosis.remaining).map(
            |(Constraint { span, .. }, remaining)| {
                object([
                    ("text", text[span.clone()].into()),
                    ("start", units(text, span.start)),
                    ("end", units(text, span.end)),
                    ("remaining", remaining.into()),
                ])
            },
        );
        Ok(object([
            ("members", diagnosis.members.into()),
            ("kinds", diagnosis.kinds.into()),
            ("constraints", array(constraints)),
        ]))
    }

    pub fn routes(&self) -> JsValue {
        let (routes, view) = (self.search.routes(), self.search.context.view());
        let path = |legs: &Vec<search::Leg>| {
            array(legs.iter().map(|leg| {
                let predicates = array(leg.predicates.iter().map(|&id| (*view.term(id).value()).into()));
                object([
                    ("predicates", predicates),
                    ("backwards", leg.backwards.into()),
                    ("repeated", leg.repeated.into()),
                ])
            }))
        };
        let show = array(routes.show.iter().map(path));
        object([("constraints", path(&routes.constraints)), ("show", show), ("sort", path(&routes.sort))])
    }

    pub fn explain(&self, analyze: bool) -> Result<JsValue> {
        Ok(plan_to_js(&self.search.explain(analyze.then_some(now as fn() -> f64))?))
    }

    #[wasm_bindgen(js_name = toSparql)]
    pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
        self.search.to_sparql(related, columns)
    }
}
