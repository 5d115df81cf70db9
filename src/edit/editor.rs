//! The one way in for changes to a store.

use crate::Result;
use crate::store::{Batch, BlankLabels, Merged, Store, View};
use crate::term::TermRef;

/// Owns a store and makes every change to it.
#[derive(Debug)]
pub struct Editor {
    store: Store,
    generation: u64,
}

impl Editor {
    /// An editor of an empty store.
    pub fn new() -> Result<Self> {
        Ok(Self { store: Store::new()?, generation: 0 })
    }

    /// The store as it is now.
    #[inline]
    pub fn view(&self) -> &View {
        self.store.view()
    }

    /// Goes up with every change.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Defines a prefix for the caller.
    pub fn register_prefix(&mut self, name: &str, namespace: &str) -> Result<()> {
        self.store.prefixes_mut().register(name, namespace)
    }

    /// An empty batch for a reader to fill.
    pub fn batch(&mut self) -> Result<Batch> {
        self.store.batch()
    }

    /// Adds a document. See [`Store::merge`].
    pub fn load(&mut self, batch: Batch, source: Option<&str>, graph: Option<TermRef<'_>>) -> Result<Merged> {
        let merged = self.store.merge(batch, source, graph, BlankLabels::Fresh)?;
        self.store.reclaim();
        self.generation += 1;
        Ok(merged)
    }
}
