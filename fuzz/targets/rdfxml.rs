//! The RDF/XML reader.
#![no_main]

mod documents;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| documents::check(bytes, Some(trefoil::Format::RdfXml)));
