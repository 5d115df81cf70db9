//! Expressions, ordering and aggregates.
