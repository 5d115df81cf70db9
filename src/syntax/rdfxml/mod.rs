//! RDF/XML: XML events from quick-xml, fed to the grammar of the W3C recommendation.

mod bindings;
mod dtd;
mod element;
mod entities;
mod grammar;
mod leaf;
mod root;
mod scope;
mod tokens;
mod xml_literal;

pub use tokens::RdfXmlReader;
