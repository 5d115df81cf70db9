//! SPARQL Update.

use trefoil::{Database, ErrorKind, QueryOptions};

use crate::{answer_with, database};

const BEFORE: &str = ":a :p 1 -, :b :p 2 :g";

fn updated(update: &str) -> (Database, Result<(), ErrorKind>) {
    let mut database = database(":a :p 1 . GRAPH :g { :b :p 2 }");
    let outcome = database.update(update, &QueryOptions::default()).map_err(|error| error.kind());
    (database, outcome)
}

fn quads(database: &Database) -> String {
    answer_with(database, "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }", &QueryOptions::default())
}

#[test]
fn each_operation_changes_what_it_names() {
    for (update, expected) in [
        ("", BEFORE),
        ("ADD :g TO DEFAULT", ":a :p 1 -, :b :p 2 -, :b :p 2 :g"),
        ("COPY DEFAULT TO GRAPH :g", ":a :p 1 -, :a :p 1 :g"),
        ("MOVE :g TO DEFAULT", ":b :p 2 -"),
        ("MOVE :g TO :g ; ADD :typo TO :g ; DROP GRAPH :typo ; LOAD SILENT :doc ; CREATE SILENT GRAPH :g ;", BEFORE),
        ("COPY SILENT :typo TO :g", ":a :p 1 -"),
        ("INSERT DATA { GRAPH :h { :c :p 3 } } ; MOVE :h TO :g", ":a :p 1 -, :c :p 3 :g"),
        ("CLEAR NAMED ; PREFIX x: <urn:x:> BASE <urn:y/> INSERT DATA { x:c x:p <d> }", ":a :p 1 -, :c :p :d -"),
        ("DELETE WHERE { ?s :p 1 GRAPH ?g { ?t :p 2 } }", ""),
        ("WITH :g DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o }", ":a :p 1 -, :b :q 2 :g"),
        ("WITH :h INSERT { ?s :q [] } USING :g WHERE { ?s :p _:b }", ":a :p 1 -, :b :p 2 :g, :b :q _: :h"),
        ("INSERT { ?o :p ?s . ?s ?o 1 . ?s :p ?unbound . GRAPH ?o { ?s :p 1 } } WHERE { ?s :p ?o }", BEFORE),
        ("DROP ALL ; INSERTDATA { :c :p 3 :d :p 4 }", ":c :p 3 -, :d :p 4 -"),
    ] {
        let (database, outcome) = updated(update);
        assert_eq!((quads(&database).as_str(), outcome), (expected, Ok(())), "{update}");
    }
}

#[test]
fn a_refused_update_changes_nothing() {
    for (update, kind) in [
        ("MOVE :typo TO DEFAULT", ErrorKind::Usage),
        ("COPY :typo TO :g", ErrorKind::Usage),
        ("CLEAR GRAPH :g ; MOVE :g TO DEFAULT", ErrorKind::Usage),
        ("CLEAR DEFAULT ; CREATE GRAPH :g", ErrorKind::Usage),
        ("CLEAR ALL ; LOAD :doc", ErrorKind::Usage),
        ("CLEAR ALL ; INSERT DATA { ?s :p 1 }", ErrorKind::Syntax),
        ("INSERT DATA { 1 :p 1 }", ErrorKind::Syntax),
        ("INSERT DATA { :a :p <<( 1 :p 1 )>> }", ErrorKind::Syntax),
        ("INSERT DATA { _:b :p 1 } ; INSERT DATA { _:b :p 2 }", ErrorKind::Syntax),
        ("DELETE WHERE { [] :p ?o }", ErrorKind::Syntax),
        ("DELETE { :a :p 1 }", ErrorKind::Syntax),
    ] {
        let (database, outcome) = updated(update);
        assert_eq!((quads(&database).as_str(), outcome), (BEFORE, Err(kind)), "{update}");
    }
}
