//! Conceptual search.
