//! SeRQL.
