//! The kernels against the row evaluator, on every pair of some awkward terms.

use super::assert_as_unoptimized;
use crate::{Database, QueryOptions};

/// A kernel takes its type from the first terms of a batch, so each family also runs alone.
const FAMILIES: &[&str] = &[
    "0, 1, -7, 007, 1000, 94906267, 9007199254740991, 9007199254740993, '5'^^xsd:byte, 123456789012345678901234567890",
    "0.0, 1.0, 2.5, -2.5, -0.5, 0.1, 0.125, 1.000000000000001, 0.0000000000000001, 99999999999999.5",
    "0e0, -0e0, 1e0, 2.5e0, -0.5e0, -0.2e0, 0.1e0, 1e308, 'INF'^^xsd:double, 'NaN'^^xsd:double",
    "'1'^^xsd:float, '0.1'^^xsd:float, '-2.5'^^xsd:float, '16777217'^^xsd:float",
    "3, 1.5, -4, 0.25, 2.0",
    "'', 'a', 'A b', 'ab a', 'Straße', 'ΟΔΟΣ', 'İ𝄞', 'a'@en, 'ab'@en, 'a'@fr, 'a'@ar--rtl",
    "'2020-01-01'^^xsd:date, '2020-01-01Z'^^xsd:date, '2019-12-31'^^xsd:date, '2020-01-01T00:00:00'^^xsd:dateTime",
    "'2020-01-01T01:00:00+01:00'^^xsd:dateTime, '2020-01-01T00:00:00Z'^^xsd:dateTime, '2020-01-01T00:00:00.0001Z'^^xsd:dateTime",
    ":a, <urn:A>, _:b, true, 'x'^^xsd:integer, 'a'^^:type, 'P1D'^^xsd:duration, <<( :a :a 1 )>>",
];

const EXPRESSIONS: &[&str] = &[
    "?a = ?b",
    "?a != ?b",
    "?a < ?b",
    "?a >= ?b || ?a IN (1, 'a', :a)",
    "!(sameTerm(?a, ?b) && isLiteral(?a))",
    "isNumeric(?a) && !isIRI(?b) || isBlank(?a)",
    "?a + ?b",
    "?a - ?b * 2",
    "?a * ?b",
    "?a / ?b",
    "?a / ?b >= 0.4",
    "(?a * 0) * (1e0 - ?b)",
    "FLOOR(?a / ?b)",
    "?a / 3 * 3 - ?b / 7 <= ?a - ?b / 7",
    "ROUND(1 / (?a / 3 - ?b / 3) + 0.5)",
    "xsd:double(?a) > COALESCE(xsd:integer(?b), 0)",
    "ROUND(?a) + CEIL(?b)",
    "ROUND(?a * ?b)",
    "ABS(-?a) - +?b",
    "IF(?a > ?b, ?a, 1) + 0",
    "IF(?a > ?b, ?a, ?b)",
    "CONTAINS(?a, ?b)",
    "STRSTARTS(STR(?a), ?b) || STRENDS(LCASE(?a), ?b)",
    "REGEX(UCASE(STR(?a)), 'A|SS') && BOUND(?b)",
    "STRBEFORE(?a, ?b)",
    "STRAFTER(STR(?a), STR(?b))",
    "CONCAT(LCASE(?a), UCASE(?b))",
    "STRLEN(SUBSTR(?a, 2)) - STRLEN(SUBSTR(STR(?b), 1, 2))",
    "STR(?a) < STR(?b)",
    "LANG(?a) = 'en' || DATATYPE(?a) = xsd:integer",
];

#[test]
fn kernels_agree_with_the_row_evaluator() {
    let turtle: String = FAMILIES.iter().zip(0..).map(|(terms, number)| format!(":s :p{number} {terms} .")).collect();
    let database = Database::of_turtle(&turtle);
    let pairs =
        (0..5).flat_map(|left| (0..5).map(move |right| (left, right))).chain((5..FAMILIES.len()).map(|own| (own, own)));
    let patterns = pairs
        .map(|(left, right)| format!(":s :p{left} ?a . :s :p{right} ?b"))
        .chain([":s ?p ?a . :s ?q ?b".to_owned()]);
    for pattern in patterns {
        for expression in EXPRESSIONS {
            for step in [format!("BIND({expression} AS ?value)"), format!("FILTER({expression})")] {
                assert_as_unoptimized(&database, &format!("SELECT * {{ {pattern} {step} }}"), &QueryOptions::default());
            }
        }
    }
}

#[test]
fn the_order_of_values_finds_every_term_that_passes() {
    let padding = (0..300).map(|number| format!("'{number}'^^:other")).collect::<Vec<_>>().join(", ");
    let database = Database::of_turtle(&format!(":s :p {}, {padding} .", FAMILIES.join(", ")));
    for constant in FAMILIES.iter().flat_map(|terms| terms.split(", ")).filter(|term| !term.starts_with('_')) {
        for test in [
            "?o = #",
            "?o < #",
            "# <= ?o",
            "STR(?o) = STR(#)",
            "STR(?o) = #",
            "UCASE(?o) = #",
            "STRSTARTS(LCASE(STR(?o)), #)",
        ] {
            let query = format!("SELECT * {{ ?s :p ?o FILTER({}) }}", test.replace('#', constant));
            assert_as_unoptimized(&database, &query, &QueryOptions::default());
        }
    }
    assert_as_unoptimized(&database, "SELECT ?o { ?s :p ?o } ORDER BY DESC(?o)", &QueryOptions::default());
}

#[test]
fn sums_and_extremes_agree_with_the_row_evaluator() {
    for terms in [FAMILIES[0], FAMILIES[1], FAMILIES[4], "1e0, 2.5e0, 4", "'1'^^xsd:float, 2", "1, 'a'"] {
        let database = Database::of_turtle(&format!(":s :p {terms} ; :q 1, 2, 3 ."));
        let query = "SELECT (SUM(?o) AS ?a) (AVG(?o) AS ?b) (MIN(?o + 0) AS ?c) (MAX(?o) AS ?d) { ?s :p ?o ; :q ?x }";
        assert_as_unoptimized(&database, query, &QueryOptions::default());
    }
}
