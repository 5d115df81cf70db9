use std::collections::{BTreeSet, HashMap};

use proptest::prelude::*;
use trefoil::ErrorKind;
use trefoil::term::{Dictionary, IdSet, Packed, Prefixes, Term, TermId, TermRef, spelling, vocabulary};

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn a_packed_column_holds_what_a_vector_holds(values in prop::collection::vec(any::<u32>(), 0..80), shift in 0..32u32) {
        let values: Vec<u32> = values.iter().map(|value| value >> shift).collect();
        let mut scattered = Packed::zeroed(values.len(), u32::MAX >> shift).unwrap();
        (0..values.len()).rev().for_each(|index| scattered.set(index, values[index]));
        for column in [scattered, Packed::from_values(&values).unwrap()] {
            prop_assert_eq!((0..column.len()).map(|index| column.get(index)).collect::<Vec<_>>(), values.clone());
        }
    }

    #[test]
    fn an_id_set_orders_and_ranks_like_a_tree(numbers in prop::collection::btree_set(1..400u32, 0..60)) {
        let plain: BTreeSet<TermId> = numbers.into_iter().filter_map(TermId::new).collect();
        let ranks = plain.iter().copied().collect::<IdSet>().into_ranks().unwrap();
        prop_assert!(ranks.set().iter().eq(plain.iter().copied()));
        prop_assert!(plain.iter().map(|&id| ranks.rank(id)).eq(0..plain.len() as u32));
    }
}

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

#[test]
fn the_nearest_spellings_come_first() {
    let names = ["physician", "physicists", "physicist", "river"];
    assert_eq!(spelling::nearest("phyiscist", names, 5), ["physicist", "physicists"]);
}
