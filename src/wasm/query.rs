//! Bindings for queries and updates.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{array, object};
use super::fields::Fields;
use super::packet::Packets;
use crate::language::sparql::{GraphNames, Update};
use crate::language::{serql, sparql};
use crate::query::results::{ResultFormat, ResultWriter};
use crate::query::{Context, Form, Guard, PlanNode, Query, Settings, Solutions, Triples};
use crate::schema::entailment::Entailment;
use crate::term::TermId;
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// How often the caller is asked whether to stop.
const POLL_MS: f64 = 10.0;

pub struct Options {
    language: Option<String>,
    pub entailment: Option<String>,
    base: Option<String>,
    union_default_graph: bool,
    optimize: bool,
    timeout_ms: Option<f64>,
    default_graphs: Option<Vec<String>>,
    named_graphs: Option<Vec<String>>,
}

/// The moment from which a query's time counts. Each run of it starts that anew.
#[derive(Clone)]
pub struct Stopwatch(Rc<Cell<f64>>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Rc::new(Cell::new(now())))
    }

    pub fn restart(&self) {
        self.0.set(now());
    }
}

impl Options {
    pub fn read(options: JsValue) -> Result<Self> {
        let given = Fields(options);
        Ok(Self {
            language: given.text("language")?,
            entailment: given.text("entailment")?,
            base: given.text("base")?,
            union_default_graph: given.flag("unionDefaultGraph"),
            optimize: given.flag("optimize"),
            timeout_ms: given.number("timeoutMs")?,
            default_graphs: given.texts("defaultGraphs")?,
            named_graphs: given.texts("namedGraphs")?,
        })
    }

    pub fn settings(&self, entailment: Entailment, cancelled: Option<Function>, stopwatch: Stopwatch) -> Settings {
        let (timeout, asked) = (self.timeout_ms, Cell::new(now()));
        let check = move || {
            let now = now();
            if let Some(timeout) = timeout.filter(|&timeout| now - stopwatch.0.get() >= timeout) {
                return Err(Error::new(
                    ErrorKind::Timeout,
                    format!("The query was stopped after {} ms", timeout as u64),
                ));
            }
            let Some(cancelled) = cancelled.as_ref().filter(|_| now - asked.get() > POLL_MS) else { return Ok(()) };
            asked.set(now);
            // A callback that throws stops the query too.
            if cancelled.call0(&JsValue::UNDEFINED).is_ok_and(|answer| answer.is_falsy()) {
                Ok(())
            } else {
                Err(Error::new(ErrorKind::Timeout, "The query was cancelled"))
            }
        };
        Settings {
            entailment,
            union_default_graph: self.union_default_graph,
            optimize: self.optimize,
            base: self.base.clone(),
            guard: Guard::new(check),
        }
    }

    fn entailment(&self, otherwise: Entailment) -> Result<Entailment> {
        self.entailment.as_deref().map_or(Ok(otherwise), Entailment::named)
    }
}

pub fn plan_to_js(node: &PlanNode) -> JsValue {
    object([
        ("operation", node.operation.into()),
        ("detail", node.detail.as_str().into()),
        ("estimatedRows", node.estimated_rows.into()),
        ("actualRows", node.measured().map(|measured| measured.0 as f64).into()),
        ("milliseconds", node.measured().map(|measured| measured.1).into()),
        ("children", array(node.children.iter().map(plan_to_js))),
    ])
}

#[wasm_bindgen]
impl Engine {
    pub fn prepare(&self, text: &str, options: JsValue, cancelled: Option<Function>) -> Result<Prepared> {
        let (mut options, stopwatch) = (Options::read(options)?, Stopwatch::start());
        let (default, named) = (options.default_graphs.take(), options.named_graphs.take());
        let graphs = (default.is_some() || named.is_some())
            .then(|| GraphNames { default: default.unwrap_or_default(), named: named.or(Some(Vec::new())) });
        let settings =
            |otherwise| Ok::<_, Error>(options.settings(options.entailment(otherwise)?, cancelled, stopwatch.clone()));
        let query = match options.language.as_deref() {
            None | Some("sparql") => sparql::prepare(text, self.model(), settings(Entailment::None)?, graphs)?,
            Some("serql") => {
                let mut context = Context::new(self.model(), settings(Entailment::Rdfs)?);
                graphs.iter().try_for_each(|graphs| graphs.apply(&mut context))?;
                serql::prepare(text, context)?
            }
            Some(other) => {
                return Err(Error::usage(format!("Unknown language \"{other}\". The languages are sparql and serql")));
            }
        };
        Ok(Prepared { query, stopwatch })
    }

    pub fn update(&mut self, text: &str, options: JsValue, cancelled: Option<Function>) -> Result<()> {
        let (options, stopwatch) = (Options::read(options)?, Stopwatch::start());
        let (update, entailment) = (
            Update::parse(text, self.view().prefixes(), options.base.as_deref())?,
            options.entailment(Entailment::None)?,
        );
        update.apply(&mut self.editor, &self.catalog, &|| {
            options.settings(entailment, cancelled.clone(), stopwatch.clone())
        })
    }
}

/// A query with the store as it was when the query was given.
#[wasm_bindgen]
pub struct Prepared {
    query: Query,
    stopwatch: Stopwatch,
}

impl Prepared {
    fn run(&self) -> &Query {
        self.stopwatch.restart();
        &self.query
    }
}

#[wasm_bindgen]
impl Prepared {
    /// The `type` of its result.
    pub fn form(&self) -> String {
        match self.query.form {
            Form::Select => "solutions",
            Form::Ask => "boolean",
            Form::Construct { .. } | Form::Describe => "quads",
        }
        .into()
    }

    pub fn variables(&self) -> Vec<String> {
        self.query.columns().map(str::to_owned).collect()
    }

    pub fn count(&self) -> Result<f64> {
        Ok(self.run().count()? as f64)
    }

    pub fn ask(&self) -> Result<bool> {
        self.run().ask()
    }

    pub fn factors(&self) -> Result<Vec<Prepared>> {
        Ok(self.run().factors()?.into_iter().map(|query| Self { query, stopwatch: self.stopwatch.clone() }).collect())
    }

    pub fn explain(&self, analyze: bool) -> Result<JsValue> {
        Ok(plan_to_js(&self.run().explain(analyze.then_some(now as fn() -> f64))?))
    }

    pub fn cursor(&self) -> Result<RowCursor> {
        let rows = match self.query.form {
            Form::Select | Form::Ask => Rows::Solutions(self.run().solutions()?),
            _ => Rows::Triples(Box::new(self.run().triples()?)),
        };
        Ok(RowCursor { rows, packets: Packets::default(), stride: 4 })
    }

    pub fn writer(&self, format: &str) -> Result<SolutionWriter> {
        ResultWriter::new(self.run(), ResultFormat::named(format)?).map(SolutionWriter)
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

enum Rows {
    Solutions(Solutions),
    Triples(Box<Triples>),
}

/// Sends rows in packets that start small. A row without columns has one empty cell, and a triple
/// has four cells, as a quad in the default graph.
#[wasm_bindgen]
pub struct RowCursor {
    rows: Rows,
    packets: Packets,
    stride: usize,
}

#[wasm_bindgen]
impl RowCursor {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        self.stride = (self.stride * 4).min(1024);
        let (mut sent, mut more) = (0, true);
        while more && sent < self.stride && !self.packets.is_full() {
            more = self.push_next()?;
            sent += 1;
        }
        self.packets.send();
        Ok(more)
    }

    #[inline]
    fn push_next(&mut self) -> Result<bool> {
        let packets = &mut self.packets;
        match &mut self.rows {
            Rows::Solutions(solutions) => {
                if !solutions.advance()? {
                    return Ok(false);
                }
                solutions.cells().try_for_each(|cell| push_cell(packets, &solutions.context, cell))?;
                if solutions.cells().next().is_none() {
                    packets.push(0)?;
                }
            }
            Rows::Triples(triples) => {
                let Some(triple) = triples.next_triple()? else { return Ok(false) };
                let cells = [Some(triple.subject), Some(triple.predicate), Some(triple.object), None];
                cells.into_iter().try_for_each(|cell| push_cell(packets, &triples.solutions.context, cell))?;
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
