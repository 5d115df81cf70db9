//! The documents that a store's triples come from.

use std::rc::Rc;

use foldhash::HashMap;

/// The start of the names that are made up for documents without a name.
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
    /// Shared on its own, so that an edit, which changes only a size, does not copy it.
    by_name: Rc<HashMap<Rc<str>, SourceId>>,
    /// The greatest number that an unnamed source has had.
    unnamed: u32,
}

impl Default for Sources {
    fn default() -> Self {
        let mut sources = Self { by_id: Vec::new(), by_name: Rc::default(), unnamed: 0 };
        sources.intern(Self::USER);
        sources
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
        self.by_name.get(name).copied()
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
        let mut number = u64::from(self.unnamed);
        loop {
            number += 1;
            let name = format!("{UNNAMED}{number}");
            if self.find(&name).is_none() {
                return name;
            }
        }
    }

    /// Whether a name is one that [`Self::fresh_name`] gives. It tells nothing about the document.
    pub fn is_unnamed(name: &str) -> bool {
        unnamed_number(name).is_some()
    }

    pub(super) fn intern(&mut self, name: &str) -> SourceId {
        if let Some(id) = self.find(name) {
            return id;
        }
        let has_gap = self.by_name.len() < self.by_id.len();
        let gap = has_gap.then(|| self.by_id.iter().position(Option::is_none)).flatten();
        let index = gap.unwrap_or_else(|| {
            self.by_id.push(None);
            self.by_id.len() - 1
        });
        let source = Source { id: SourceId(index as u32), name: name.into(), size: 0 };
        Rc::make_mut(&mut self.by_name).insert(Rc::clone(&source.name), source.id);
        self.unnamed = self.unnamed.max(unnamed_number(name).unwrap_or(0));
        self.by_id[index].insert(source).id
    }

    pub(super) fn forget(&mut self, id: SourceId) {
        if let Some(source) = self.by_id.get_mut(id.index()).filter(|_| id != SourceId::USER).and_then(Option::take) {
            Rc::make_mut(&mut self.by_name).remove(&source.name);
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
