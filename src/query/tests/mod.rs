//! Tests of the planner and the executor, through SPARQL.
//!
//! Without optimisation a query runs in the order in which it was written, with no index, kernel or hash join.
//! Most tests here hold the optimised result against that one.

mod expressions;
mod operators;
mod plans;

use crate::{Database, QueryOptions, QueryResults};

const PREFIXES: &str = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

/// Each row as text, in the order in which the rows come.
fn rows_with(database: &Database, query: &str, options: &QueryOptions) -> Vec<String> {
    let results =
        database.query(&[PREFIXES, query].concat(), options).unwrap_or_else(|error| panic!("{query}: {error}"));
    let QueryResults::Rows(rows) = results else { panic!("{query} is no SELECT") };
    let cell = |cell: Option<crate::Term>| cell.map_or("-".to_owned(), |term| term.to_string());
    rows.map(|row| row.unwrap().into_iter().map(cell).collect::<Vec<_>>().join(" ")).collect()
}

fn rows(database: &Database, query: &str) -> Vec<String> {
    rows_with(database, query, &QueryOptions::default())
}

/// Asserts that optimising changes neither the rows nor their count, and returns that count.
fn assert_as_unoptimized(database: &Database, query: &str, options: &QueryOptions) -> usize {
    let plain = QueryOptions { unoptimized: true, ..options.clone() };
    let [mut found, mut expected] = [options, &plain].map(|options| rows_with(database, query, options));
    if !query.rsplit('}').next().unwrap().contains("ORDER BY") {
        found.sort();
        expected.sort();
    }
    let difference = found.iter().zip(&expected).find(|(found, expected)| found != expected);
    assert!(found == expected, "{query}: {} rows for {}, and first {difference:?}", found.len(), expected.len());
    let count = database.prepare(&[PREFIXES, query].concat(), options).unwrap().count().unwrap();
    assert_eq!(count, expected.len() as u64, "{query}");
    expected.len()
}

/// Triples about some things in a tree. There are enough for several batches, and for every index to be built.
fn things(numbers: std::ops::Range<usize>) -> String {
    let describe = |n: usize| {
        let mut facts = vec![
            format!("a :C{}", n % 7 % 4),
            format!(":size {}", n * 37 % 501),
            format!(":name '{}{} {}'", ["Pho", "pho", "straße", "Ωmega", "bank"][n % 5], n % 13, n % 97),
            format!(":parent :t{}", n / 3),
        ];
        facts.extend(n.is_multiple_of(3).then(|| format!(":weight {}.{}", n % 40, n % 4 * 25)));
        facts.extend(n.is_multiple_of(4).then(|| format!(":tag 'bank', 'tag {}'@en, {}", n % 11, n % 9)));
        facts.extend(n.is_multiple_of(5).then(|| format!(":born '{}-03-01'^^xsd:date", 1900 + n % 120)));
        facts.extend(n.is_multiple_of(50).then(|| format!(":parent :t{} ; :next :t{n}", n + 1)));
        format!(":t{n} {} .\n", facts.join(" ; "))
    };
    numbers.map(describe).collect()
}

fn update(database: &mut Database, text: &str) {
    database.update(&[PREFIXES, text].concat(), &QueryOptions::default()).unwrap();
}
