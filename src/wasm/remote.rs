//! Bindings for running a search at a SPARQL endpoint.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::search::Found;
use crate::Result;
use crate::search::{self, name_patterns};

#[derive(Serialize)]
struct Routes {
    constraints: Vec<Leg>,
    show: Vec<Vec<Leg>>,
    sort: Vec<Leg>,
}

#[derive(Serialize)]
struct Leg {
    predicates: Vec<String>,
    backwards: bool,
    repeated: bool,
}

#[wasm_bindgen]
impl Engine {
    /// For each value of a search, a SPARQL condition on `?name`.
    #[wasm_bindgen(js_name = namePatterns)]
    pub fn name_patterns(&self, text: &str) -> Result<Vec<String>> {
        let syntax = search::parse(text, self.database.prefixes())?;
        Ok(name_patterns(&[syntax.constraints, syntax.narrowing].concat()))
    }
}

#[wasm_bindgen]
impl Found {
    pub fn routes(&self) -> Result<JsValue> {
        let (routes, view) = (self.0.search.reads(), self.0.search.context.view());
        let leg = |leg: &search::Leg| Leg {
            predicates: leg.predicates.iter().map(|&id| view.term(id).value().into()).collect(),
            backwards: leg.backwards,
            repeated: leg.repeated,
        };
        let path = |legs: &Vec<search::Leg>| legs.iter().map(leg).collect();
        let show = routes.show.iter().map(|steps| path(&steps.concat())).collect();
        to_js(&Routes { constraints: path(&routes.constraints), show, sort: path(&routes.sort.concat()) })
    }

    #[wasm_bindgen(js_name = toSparql)]
    pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
        self.0.to_sparql(related, columns)
    }
}
