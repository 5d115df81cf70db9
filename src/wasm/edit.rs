//! Bindings for edits, transactions and undo.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{from_js, to_js};
use super::packet::Packets;

use crate::edit::{self, CommitKind};
use crate::{Replacement, Result};

#[wasm_bindgen]
pub struct Commit(edit::Commit);

#[derive(Serialize)]
struct Summary {
    kind: &'static str,
    added: usize,
    removed: usize,
}

#[wasm_bindgen]
impl Commit {
    pub fn summary(&self) -> Result<JsValue> {
        let kind = match self.0.kind {
            CommitKind::Commit => "commit",
            CommitKind::Undo => "undo",
            CommitKind::Redo => "redo",
        };
        to_js(&Summary { kind, added: self.0.added()?.len(), removed: self.0.removed()?.len() })
    }

    /// Sends the added or the removed quads.
    pub fn send(&self, added: bool) -> Result<()> {
        let mut packets = Packets::default();
        for quad in if added { self.0.added()? } else { self.0.removed()? } {
            packets.push_quad(self.0.after.dictionary(), quad)?;
        }
        packets.send();
        Ok(())
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn generation(&self) -> f64 {
        self.database.generation() as f64
    }

    pub fn begin(&mut self) {
        self.database.begin();
    }

    pub fn rollback(&mut self) -> Result<()> {
        self.database.rollback()
    }

    /// Returns what has changed only if it is `wanted`.
    #[wasm_bindgen(js_name = endTransaction)]
    pub fn end_transaction(&mut self, description: &str, wanted: bool) -> Result<Option<Commit>> {
        Ok(self.database.commit(description)?.filter(|_| wanted).map(Commit))
    }

    pub fn undo(&mut self) -> Result<Option<Commit>> {
        Ok(self.database.undo()?.map(Commit))
    }

    pub fn redo(&mut self) -> Result<Option<Commit>> {
        Ok(self.database.redo()?.map(Commit))
    }

    /// What can be undone, or else what can be redone.
    pub fn history(&self, of_undo: bool, limit: usize) -> Result<JsValue> {
        let [undo, redo] = self.database.history();
        to_js(&if of_undo { undo } else { redo }.take(limit).collect::<Vec<_>>())
    }

    #[wasm_bindgen(js_name = clearHistory)]
    pub fn clear_history(&mut self) {
        self.database.clear_history();
    }

    /// Adds or deletes a quad. The default graph is the empty string.
    pub fn edit(&mut self, add: bool, subject: &str, predicate: &str, object: &str, graph: &str) -> Result<bool> {
        let triple = [self.term(subject)?, self.term(predicate)?, self.term(object)?];
        let graph = if graph.is_empty() { None } else { Some(self.term(graph)?) };
        if add {
            self.database.insert(triple.each_ref(), graph.as_ref())
        } else {
            self.database.remove(triple.each_ref(), graph.as_ref())
        }
    }

    #[wasm_bindgen(js_name = removeAll)]
    pub fn remove_all(&mut self, filter: JsValue) -> Result<usize> {
        self.database.remove_matching(&self.filter(from_js(filter)?)?)
    }

    #[wasm_bindgen(js_name = replaceAll)]
    pub fn replace_all(
        &mut self,
        filter: JsValue,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
    ) -> Result<usize> {
        let new = Replacement {
            subject: self.optional_term(subject)?,
            predicate: self.optional_term(predicate)?,
            object: self.optional_term(object)?,
        };
        self.database.replace(&self.filter(from_js(filter)?)?, &new)
    }

    #[wasm_bindgen(js_name = deleteResource)]
    pub fn delete_resource(&mut self, resource: &str) -> Result<usize> {
        self.database.delete_resource(&self.term(resource)?)
    }

    #[wasm_bindgen(js_name = registerPrefix)]
    pub fn register_prefix(&mut self, name: &str, namespace: &str) -> Result<()> {
        self.database.register_prefix(name, namespace)
    }

    pub fn note(&self, source: &str) -> Option<String> {
        self.database.note(source).map(str::to_owned)
    }

    #[wasm_bindgen(js_name = setNote)]
    pub fn set_note(&mut self, source: &str, note: &str) -> Result<()> {
        self.database.set_note(source, note)
    }
}
