//! Writing solutions in the SPARQL result formats.
