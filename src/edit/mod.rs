//! Transactions, undo and journal records.
//!
//! A transaction keeps a checkpoint, to which a rollback returns, and records the inverse of each change.
//! The records hold text, not ids, so they stay valid when the terms are renumbered. Undo applies the inverse
//! changes in a new transaction, and redo applies the inverses that the undo recorded.

mod change;
mod commit;
mod editor;
mod history;
pub mod journal;
mod quad;
mod replay;
mod transaction;

pub use commit::{Commit, CommitKind};
pub use editor::Editor;
pub use history::Entry;
pub use quad::TermQuad;
pub(crate) use replay::Replay;
