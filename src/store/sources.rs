//! The documents that a store's triples come from.

use std::rc::Rc;

/// What the names start with that are given to documents without one.
const UNNAMED: &str = "unnamed-";

/// A source's number. The number of an unloaded source is used again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub(crate) u32);

impl SourceId {
    /// The source of edits. It is always there.
    pub const USER: Self = Self(0);

    /// The number, for use as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A loaded document, or the edits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    /// Its number.
    pub id: SourceId,
    /// Its URL or name.
    pub name: Rc<str>,
    /// How many quads it states.
    pub size: usize,
}

/// A store's sources.
#[derive(Debug, Clone)]
pub struct Sources {
    by_id: Vec<Option<Source>>,
}

impl Default for Sources {
    fn default() -> Self {
        Self { by_id: vec![Some(Source { id: SourceId::USER, name: Self::USER.into(), size: 0 })] }
    }
}

impl Sources {
    /// The name of the source of edits.
    pub const USER: &str = "user";

    /// The source with a number.
    pub fn get(&self, id: SourceId) -> Option<&Source> {
        self.by_id.get(id.index())?.as_ref()
    }

    /// The name of a source, or nothing if there is no such source.
    pub fn name(&self, id: SourceId) -> &str {
        self.get(id).map_or("", |source| &source.name)
    }

    /// The number of the source with a name.
    pub fn find(&self, name: &str) -> Option<SourceId> {
        self.by_id.iter().flatten().find(|source| *source.name == *name).map(|source| source.id)
    }

    /// The loaded documents, empty ones too, and the edits if there are any.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.by_id.iter().flatten().filter(|source| source.id != SourceId::USER || source.size > 0)
    }

    /// One more than the greatest number.
    pub fn bound(&self) -> usize {
        self.by_id.len()
    }

    /// A name for a document that has none.
    pub fn fresh_name(&self) -> String {
        let greatest = self.iter().filter_map(|source| unnamed_number(&source.name)).max();
        format!("{UNNAMED}{}", greatest.map_or(1, |number| u64::from(number) + 1))
    }

    /// Whether a name is one that [`Self::fresh_name`] gives. It tells nothing about the document.
    pub fn is_unnamed(name: &str) -> bool {
        unnamed_number(name).is_some()
    }

    pub(super) fn intern(&mut self, name: &str) -> SourceId {
        self.find(name).unwrap_or_else(|| {
            let index = self.by_id.iter().position(Option::is_none).unwrap_or_else(|| {
                self.by_id.push(None);
                self.by_id.len() - 1
            });
            let id = SourceId(index as u32);
            self.by_id[index] = Some(Source { id, name: name.into(), size: 0 });
            id
        })
    }

    pub(super) fn forget(&mut self, id: SourceId) {
        if let Some(source) = self.by_id.get_mut(id.index()).filter(|_| id != SourceId::USER) {
            *source = None;
        }
    }

    pub(super) fn resize(&mut self, id: SourceId, size: impl FnOnce(usize) -> usize) {
        if let Some(Some(source)) = self.by_id.get_mut(id.index()) {
            source.size = size(source.size);
        }
    }
}

fn unnamed_number(name: &str) -> Option<u32> {
    name.strip_prefix(UNNAMED)?.parse().ok()
}
