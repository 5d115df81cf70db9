//! The binary snapshot format.
