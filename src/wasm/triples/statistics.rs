//! Bindings for facts about the store and its subjects.

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::wasm::Engine;

fn object<'a>(entries: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let object = Object::new();
    for (key, value) in entries {
        // Setting a property of a new plain object cannot fail.
        let _ = Reflect::set(&object, &key.into(), &value);
    }
    object.into()
}

#[wasm_bindgen]
impl Engine {
    pub fn statistics(&self) -> JsValue {
        let view = self.view();
        let own = view.memory();
        let mut memory = vec![
            ("text", own.text),
            ("dictionary", own.dictionary),
            ("indexes", own.indexes),
            ("origins", own.origins),
            ("edits", own.edits),
        ];
        memory.extend(self.catalog.memory());
        object([
            ("triples", view.quad_count().into()),
            ("subjects", view.subject_count().into()),
            ("properties", view.predicates().len().into()),
            ("sources", view.sources().iter().count().into()),
            ("graphs", view.named_graphs().count().into()),
            ("bytes", memory.iter().map(|part| part.1 as f64).sum::<f64>().into()),
            ("memory", object(memory.iter().map(|&(name, bytes)| (name, bytes.into())))),
            ("lookups", object(view.lookups().map(|(name, count)| (name, (count as f64).into())))),
        ])
    }

    #[wasm_bindgen(js_name = describedAt)]
    pub fn described_at(&self, subject: &str) -> Result<JsValue> {
        let Some(origin) = self.id(subject)?.and_then(|subject| self.view().first_description(subject)) else {
            return Ok(JsValue::UNDEFINED);
        };
        let line = (origin.line > 0).then(|| ("line", origin.line.into()));
        Ok(object([("source", self.view().sources().name(origin.source).into())].into_iter().chain(line)))
    }
}
