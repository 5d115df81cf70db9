//! A parsed search as the plain object that `parseSearch` gives. Names are as they were typed.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use crate::Result;
use crate::compact::CollectVec;
use crate::search::{self, Link, Name, Test};

#[derive(Serialize)]
struct Search<'a> {
    kinds: bool,
    class: &'a str,
    constraints: Vec<Constraint<'a>>,
    show: Vec<&'a str>,
    #[serde(flatten)]
    order: Order,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    narrowing: Vec<Constraint<'a>>,
}

#[derive(Default, Serialize)]
struct Constraint<'a> {
    negated: bool,
    path: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    operator: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<Vec<Constraint<'a>>>,
    #[serde(flatten)]
    order: Order,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Order {
    #[serde(skip_serializing_if = "Option::is_none")]
    sort: Option<Sort>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    with_ties: bool,
}

#[derive(Serialize)]
struct Sort {
    path: String,
    descending: bool,
}

fn typed<'a>(name: &Name, text: &'a str) -> &'a str {
    if name.span.is_empty() { "*" } else { &text[name.span.clone()] }
}

fn order(order: &search::Order, text: &str) -> Order {
    Order {
        sort: order.sort.as_ref().map(|sort| Sort { path: sort.typed(text), descending: order.descending }),
        limit: order.limit.map(|limit| limit as f64),
        with_ties: order.with_ties,
    }
}

fn constraints<'a>(list: &[search::Constraint], text: &'a str) -> Vec<Constraint<'a>> {
    let convert = |constraint: &search::Constraint| {
        let path = Link::typed(&constraint.path, text);
        let bare = Constraint { negated: constraint.negated, path, ..Constraint::default() };
        match &constraint.test {
            Test::Exists => bare,
            Test::Values(operator, values) => Constraint {
                operator: Some(operator.symbol()),
                values: Some(values.iter().map(|value| typed(value, text)).collect_vec()),
                ..bare
            },
            Test::Nested(class, inner, inner_order) => Constraint {
                operator: Some(":"),
                class: class.as_ref().map(|class| typed(class, text)),
                constraints: Some(constraints(inner, text)),
                order: order(inner_order, text),
                ..bare
            },
        }
    };
    list.iter().map(convert).collect_vec()
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = parseSearch)]
    pub fn parse_search(&self, text: &str) -> Result<JsValue> {
        let syntax = search::parse(text, self.database.prefixes())?;
        to_js(&Search {
            kinds: syntax.kinds,
            class: typed(&syntax.class, text),
            constraints: constraints(&syntax.constraints, text),
            show: syntax.show.iter().map(|path| Link::typed(path, text)).collect_vec(),
            order: order(&syntax.order, text),
            narrowing: constraints(&syntax.narrowing, text),
        })
    }
}
