//! The object behind each JavaScript store.

use wasm_bindgen::prelude::*;

use super::argument;
use super::convert::to_js;
use crate::compact::CollectVec;
use crate::compact::seed_hashes;
use crate::term::{Term, split_iri};
use crate::{Database, Result, platform};

#[wasm_bindgen(start)]
fn start() {
    #[cfg(feature = "full")]
    console_error_panic_hook::set_once();
    seed_hashes(platform::random());
}

#[wasm_bindgen]
pub struct Engine {
    pub(super) database: Database,
}

impl Engine {
    /// The term that JavaScript has encoded.
    pub(super) fn term(&self, encoded: &str) -> Result<Term> {
        argument::term(self.database.prefixes(), encoded)
    }

    pub(super) fn optional_term(&self, encoded: Option<String>) -> Result<Option<Term>> {
        encoded.map(|encoded| self.term(&encoded)).transpose()
    }

    pub(super) fn terms(&self, encoded: Vec<String>) -> Result<Vec<Term>> {
        encoded.iter().map(|encoded| self.term(encoded)).try_collect_vec()
    }
}

#[wasm_bindgen]
impl Engine {
    #[cfg(feature = "full")]
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Engine> {
        Database::new().map(|database| Self { database })
    }

    /// Names and namespaces by turns.
    pub fn prefixes(&self) -> Vec<String> {
        self.database.prefixes().iter().flat_map(|(name, namespace)| [name.into(), namespace.into()]).collect_vec()
    }

    pub fn expand(&self, name: &str) -> Result<String> {
        Ok(self.database.prefixes().expand(name)?.into_owned())
    }

    pub fn compact(&self, iri: &str) -> Option<String> {
        self.database.prefixes().compact(iri).map(|(name, local)| format!("{name}:{local}"))
    }

    pub fn sources(&self) -> Result<JsValue> {
        to_js(&self.database.sources())
    }

    #[cfg(feature = "full")]
    pub fn statistics(&self) -> Result<JsValue> {
        to_js(&self.database.statistics())
    }
}

/// The namespace of an IRI.
#[wasm_bindgen(js_name = namespaceOf)]
pub fn namespace_of(iri: &str) -> String {
    split_iri(iri).0.into()
}
