//! The object behind each JavaScript store.

use wasm_bindgen::prelude::*;

use super::argument;
use crate::Result;
use crate::edit::Editor;
use crate::schema::{Catalog, Model};
use crate::store::View;
use crate::term::{self, Term, TermId};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
    crate::compact::seed_hashes(js_sys::Math::random().to_bits());
}

/// One store with its caches.
#[wasm_bindgen]
pub struct Engine {
    pub(super) editor: Editor,
    pub(super) catalog: Catalog,
}

impl Engine {
    pub(super) fn view(&self) -> &View {
        self.editor.view()
    }

    pub(super) fn model(&self) -> Model {
        self.catalog.model(self.view())
    }

    /// The term that JavaScript has encoded.
    pub(super) fn term(&self, encoded: &str) -> Result<Term> {
        argument::with_term(self.view().prefixes(), encoded, |term| term.to_term())
    }

    /// The id of the term that JavaScript has encoded, if the store has it.
    pub(super) fn id(&self, encoded: &str) -> Result<Option<TermId>> {
        argument::with_term(self.view().prefixes(), encoded, |term| self.view().find(term))
    }
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Engine> {
        Ok(Self { editor: Editor::new()?, catalog: Catalog::default() })
    }

    pub fn generation(&self) -> f64 {
        self.editor.generation() as f64
    }

    #[wasm_bindgen(js_name = registerPrefix)]
    pub fn register_prefix(&mut self, name: &str, namespace: &str) -> Result<()> {
        self.editor.register_prefix(name, namespace)
    }

    /// Names and namespaces by turns.
    pub fn prefixes(&self) -> Vec<String> {
        self.view().prefixes().iter().flat_map(|(name, namespace)| [name.into(), namespace.into()]).collect()
    }

    pub fn expand(&self, name: &str) -> Result<String> {
        Ok(self.view().prefixes().expand(name)?.into_owned())
    }

    pub fn compact(&self, iri: &str) -> Option<String> {
        self.view().prefixes().compact(iri).map(|(name, local)| format!("{name}:{local}"))
    }
}

/// The namespace of an IRI.
#[wasm_bindgen(js_name = namespaceOf)]
pub fn namespace_of(iri: &str) -> String {
    term::split_iri(iri).0.into()
}
