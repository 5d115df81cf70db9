//! Errors and reports as JavaScript values.

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::Error;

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

/// A binding that returns [`Result`](crate::Result) throws a `TrefoilError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        engine_error(error.kind().code(), error.message(), error.line(), error.column(), error.suggestions().to_vec())
    }
}

/// A plain object. A property whose value is undefined is left out.
pub fn object<'a>(entries: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let object = Object::new();
    entries.into_iter().for_each(|(key, value)| set(&object, key, &value));
    object.into()
}

#[inline(never)]
fn set(object: &Object, key: &str, value: &JsValue) {
    if !value.is_undefined() {
        // Setting a property of a new plain object cannot fail.
        let _ = Reflect::set(object, &key.into(), value);
    }
}

pub fn array(items: impl IntoIterator<Item = JsValue>) -> JsValue {
    items.into_iter().collect::<Array>().into()
}
