//! Bindings for facts about the store and its subjects.

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::wasm::Engine;
use crate::wasm::convert::object;

#[wasm_bindgen]
impl Engine {
    pub fn statistics(&self) -> JsValue {
        let view = self.view();
        let own = view.memory();
        let memory = [
            ("text", own.text),
            ("dictionary", own.dictionary),
            ("indexes", own.indexes),
            ("origins", own.origins),
            ("edits", own.edits),
            ("textIndex", self.model().text().bytes()),
            ("history", self.editor.history_bytes()),
        ];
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
