use std::collections::HashMap;

use trefoil::ErrorKind;
use trefoil::term::{Dictionary, Prefixes, Term, TermRef, vocabulary};

#[test]
fn a_dictionary_numbers_terms_like_a_map_and_its_clones_stay_as_they_were() {
    let (mut terms, mut plain) = (Dictionary::new().unwrap(), HashMap::new());
    let mut early = None;
    for step in 0..8000 {
        let text = "é".repeat(step % 9) + &(step * 7 % 1500).to_string();
        let term = match step % 4 {
            0 => Term::iri(&format!("http://example.org/{}#{text}", step % 50)),
            1 => Term::blank(&text),
            2 => Term::string(&text),
            _ => Term::tagged(&text, "EN"),
        };
        let id = terms.intern(term.as_ref()).unwrap();
        assert_eq!(*plain.entry(term).or_insert(id), id);
        early = early.or_else(|| (step == 1100).then(|| terms.clone()));
    }
    let early = early.unwrap();
    for (term, &id) in &plain {
        assert_eq!((terms.term(id), terms.find(term.as_ref())), (term.as_ref(), Some(id)));
        assert_eq!(early.find(term.as_ref()), Some(id).filter(|id| id.index() < early.bound()));
    }
    for block in terms.blocks() {
        for offset in 0..block.text.len() {
            let (id, bytes) = block.locate(offset);
            assert!(bytes.contains(&offset) && terms.entry(id).1 == &block.text[bytes]);
        }
    }
}

#[test]
fn well_known_terms_have_their_fixed_ids() {
    let terms = Dictionary::new().unwrap();
    let iri = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
    assert_eq!(terms.find(TermRef::iri(iri)), Some(vocabulary::RDFS_SUB_CLASS_OF));
}

#[test]
fn a_mistyped_prefix_is_an_error_but_a_plausible_iri_is_not() {
    let prefixes = Prefixes::default();
    let error = prefixes.expand("fof:name").unwrap_err();
    assert_eq!((error.kind(), &*error.suggestions()[0]), (ErrorKind::UnknownName, "foaf:name"));
    for iri in ["urn:x", "mailto:a@example.org", "http://example.org/", "tag:example.org,2020:a"] {
        assert_eq!(prefixes.expand(iri).unwrap(), iri);
    }
    assert_eq!(prefixes.expand("<fof:name>").unwrap(), "fof:name");
}

#[test]
fn a_document_overrides_only_customary_prefixes() {
    let mut prefixes = Prefixes::default();
    prefixes.register("ex", "http://example.org/mine#").unwrap();
    for name in ["ex", "rdfs", "schema"] {
        prefixes.remember(name, "http://schema.org/");
    }
    let expected = ["http://example.org/mine#", vocabulary::RDFS, "http://schema.org/"];
    assert_eq!(["ex", "rdfs", "schema"].map(|name| prefixes.namespace(name).unwrap()), expected);
    assert_eq!(prefixes.compact("http://example.org/mine#a"), Some(("ex", "a")));
}
