//! Bindings for triples.
