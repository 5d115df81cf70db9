//! What can be undone and redone, within a bound on memory.

use std::collections::VecDeque;

use serde::Serialize;

use super::change::Change;

const MOST_ENTRIES: usize = 1000;
const MOST_BYTES: usize = 64 << 20;
/// How many entries with a copy of an unloaded or replaced document are kept. More are kept if their total size is small.
const MOST_DOCUMENTS: usize = 3;
const SMALL_DOCUMENTS: usize = 128 << 10;

/// A transaction as people see it in a history or a journal.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Entry {
    /// What it was for. It may be empty.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// When it was committed, in milliseconds since 1970.
    pub time: f64,
    /// The statements that it added.
    pub added: usize,
    /// The statements that it removed.
    pub removed: usize,
}

#[derive(Debug)]
pub struct Step {
    pub entry: Entry,
    /// To be applied from the last to the first.
    pub inverse: Vec<Change>,
    bytes: usize,
    has_document: bool,
}

impl Step {
    pub fn new(entry: Entry, mut inverse: Vec<Change>) -> Self {
        inverse.shrink_to_fit();
        let bytes = size_of::<Self>() + entry.description.len() + inverse.iter().map(Change::bytes).sum::<usize>();
        Self {
            has_document: inverse.iter().any(|change| matches!(change, Change::Source(_, Some(_)))),
            entry,
            inverse,
            bytes,
        }
    }
}

/// Steps from the oldest to the latest. The oldest are dropped first.
#[derive(Debug, Default)]
pub struct Stack {
    steps: VecDeque<Step>,
    pub bytes: usize,
}

impl Stack {
    pub fn push(&mut self, step: Step) {
        self.bytes += step.bytes;
        self.steps.push_back(step);
        while self.steps.len() > MOST_ENTRIES || self.bytes > MOST_BYTES {
            self.drop_oldest();
        }
    }

    /// Pushes a new transaction. Reloading a document again and again must not pile up its copies.
    pub fn push_new(&mut self, step: Step) {
        let has_document = step.has_document;
        self.push(step);
        while has_document && self.has_many_documents() {
            self.drop_oldest();
        }
    }

    fn has_many_documents(&self) -> bool {
        let sizes = self.steps.iter().filter(|step| step.has_document).map(|step| step.bytes);
        sizes.clone().count() > MOST_DOCUMENTS && sizes.sum::<usize>() > SMALL_DOCUMENTS
    }

    fn drop_oldest(&mut self) {
        self.bytes -= self.steps.pop_front().map_or(0, |step| step.bytes);
    }

    pub fn pop(&mut self) -> Option<Step> {
        self.steps.pop_back().inspect(|step| self.bytes -= step.bytes)
    }

    /// The latest first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.steps.iter().rev().map(|step| &step.entry)
    }
}
