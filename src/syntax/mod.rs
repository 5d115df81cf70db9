//! Reading and writing RDF documents.
