//! SPARQL 1.1.
