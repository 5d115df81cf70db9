//! The profile, names and the class model on small documents.

use super::{ClassModel, Closeness, Model, Profile, Proof, Sense, name_parts, plurals, reads_as_words, singulars};
use crate::term::{Term, TermId, TermRef};
use crate::text::TextMethod;
use crate::{Database, Error, ErrorKind};

const WIKIDATA: &str =
    "@prefix wd: <http://www.wikidata.org/entity/> . @prefix wdt: <http://www.wikidata.org/prop/direct/> .";

fn example(local: &str) -> Term {
    Term::iri(&format!("http://example.org/{local}"))
}

fn id(model: &Model, local: &str) -> TermId {
    model.view().find(example(local).as_ref()).unwrap()
}

/// The local names or texts of some terms, in alphabetical order.
fn names(model: &Model, terms: impl IntoIterator<Item = TermId>) -> String {
    let mut names: Vec<&str> = terms.into_iter().map(|term| model.view().dictionary().entry(term).1).collect();
    names.sort_unstable();
    names.join(" ")
}

fn classes_of(turtle: &str) -> ClassModel {
    Database::of_turtle(turtle).model().class_model().unwrap()
}

fn members(classes: &ClassModel, class: &str) -> String {
    names(classes.model(), classes.members(&[id(classes.model(), class)]))
}

fn holders(classes: &ClassModel, property: &str, value: &str) -> String {
    let model = classes.model();
    names(model, classes.property(&[id(model, property)]).holders(&[id(model, value)]).unwrap())
}

#[test]
fn a_local_name_loses_its_code_and_then_its_verb() {
    assert_eq!(name_parts("P4_has_time-span"), ["has time span", "time span"]);
    assert_eq!(name_parts("hasSugar"), ["Sugar"]);
    assert_eq!(name_parts("E22_Man-Made_Object"), ["Man Made Object"]);
    for whole in ["island", "hashTag", "UBERON_0002048", "North_Kiln", "has", "%ZZ_é", "1_"] {
        assert!(name_parts(whole).is_empty(), "{whole}");
    }
    assert!(["Mill", "S%C3%A3o_Paulo", "E53_Place"].into_iter().all(reads_as_words));
    assert!(!["Q42", "concept10", "a", "", "UBERON_0002048"].into_iter().any(reads_as_words));
}

#[test]
fn singular_and_plural_lead_to_each_other() {
    for (one, many) in
        [("ferry", "ferries"), ("work of art", "works of art"), ("bronchus", "bronchi"), ("box", "boxes")]
    {
        assert!(plurals(one).contains(&many.to_owned()) && singulars(many).contains(&one.to_owned()), "{one}");
    }
    assert!(!plurals("plan").contains(&"planes".to_owned()));
}

#[test]
fn a_whole_name_comes_before_a_plural_and_a_part() {
    let model =
        Database::of_turtle(":a :hasSugar 1 ; :sugars 2 ; :sugar 3 ; :island 4 . :b skos:altLabel 'Sugar' .").model();
    let found: Vec<_> =
        model.meanings("sugar").unwrap().iter().map(|one| (names(&model, [one.term]), one.closeness)).collect();
    let expected = [
        ("sugar", Closeness::Whole),
        ("b", Closeness::Whole),
        ("sugars", Closeness::Inflected),
        ("hasSugar", Closeness::Part),
    ];
    assert_eq!(found, expected.map(|(name, closeness)| (name.to_owned(), closeness)));
    assert!(model.meanings("land").unwrap().is_empty());
}

#[test]
fn only_what_has_no_label_is_found_by_the_words_of_its_local_name() {
    let mut database =
        Database::of_turtle(":North_Kiln :near :KilnYard, :Kilner, :S%C3%A3o_Kiln . :KilnYard rdfs:label 'yard' .");
    let found = |database: &Database, method, text| {
        names(&database.model(), database.model().unlabelled(method, text).unwrap())
    };
    assert_eq!(found(&database, TextMethod::Word, "kiln"), "North_Kiln S%C3%A3o_Kiln");
    assert_eq!(found(&database, TextMethod::Like, "sao k*"), "S%C3%A3o_Kiln");
    database.insert([&example("oldKiln"), &example("near"), &example("Kilner")], None).unwrap();
    assert_eq!(found(&database, TextMethod::Word, "kiln old"), "oldKiln");
}

#[test]
fn a_label_goes_by_language_and_then_by_kind() {
    let model = Database::of_turtle(
        "@prefix dct: <http://purl.org/dc/terms/> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
        :q1 rdfs:label 'مثال'@ar, 'Example'@en, 'Exampleton'@mul ; skos:altLabel 'Beispiel'@de .
        :q2 rdfs:label 'مثال'@ar . :Mill rdfs:label 'Moinho'@pt . :paris rdfs:label 'Paris'@fr .
        :r1 dct:title 'A title' ; rdfs:label 'A label'@en ; skos:notation 'R.1' . :r2 skos:notation 'R.2' .
        :r3 :title 'Dr' ; dct:title 'Ann' . :r4 :hasName 'Bo' . :r5 xl:prefLabel [ xl:literalForm 'Cy'@en ] .",
    )
    .model();
    let label = |local, language: &str| model.labels(&[language.to_owned()]).of(id(&model, local)).into_owned();
    assert_eq!(["ar", "en-GB", "de"].map(|language| label("q1", language)), ["مثال", "Example", "Exampleton"]);
    assert_eq!(
        ["q2", "Mill", "paris", "r1", "r2", "r3", "r4", "r5"].map(|local| label(local, "de")),
        ["مثال", "Mill", "Paris", "A label", "r2", "Ann", "Bo", "Cy"]
    );
    assert_eq!(names(&model, model.names_of(id(&model, "r3"))), "Ann");
}

#[test]
fn a_predicate_of_wikidata_has_the_names_of_its_property() {
    let model = Database::of_turtle(&format!("{WIKIDATA} wd:P22 rdfs:label 'father'@en . :a wdt:P22 :b .")).model();
    let predicate = model.view().find(TermRef::iri("http://www.wikidata.org/prop/direct/P22")).unwrap();
    assert_eq!(model.labels(&[]).of(predicate), "father");
    assert!(model.meanings("fathers").unwrap().iter().any(|meaning| meaning.term == predicate));
}

#[test]
fn a_profile_adds_to_the_built_in_properties_with_their_sub_properties() {
    let mut database =
        Database::of_turtle(":x :genus :Cat . :y a :Cat . :genus rdfs:subPropertyOf :kind . :Cat :parent :Beast .");
    let beasts = |database: &Database| members(&database.model().class_model().unwrap(), "Beast");
    assert_eq!(beasts(&database), "");
    let named = |local: &str| vec![format!("http://example.org/{local}")];
    database.set_profile(Profile { types: named("kind"), broader: named("parent"), ..Profile::default() }).unwrap();
    assert_eq!(beasts(&database), "x y");
    let refused = database.set_profile(Profile { labels: vec!["nowhere:name".into()], ..Profile::default() });
    assert_eq!((refused.unwrap_err().kind(), beasts(&database)), (ErrorKind::UnknownName, "x y".to_owned()));
}

#[test]
fn a_cyclic_definition_gives_only_what_follows() {
    let classes = classes_of(
        ":Noble owl:equivalentClass [ owl:onProperty :parent ; owl:someValuesFrom :Noble ] .
        :a a :Noble . :b :parent :a . :c :parent :b . :x :parent :y . :y :parent :x .",
    );
    assert_eq!(members(&classes, "Noble"), "a b c");
}

#[test]
fn a_broken_list_defines_nothing() {
    let classes = classes_of(
        ":Cut owl:intersectionOf [ rdf:first :A ] . :Empty owl:intersectionOf () . :Whole owl:intersectionOf (:A) .
        :Loop owl:intersectionOf :cell . :cell rdf:first :A ; rdf:rest :cell . :a a :A .",
    );
    assert_eq!(["Cut", "Empty", "Loop", "Whole"].map(|class| members(&classes, class)), ["", "", "", "a"]);
}

#[test]
fn a_value_is_read_backwards_and_a_filler_is_not() {
    let classes = classes_of(
        ":hasPart owl:inverseOf :partOf . :w a :Wheel .
        :Wheel rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :Bicycle ], [ owl:onProperty :partOf ; owl:hasValue :stock ] .",
    );
    assert_eq!(holders(&classes, "partOf", "Bicycle"), "Wheel w");
    assert_eq!([holders(&classes, "hasPart", "w"), holders(&classes, "hasPart", "Wheel")], ["stock", ""]);
}

#[test]
fn restrictions_do_not_pass_down_a_thesaurus() {
    let classes = classes_of(":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v ] . :B skos:broader :A .");
    assert_eq!(holders(&classes, "p", "v"), "A");
}

#[test]
fn the_tree_looks_through_expressions_and_puts_equivalents_side_by_side() {
    let classes = classes_of(
        ":Green owl:equivalentClass [ owl:intersectionOf (:Tea [ owl:onProperty :colour ; owl:hasValue :green ]) ] .
        :Chai owl:equivalentClass :Tea . :Drink owl:unionOf (:Tea :Juice) .",
    );
    let model = classes.model();
    assert_eq!(names(model, classes.roots(classes.hierarchy())), "Drink");
    assert_eq!(
        ["Drink", "Chai", "Green"].map(|class| names(model, classes.children(id(model, class)))),
        ["Chai Juice Tea", "Green", ""]
    );
}

#[test]
fn what_is_derived_outlives_an_unrelated_edit_only() {
    let mut database = Database::of_turtle(":Red owl:onProperty :colour ; owl:hasValue :red . :a :colour :red .");
    let before = database.model().class_model().unwrap();
    database.insert([&example("b"), &example("size"), &example("red")], None).unwrap();
    assert!(std::rc::Rc::ptr_eq(&before.ontology, &database.model().class_model().unwrap().ontology));
    database.insert([&example("b"), &example("colour"), &example("red")], None).unwrap();
    assert_eq!([members(&before, "Red"), members(&database.model().class_model().unwrap(), "Red")], ["a", "a b"]);
}

#[test]
fn reasoning_can_be_stopped_and_started_again() {
    let model = Database::of_turtle(":Both owl:intersectionOf (:A :B) . :a a :A, :B .").model();
    assert!(model.class_model_within(&|| Err(Error::limit("stop"))).is_err());
    assert_eq!(members(&model.class_model().unwrap(), "Both"), "a");
}

#[test]
fn a_long_chain_of_definitions_is_derived_and_proved_without_recursion() {
    const LENGTH: usize = 5000;
    let chain: String = (0..LENGTH).map(|at| format!(":x{} :parent :x{at} . ", at + 1)).collect();
    let classes =
        classes_of(&format!(":Noble owl:onProperty :parent ; owl:someValuesFrom :Noble . :x0 a :Noble . {chain}"));
    let (model, mut proof) = (classes.model(), Proof::new(&classes, &|| Ok(())));
    assert!(proof.add_below(id(model, &format!("x{LENGTH}")), Sense::Member, &[id(model, "Noble")]).unwrap());
    assert_eq!(proof.triples().unwrap().len(), LENGTH + 3);
}
