//! Beginning and ending transactions, and undoing them.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::history::{Stack, Step};
use super::{Commit, CommitKind, Editor, Entry};
use crate::store::Checkpoint;
use crate::{Error, Result};

/// All that a rollback goes back to.
#[derive(Debug)]
pub(super) struct Savepoint {
    checkpoint: Checkpoint,
    notes: Rc<BTreeMap<Box<str>, Box<str>>>,
    inverse: usize,
    forward: usize,
    tally: (usize, usize),
}

impl Editor {
    /// Opens a transaction, which may be inside another.
    pub fn begin(&mut self) {
        let (checkpoint, notes) = (self.store.checkpoint(), Rc::clone(&self.notes));
        self.open.push(Savepoint {
            checkpoint,
            notes,
            inverse: self.inverse.len(),
            forward: self.forward.len(),
            tally: self.tally,
        });
    }

    /// Takes back the innermost transaction.
    pub fn rollback(&mut self) -> Result<()> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        self.generation += u64::from(self.tally != open.tally);
        self.store.restore(open.checkpoint)?;
        self.inverse.truncate(open.inverse);
        self.forward.truncate(open.forward);
        (self.notes, self.tally) = (open.notes, open.tally);
        if self.open.is_empty() {
            self.store.reclaim();
        }
        Ok(())
    }

    /// Ends the innermost transaction. Returns what has changed if it is the outermost and anything has.
    /// `time` is in milliseconds since 1970.
    pub fn commit(&mut self, description: &str, time: f64) -> Result<Option<Commit>> {
        if self.open.len() > 1 {
            self.open.pop();
            return Ok(None);
        }
        let Some((commit, step)) = self.finish(CommitKind::Commit, description, time)? else { return Ok(None) };
        self.redo = Stack::default();
        self.undo.push_new(step);
        Ok(Some(commit))
    }

    /// Takes back the latest transaction, if the history still holds it.
    pub fn undo(&mut self, time: f64) -> Result<Option<Commit>> {
        self.undo_or_redo(CommitKind::Undo, time)
    }

    /// Makes the latest undone transaction again.
    pub fn redo(&mut self, time: f64) -> Result<Option<Commit>> {
        self.undo_or_redo(CommitKind::Redo, time)
    }

    /// What can be undone and what can be redone, the next first.
    pub fn history(&self) -> [impl Iterator<Item = &Entry>; 2] {
        [self.undo.entries(), self.redo.entries()]
    }

    /// Forgets all that could be undone or redone.
    pub fn clear_history(&mut self) {
        (self.undo, self.redo) = Default::default();
    }

    /// The memory that the history holds.
    pub fn history_bytes(&self) -> usize {
        self.undo.bytes + self.redo.bytes
    }

    fn undo_or_redo(&mut self, kind: CommitKind, time: f64) -> Result<Option<Commit>> {
        if !self.open.is_empty() {
            return Err(Error::usage("Undo and redo cannot be called inside a transaction"));
        }
        let Some(step) = self.stacks(kind).0.pop() else { return Ok(None) };
        self.begin();
        let applied = step.inverse.iter().rev().try_for_each(|change| self.apply(change));
        match applied.and_then(|()| self.finish(kind, &step.entry.description, time)) {
            Ok(finished) => Ok(finished.map(|(commit, mut opposite)| {
                opposite.entry = step.entry;
                self.stacks(kind).1.push(opposite);
                commit
            })),
            Err(error) => {
                self.stacks(kind).0.push(step);
                self.rollback().and(Err(error))
            }
        }
    }

    /// The stack that an undo or a redo takes its step from, and the stack that gets the inverse step.
    fn stacks(&mut self, kind: CommitKind) -> (&mut Stack, &mut Stack) {
        if kind == CommitKind::Undo { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) }
    }

    /// After a failure the transaction is still open.
    fn finish(&mut self, kind: CommitKind, description: &str, time: f64) -> Result<Option<(Commit, Step)>> {
        let entry = Entry { description: description.to_owned(), time, added: self.tally.0, removed: self.tally.1 };
        if let Some(journal) = self.journal.as_mut().filter(|_| !self.forward.is_empty()) {
            journal.append(&entry, &self.forward)?;
        }
        let (inverse, open) = (std::mem::take(&mut self.inverse), self.open.pop());
        (self.forward, self.tally) = Default::default();
        let Some(open) =
            open.filter(|_| inverse.iter().any(|change| !matches!(change, super::change::Change::Note(..))))
        else {
            return Ok(None);
        };
        let (before, after) = (self.store.view_at(open.checkpoint), self.view().clone());
        self.store.reclaim();
        let commit = Commit { kind, description: description.to_owned(), before, after, touched: inverse.clone() };
        Ok(Some((commit, Step::new(entry, inverse))))
    }
}
