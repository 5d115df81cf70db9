//! Bindings for edit.
