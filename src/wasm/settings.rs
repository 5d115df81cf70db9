//! The options of queries, and the limits and plans that they share with searches.

use std::rc::Rc;

use js_sys::Function;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::compact::CollectVec;
use crate::query::PlanNode;
use crate::schema::entailment::Entailment;
use crate::{Limits, Result};

/// As `encodeSettings` in `engine/settings.ts` writes them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub language: Option<String>,
    entailment: Option<String>,
    pub base: Option<String>,
    pub union_default_graph: bool,
    pub optimize: bool,
    pub timeout_ms: Option<f64>,
    pub default_graphs: Option<Vec<String>>,
    pub named_graphs: Option<Vec<String>>,
}

impl Settings {
    pub fn entailment(&self) -> Result<Option<Entailment>> {
        self.entailment.as_deref().map(Entailment::named).transpose()
    }
}

pub fn limits(timeout_ms: Option<f64>, cancelled: Option<Function>) -> Limits {
    // A callback that throws stops the work too.
    let ask = |callback: Function| -> Rc<dyn Fn() -> bool> {
        Rc::new(move || !callback.call0(&JsValue::UNDEFINED).is_ok_and(|answer| answer.is_falsy()))
    };
    Limits { timeout_ms, cancelled: cancelled.map(ask) }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Plan<'a> {
    operation: &'a str,
    detail: &'a str,
    estimated_rows: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual_rows: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    milliseconds: Option<f64>,
    children: Vec<Plan<'a>>,
}

impl<'a> From<&'a PlanNode> for Plan<'a> {
    fn from(node: &'a PlanNode) -> Self {
        let (rows, milliseconds) = node.measured().unzip();
        Self {
            operation: node.operation,
            detail: &node.detail,
            estimated_rows: node.estimated_rows,
            actual_rows: rows.map(|rows| rows as f64),
            milliseconds,
            children: node.children.iter().map(Self::from).collect_vec(),
        }
    }
}
