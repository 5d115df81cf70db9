//! Transactions, undo and journal records.
//!
//! A transaction keeps a checkpoint, to which a rollback returns, and notes the inverse of each
//! change. Those notes hold text, not ids, so they outlast a renumbering of the terms. Undoing is a
//! transaction that applies them, and its own notes are what redo applies.

mod change;
mod commit;
mod editor;
mod history;
pub mod journal;
mod quad;
mod transaction;

pub use commit::{Commit, CommitKind};
pub use editor::Editor;
pub use history::Entry;
pub use quad::TermQuad;
