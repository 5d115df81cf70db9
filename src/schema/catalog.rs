//! What is derived from a store and kept between questions.

use crate::store::View;

/// The caches of one store.
#[derive(Debug, Default)]
pub struct Catalog {}

impl Catalog {
    /// A view joined with these caches.
    pub fn model(&self, view: &View) -> Model {
        Model { view: view.clone() }
    }

    /// The memory held, by the name of the part.
    pub fn memory(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}

/// A store at one moment, with its hierarchies and its text index. A clone is cheap.
#[derive(Debug, Clone)]
pub struct Model {
    view: View,
}

impl Model {
    /// The triples.
    #[inline]
    pub fn view(&self) -> &View {
        &self.view
    }
}
