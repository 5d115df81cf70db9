//! A program that is written against the crate's earlier paths.
#![allow(deprecated)]

use std::cmp::Ordering;

use trefoil::language::concept::{Search, Test, complete, parse};
use trefoil::query::Settings;
use trefoil::schema::{Catalog, Model};
use trefoil::store::{BlankLabels, Store};
use trefoil::syntax::{ReadOptions, read};
use trefoil::term::TermRef;
use trefoil::term::value::{Arithmetic, Meaning, Number};
use trefoil::term::vocabulary::XSD;

fn rivers() -> Model {
    let turtle = "@prefix : <http://example.org/> .
        :rhine a :River ; :length 1233 ; :partOf :europe . :danube a :River ; :length 2850 ; :partOf :europe .
        :nile a :River ; :length 6650 .";
    let mut store = Store::new().unwrap();
    let document = read(turtle.as_bytes(), ReadOptions::default()).unwrap();
    store.merge(document.batch, Some("rivers"), None, BlankLabels::Fresh).unwrap();
    Catalog::default().model(store.view())
}

#[test]
fn a_search_gives_its_hits_its_syntax_and_its_routes() {
    let model = rivers();
    let text = "river [partOf: europe] show length sort length desc limit 1";
    let search = Search::new(text, model.clone(), Settings::default(), None, None).unwrap();
    let hits = search.hits(0, 5).unwrap();
    assert_eq!(model.view().term(hits.page[0].resource), TermRef::iri("http://example.org/danube"));
    assert_eq!((hits.page.len(), search.syntax.limit), (1, Some(1)));
    assert!(search.syntax.sort.as_ref().is_some_and(|(_, descending)| *descending));
    assert!(matches!(search.syntax.constraints[0].test, Test::Values(..)));
    assert_eq!(search.diagnose().unwrap().remaining, [2]);
    let routes = search.routes();
    assert_eq!((routes.constraints.len(), routes.show.len(), routes.sort.len()), (1, 1, 1));
    assert_eq!(complete("Riv", &model, &[], 5).unwrap().items[0].label, "River");
}

#[test]
fn what_the_earlier_syntax_tree_cannot_hold_is_refused() {
    let model = rivers();
    for text in ["river sort length limit 1 with ties", "river sort count(partOf)", "river limit 2 [length > 1]"] {
        assert!(parse(text, model.view().prefixes()).unwrap_err().message().contains("Database::search"), "{text}");
    }
}

#[test]
fn values_compare_and_add() {
    let number = |text, name| Number::parse(text, name).unwrap();
    assert_eq!(number("0.1", "decimal").apply(Arithmetic::Add, number("2", "integer")).unwrap().text(), "2.1");
    assert!(number("9223372036854775807", "integer").apply(Arithmetic::Add, number("1", "integer")).is_none());
    let datatype = format!("{XSD}date");
    let date = |text| Meaning::of(TermRef::Typed { text, datatype: &datatype });
    assert_eq!(date("1999-12-31").compare(date("2000-01-01")), Some(Ordering::Less));
}
