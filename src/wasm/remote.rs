//! Bindings for running a search at a SPARQL endpoint.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::search::Found;
use crate::Result;
use crate::schema::EXPRESSION_VOCABULARY;
use crate::search;
use crate::store::View;
use crate::term::TermId;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Reads {
    constraints: Vec<Leg>,
    show: Vec<Vec<Vec<Leg>>>,
    sort: Vec<Vec<Leg>>,
    whole: Vec<String>,
    names: Vec<String>,
    names_hits: bool,
    texts: Vec<String>,
}

#[derive(Serialize)]
struct Leg {
    predicates: Vec<String>,
    backwards: bool,
    repeated: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Vocabulary {
    types: Vec<String>,
    hierarchy: Vec<String>,
    names: Vec<String>,
    node_texts: Vec<String>,
    direct_claims: Vec<String>,
    expressions: Vec<String>,
}

fn iris(view: &View, ids: &[TermId]) -> Vec<String> {
    ids.iter().map(|&id| view.term(id).value().into()).collect()
}

#[wasm_bindgen]
impl Engine {
    /// The predicates in use for each part of the profile.
    pub fn vocabulary(&self) -> Result<JsValue> {
        let (model, view) = (self.database.model(), self.database.view());
        let parts = model.vocabulary();
        let hierarchy = [&parts.superclasses[..], &parts.equivalences, &parts.broader, &parts.narrower].concat();
        to_js(&Vocabulary {
            types: iris(view, &parts.types),
            hierarchy: iris(view, &hierarchy),
            names: iris(view, &parts.names),
            node_texts: iris(view, &parts.node_texts),
            direct_claims: iris(view, &parts.direct_claims),
            expressions: iris(view, &EXPRESSION_VOCABULARY),
        })
    }
}

#[wasm_bindgen]
impl Found {
    pub fn reads(&self) -> Result<JsValue> {
        let (reads, view) = (self.0.search.reads(), self.0.search.context.view());
        let leg = |leg: &search::Leg| Leg {
            predicates: iris(view, &leg.predicates),
            backwards: leg.backwards,
            repeated: leg.repeated,
        };
        let step = |legs: &Vec<search::Leg>| legs.iter().map(leg).collect();
        let path = |steps: &Vec<Vec<search::Leg>>| steps.iter().map(step).collect();
        to_js(&Reads {
            constraints: step(&reads.constraints),
            show: reads.show.iter().map(path).collect(),
            sort: path(&reads.sort),
            whole: iris(view, &reads.whole),
            names: reads.names,
            names_hits: reads.names_hits,
            texts: reads.texts,
        })
    }

    #[wasm_bindgen(js_name = toSparql)]
    pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
        self.0.to_sparql(related, columns)
    }
}
