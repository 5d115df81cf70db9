//! Bindings for search.
