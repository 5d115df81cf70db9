//! Transactions, undo and journal records.

mod editor;

pub use editor::Editor;
