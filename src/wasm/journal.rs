//! Bindings for persisted stores and their journals.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::documents::Loader;
use crate::{Database, Result};

#[wasm_bindgen(js_name = listJournal)]
pub fn list_journal(journal: &[u8]) -> Result<JsValue> {
    to_js(&Database::list_journal(journal)?)
}

#[wasm_bindgen]
impl Engine {
    pub fn replay(&mut self, journal: &[u8]) -> Result<usize> {
        self.database.replay(journal)
    }

    #[wasm_bindgen(js_name = startRestore)]
    pub fn start_restore(&mut self, journal: &[u8]) -> Result<Loader> {
        self.database.start_restore(journal).map(Loader)
    }

    pub fn adopt(&mut self, loader: Loader) -> Result<()> {
        self.database.restore_snapshot(loader.0)
    }

    #[wasm_bindgen(js_name = openJournal)]
    pub fn open_journal(&mut self, journal: &[u8], recover: bool) -> Result<JsValue> {
        to_js(&self.database.restore_journal(journal, recover)?)
    }

    /// The snapshot and the journal.
    #[wasm_bindgen(js_name = compactJournal, unchecked_return_type = "[Uint8Array, Uint8Array]")]
    pub fn compact_journal(&mut self) -> Result<Vec<Uint8Array>> {
        let (snapshot, journal) = self.database.compact()?;
        Ok(vec![snapshot.as_slice().into(), journal.as_slice().into()])
    }

    #[wasm_bindgen(js_name = takeFrames)]
    pub fn take_frames(&mut self) -> Vec<u8> {
        self.database.take_journal_bytes()
    }
}
