//! Errors, options and reports as JavaScript values.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::{Error, Result};

#[wasm_bindgen(raw_module = "../error.js")]
extern "C" {
    #[wasm_bindgen(js_name = engineError)]
    fn engine_error(
        code: &str,
        cause: &str,
        line: Option<u32>,
        column: Option<u32>,
        suggestions: Vec<String>,
    ) -> JsValue;
}

/// A binding that returns [`Result`] throws a `TrefoilError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        engine_error(error.kind().code(), error.message(), error.line(), error.column(), error.suggestions().to_vec())
    }
}

/// Reads an options object.
pub fn from_js<T: DeserializeOwned>(options: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(options).map_err(|error| Error::usage(format!("Invalid option: {error}")))
}

/// Makes a report of plain objects and arrays.
pub fn to_js(report: &impl Serialize) -> Result<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    report.serialize(&serializer).map_err(|error| Error::limit(format!("The result cannot be passed on: {error}")))
}
