//! The readers, on documents that are cut anywhere or damaged.

use proptest::prelude::*;
use trefoil::store::Batch;
use trefoil::syntax::{ReadOptions, Reader};
use trefoil::term::{TermId, TermRef};

const DOCUMENTS: [&str; 4] = [
    include_str!("../../docs/examples/bibliography.rdf"),
    "\u{feff}<?xml version='1.0'?>\r\n<!DOCTYPE r [<!ENTITY e 'é&#x1D11E;'><!-- > -->]>\r\n\
     <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>\r\n<C r:ID='i' p='&e; >' xml:lang='en'>\r\
     <q r:parseType='Literal'><b c='d'>&lt;</b><!--x--></q><q r:parseType='Collection'><C/><C r:nodeID='n'/></q>\n\
     <r:li r:ID='s'>a<![CDATA[<]]>&e;\r\n</r:li><q r:parseType='Resource'><p r:resource='#x'/></q></C></r:RDF>",
    "@prefix : <a:> .\r\nBASE <http://b/>\n:s :p 1, 1.5e3, true, '''é\n\"''', \"\\u00e9\"@en-GB, (:a.b [ :q _:x ]) ; # note\r\
     a <c> .\n:g { :s :p 2. }",
    r#"{"@context": {"p": "a:p"}, "@graph": [{"@id": "a:s", "p": ["é\"", 1, {"@list": [true]}]}]}"#,
];

/// Each statement with its line, or the error.
fn read(bytes: &[u8], sizes: &[usize]) -> trefoil::Result<Vec<String>> {
    let options = ReadOptions { base: Some("http://example.org/".into()), ..ReadOptions::default() };
    let (mut reader, mut rest) = (Reader::new(Batch::new()?, options)?, bytes);
    for &size in sizes.iter().cycle() {
        let Some(chunk) = rest.split_off(..size.min(rest.len())).filter(|chunk| !chunk.is_empty()) else { break };
        reader.push(chunk)?;
    }
    let (batch, mut statements) = (reader.finish()?.batch, Vec::new());
    // Each reading gives the labels of its blank nodes a random scope, so those are shown by their ids.
    let show = |id: TermId| match batch.dictionary().term(id) {
        TermRef::Blank(_) => format!("_:{}", id.get()),
        term => term.to_string(),
    };
    batch.for_each(|statement| {
        let terms: Vec<String> = statement.terms().map(show).collect();
        statements.push(format!("{} {}", terms.join(" "), statement.origin.line));
    });
    Ok(statements)
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn any_chunking_gives_the_same_triples_and_lines(document in 0..DOCUMENTS.len(), sizes in prop::collection::vec(1..40usize, 1..8)) {
        let bytes = DOCUMENTS[document].as_bytes();
        let whole = read(bytes, &[usize::MAX]).unwrap();
        prop_assert!(whole.len() > 4);
        prop_assert_eq!(read(bytes, &sizes).unwrap(), whole);
    }

    #[test]
    fn a_damaged_document_has_one_outcome_however_it_is_cut(
        document in 0..DOCUMENTS.len(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(b"<>&;\"'/:. \n\\[]{}#\xff".to_vec())), 1..4),
        size in 1..20usize,
    ) {
        let mut bytes = DOCUMENTS[document].as_bytes().to_vec();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        prop_assert_eq!(read(&bytes, &[size]).ok(), read(&bytes, &[usize::MAX]).ok());
    }
}
