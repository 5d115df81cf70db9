//! The values that literals denote.
