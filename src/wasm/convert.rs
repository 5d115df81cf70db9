//! Options from JavaScript, and errors and reports on their way back.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::{Deserializer, Serializer};
use wasm_bindgen::prelude::*;

use crate::{Error, Result};

// The small module lies one folder deeper in the package.
#[cfg_attr(feature = "full", wasm_bindgen(raw_module = "../error.js"))]
#[cfg_attr(not(feature = "full"), wasm_bindgen(raw_module = "../../error.js"))]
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

/// Reads an options object. An option of the wrong type is a `usage` error that names it.
pub fn from_js<T: DeserializeOwned>(options: JsValue) -> Result<T> {
    serde_path_to_error::deserialize(Deserializer::from(options)).map_err(|error| {
        let cause = error.inner().to_string();
        Error::usage(format!("The option {} is wrong: {}", error.path(), cause.trim_start_matches("Error: ")))
    })
}

/// A report as plain objects and arrays.
pub fn to_js(report: &impl Serialize) -> Result<JsValue> {
    let serializer = Serializer::new().serialize_maps_as_objects(true);
    report.serialize(&serializer).map_err(|cause| Error::limit(format!("JavaScript cannot hold the result: {cause}")))
}

/// The place of a byte of a text as JavaScript counts it, in UTF-16 units.
pub fn utf16_offset(text: &str, byte: usize) -> usize {
    text.get(..byte).unwrap_or(text).encode_utf16().count()
}
