//! Bindings for documents.
