//! Bindings for queries and updates.

use js_sys::Function;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::packet::Packets;
use super::settings::{Plan, Settings, limits};
use super::{Engine, argument};
use crate::language::sparql::GraphNames;
use crate::query::results::{ResultFormat, ResultWriter};
use crate::query::{Context, Form};
use crate::term::{Prefixes, TermId};
use crate::{Error, Language, QueryOptions, QueryResults, Result, Rows};

/// As `encodeParameters` in `engine/settings.ts` writes them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Parameters {
    /// Names and terms by turns.
    bindings: Vec<String>,
    distinct: bool,
    offset: f64,
    limit: f64,
    insert_graph: Option<String>,
    /// The empty string is the default graph.
    delete_graphs: Option<Vec<String>>,
}

fn query_options(
    settings: Settings,
    parameters: Parameters,
    cancelled: Option<Function>,
    prefixes: &Prefixes,
) -> Result<QueryOptions> {
    let term = |encoded: &String| argument::term(prefixes, encoded);
    let binding = |[name, value]: &[String; 2]| Ok((name.clone(), term(value)?));
    let graph = |encoded: &String| (!encoded.is_empty()).then(|| term(encoded)).transpose();
    let language = match settings.language.as_deref() {
        None | Some("sparql") => Language::Sparql,
        Some("serql") => Language::Serql,
        Some(other) => {
            return Err(Error::usage(format!("Unknown language \"{other}\". The languages are sparql and serql")));
        }
    };
    let (entailment, limits) = (settings.entailment()?, limits(settings.timeout_ms, cancelled));
    let graphs = match (settings.default_graphs, settings.named_graphs) {
        (None, None) => None,
        (default, named) => {
            Some(GraphNames { default: default.unwrap_or_default(), named: Some(named.unwrap_or_default()) })
        }
    };
    Ok(QueryOptions {
        language,
        entailment,
        base: settings.base,
        union_default_graph: settings.union_default_graph,
        unoptimized: !settings.optimize,
        graphs,
        bindings: parameters.bindings.as_chunks().0.iter().map(binding).collect::<Result<_>>()?,
        distinct: parameters.distinct,
        offset: parameters.offset as u64,
        limit: parameters.limit.is_finite().then_some(parameters.limit as u64),
        insert_graph: parameters.insert_graph.as_ref().map(term).transpose()?,
        delete_graphs: parameters.delete_graphs.map(|graphs| graphs.iter().map(graph).collect()).transpose()?,
        limits,
    })
}

#[wasm_bindgen]
impl Engine {
    pub fn prepare(
        &self,
        text: &str,
        settings: JsValue,
        parameters: JsValue,
        cancelled: Option<Function>,
    ) -> Result<Prepared> {
        let options = query_options(from_js(settings)?, from_js(parameters)?, cancelled, self.database.prefixes())?;
        self.database.prepare(text, &options).map(Prepared)
    }

    pub fn update(
        &mut self,
        text: &str,
        settings: JsValue,
        parameters: JsValue,
        cancelled: Option<Function>,
    ) -> Result<()> {
        // An update is SPARQL, whatever language is named.
        let mut settings: Settings = from_js(settings)?;
        settings.language = None;
        let options = query_options(settings, from_js(parameters)?, cancelled, self.database.prefixes())?;
        self.database.update(text, &options)
    }
}

#[wasm_bindgen]
pub struct Prepared(crate::Prepared);

#[wasm_bindgen]
impl Prepared {
    /// The `type` of its result.
    pub fn form(&self) -> String {
        match self.0.form() {
            Form::Select => "solutions",
            Form::Ask => "boolean",
            Form::Construct { .. } | Form::Describe => "quads",
        }
        .into()
    }

    pub fn variables(&self) -> Vec<String> {
        self.0.variables().map(str::to_owned).collect()
    }

    pub fn count(&self) -> Result<f64> {
        Ok(self.0.count()? as f64)
    }

    pub fn ask(&self) -> Result<bool> {
        Ok(matches!(self.0.run()?, QueryResults::Boolean(true)))
    }

    pub fn factors(&self) -> Result<Vec<Prepared>> {
        Ok(self.0.factors()?.into_iter().map(Self).collect())
    }

    pub fn explain(&self, analyze: bool) -> Result<JsValue> {
        to_js(&Plan::from(&self.0.explain(analyze)?))
    }

    pub fn cursor(&self) -> Result<RowCursor> {
        Ok(RowCursor { results: self.0.run()?, packets: Packets::default(), packet_len: 4 })
    }

    pub fn writer(&self, format: &str) -> Result<SolutionWriter> {
        self.0.writer(ResultFormat::named(format)?).map(SolutionWriter)
    }
}

#[wasm_bindgen(js_name = booleanDocument)]
pub fn boolean_document(answer: bool, format: &str) -> Result<String> {
    Ok(ResultFormat::named(format)?.boolean(answer))
}

#[wasm_bindgen]
pub struct SolutionWriter(ResultWriter);

#[wasm_bindgen]
impl SolutionWriter {
    #[wasm_bindgen(js_name = nextChunk)]
    pub fn next_chunk(&mut self) -> Result<Option<String>> {
        self.0.next_chunk()
    }
}

/// Sends rows in packets that start small. A row without columns has one empty cell, and a triple
/// has four cells, as a quad in the default graph.
#[wasm_bindgen]
pub struct RowCursor {
    results: QueryResults,
    packets: Packets,
    packet_len: usize,
}

#[wasm_bindgen]
impl RowCursor {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        self.packet_len = (self.packet_len * 4).min(1024);
        let (mut sent, mut more) = (0, true);
        while more && sent < self.packet_len && !self.packets.is_full() {
            more = self.push_next()?;
            sent += 1;
        }
        self.packets.send();
        Ok(more)
    }

    #[inline]
    fn push_next(&mut self) -> Result<bool> {
        let packets = &mut self.packets;
        match &mut self.results {
            QueryResults::Boolean(_) => return Ok(false),
            QueryResults::Rows(Rows(solutions)) => {
                if !solutions.advance()? {
                    return Ok(false);
                }
                solutions.cells().try_for_each(|cell| push_cell(packets, &solutions.context, cell))?;
                if solutions.cells().next().is_none() {
                    packets.push(0)?;
                }
            }
            QueryResults::Triples(triples) => {
                let Some((triple, context)) = triples.next_ids()? else { return Ok(false) };
                let cells = [Some(triple.subject), Some(triple.predicate), Some(triple.object), None];
                cells.into_iter().try_for_each(|cell| push_cell(packets, context, cell))?;
            }
        }
        Ok(true)
    }
}

#[inline]
fn push_cell(packets: &mut Packets, context: &Context, cell: Option<TermId>) -> Result<()> {
    match cell {
        Some(id) if id.get() >= TermId::FIRST_LOCAL => {
            context.with_term(id, |term| packets.define_as(id, term)).and_then(|number| packets.push(number))
        }
        _ => packets.push_id(context.view().dictionary(), cell),
    }
}
