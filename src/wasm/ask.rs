//! Bindings for searching in plain words.

use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::search::{Found, SearchSettings};
use crate::{Asked, Result, SearchOptions};

#[wasm_bindgen]
impl Engine {
    pub fn ask(&self, text: &str, readings: Option<f64>, settings: SearchSettings) -> Result<Answer> {
        let readings = readings.map(|readings| readings as usize);
        self.database.ask(text, &SearchOptions { readings, ..settings.0 }).map(Answer)
    }
}

#[wasm_bindgen]
pub struct Answer(Asked);

#[wasm_bindgen]
impl Answer {
    pub fn interpretation(&self) -> Result<JsValue> {
        to_js(&self.0.interpretation)
    }

    #[wasm_bindgen(js_name = intoFound)]
    pub fn into_found(self) -> Found {
        Found(self.0.results)
    }
}
