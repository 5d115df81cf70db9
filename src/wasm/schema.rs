//! Bindings for schema.
