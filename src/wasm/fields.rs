//! Reading an options object.

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;

use crate::{Error, Result};

/// The properties of an object. One that is null counts as missing, and what is no object has none.
pub struct Fields(pub JsValue);

impl Fields {
    fn get(&self, name: &str) -> Option<JsValue> {
        Reflect::get(&self.0, &name.into()).ok().filter(|value| !value.is_null_or_undefined())
    }

    pub fn flag(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value.is_truthy())
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.get(name).map(|value| value.as_f64().ok_or_else(|| wrong(name, "a number"))).transpose()
    }

    pub fn text(&self, name: &str) -> Result<Option<String>> {
        self.get(name).map(|value| value.as_string().ok_or_else(|| wrong(name, "a string"))).transpose()
    }

    pub fn needed_text(&self, name: &str) -> Result<String> {
        self.text(name)?.ok_or_else(|| wrong(name, "a string"))
    }

    pub fn texts(&self, name: &str) -> Result<Option<Vec<String>>> {
        let Some(value) = self.get(name) else { return Ok(None) };
        let (mut texts, refusal) = (Vec::new(), || wrong(name, "an array of strings"));
        for item in value.dyn_into::<Array>().map_err(|_| refusal())? {
            texts.push(item.as_string().ok_or_else(refusal)?);
        }
        Ok(Some(texts))
    }

    pub fn object(&self, name: &str) -> Option<Self> {
        self.get(name).map(Self)
    }
}

fn wrong(name: &str, expected: &str) -> Error {
    Error::usage(format!("The option {name} must be {expected}"))
}
