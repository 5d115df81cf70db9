//! Bindings for query.
