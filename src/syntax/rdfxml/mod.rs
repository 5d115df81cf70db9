//! RDF/XML: XML events from quick-xml, fed to the grammar of the W3C recommendation.

mod attributes;
mod bindings;
mod dtd;
mod element;
mod entities;
mod fast_path;
mod grammar;
mod property;
mod root;
mod scope;
mod tokens;
mod xml_literal;

pub use tokens::RdfXmlReader;
