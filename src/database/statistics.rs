//! Facts about a database as a whole.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Database;

/// The size of a database, and how it has been used.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// A triple counts once for each graph that holds it.
    pub triples: usize,
    /// Distinct subjects.
    pub subjects: usize,
    /// Distinct predicates.
    pub properties: usize,
    /// Loaded documents, and one more if there are edits.
    pub sources: usize,
    /// Named graphs.
    pub graphs: usize,
    /// The sum of `memory`.
    pub bytes: u64,
    /// The bytes that each part holds.
    pub memory: BTreeMap<&'static str, usize>,
    /// Index lookups so far, by the fields that were bound: "sp?" has a subject and a predicate.
    pub lookups: BTreeMap<&'static str, u64>,
}

/// A loaded document, or the edits.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct SourceSize {
    /// Its name. That of the edits is "user".
    pub source: String,
    /// How many quads it states.
    pub triples: usize,
}

impl Database {
    /// Sizes, memory by part, and lookups by pattern.
    pub fn statistics(&self) -> Statistics {
        let (view, held) = (self.view(), self.view().memory());
        let memory = BTreeMap::from([
            ("text", held.text),
            ("dictionary", held.dictionary),
            ("indexes", held.indexes + self.model().query_indexes().bytes()),
            ("origins", held.origins),
            ("edits", held.edits),
            ("textIndex", self.model().text().bytes() + self.model().word_index_bytes()),
            #[cfg(feature = "full")]
            ("history", self.owner.history_bytes()),
        ]);
        Statistics {
            triples: view.quad_count(),
            subjects: view.subject_count(),
            properties: view.predicates().len(),
            sources: view.sources().iter().count(),
            graphs: view.named_graphs().count(),
            bytes: memory.values().map(|&bytes| bytes as u64).sum(),
            memory,
            lookups: view.lookups().collect(),
        }
    }

    /// The loaded documents, and "user" if there are edits.
    pub fn sources(&self) -> Vec<SourceSize> {
        let sources = self.view().sources().iter();
        sources.map(|source| SourceSize { source: source.name.to_string(), triples: source.size }).collect()
    }
}
