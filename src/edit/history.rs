//! What can be undone and redone, within a bound on memory.

use std::collections::VecDeque;

use super::change::Change;

const MOST_ENTRIES: usize = 1000;
const MOST_BYTES: usize = 64 << 20;
/// Entries that hold a copy of an unloaded or replaced document.
const MOST_DOCUMENTS: usize = 3;

/// A transaction as people see it in a history or a journal.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Entry {
    /// What it was for. It may be empty.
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
    documents: usize,
}

impl Stack {
    pub fn push(&mut self, step: Step) {
        self.bytes += step.bytes;
        self.documents += usize::from(step.has_document);
        self.steps.push_back(step);
        while self.steps.len() > MOST_ENTRIES || self.bytes > MOST_BYTES || self.documents > MOST_DOCUMENTS {
            let oldest = self.steps.pop_front();
            self.release(oldest);
        }
    }

    pub fn pop(&mut self) -> Option<Step> {
        let latest = self.steps.pop_back();
        self.release(latest)
    }

    fn release(&mut self, step: Option<Step>) -> Option<Step> {
        step.inspect(|step| {
            (self.bytes, self.documents) = (self.bytes - step.bytes, self.documents - usize::from(step.has_document))
        })
    }

    /// The latest first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.steps.iter().rev().map(|step| &step.entry)
    }
}
