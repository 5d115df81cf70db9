//! Every way of reading gives from pages what it gives from memory.

use std::fmt::Debug;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use trefoil::{
    Database, Error, ErrorKind, GraphFilter, Hierarchy, LoadOptions, Pages, QuadFilter, QueryOptions, QueryResults,
    Result, SearchOptions, Term, TreeOptions,
};

use crate::data::{self, Files};

/// An answer as text, without the random part of blank nodes' labels.
pub fn shown(answer: Result<impl Debug>) -> Result<String> {
    let text = match answer {
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Snapshot) => return Err(error),
        answer => format!("{answer:?}"),
    };
    let mut pieces = text.split("tf");
    let head = pieces.next().unwrap_or_default().to_owned();
    Ok(pieces.fold(head, |text, piece| {
        text + "tf" + piece.trim_start_matches(|c: char| c.is_ascii_hexdigit() || "nx".contains(c))
    }))
}

pub fn searched(database: &Database, text: &str) -> Result<String> {
    shown(database.search(text, &SearchOptions::default()).and_then(|found| {
        Ok((found.hits()?.collect::<Vec<_>>(), found.related()?.collect::<Vec<_>>(), found.why_empty()?))
    }))
}

fn asked(database: &Database, text: &str) -> Result<String> {
    shown(
        database
            .ask(text, &SearchOptions::default())
            .and_then(|asked| Ok((asked.results.hits()?.collect::<Vec<_>>(), asked.interpretation))),
    )
}

fn queried(database: &Database, text: &str) -> Result<String> {
    let text = format!("PREFIX : <http://example.org/> {text}");
    let QueryResults::Rows(rows) = database.query(&text, &QueryOptions::default())? else { unreachable!() };
    let mut rows = rows.map(|row| shown(Ok(row?))).collect::<Result<Vec<_>>>()?;
    rows.sort();
    Ok(rows.concat())
}

/// The quads are sorted, since a store gives those of a small document after the others.
fn matched(database: &Database, filter: &QuadFilter) -> Result<String> {
    shown(database.matching(filter).and_then(|selection| {
        let mut quads = selection.quads().map(|quad| shown(Ok(quad))).collect::<Result<Vec<_>>>()?;
        quads.sort();
        Ok((selection.count(), quads))
    }))
}

pub fn everything(database: &Database) -> Result<String> {
    let mut quads =
        database.matching(&QuadFilter::default())?.quads().map(|quad| shown(Ok(quad))).collect::<Result<Vec<_>>>()?;
    quads.sort();
    shown(Ok((quads, database.sources(), database.prefixes().iter().collect::<Vec<_>>())))
}

fn browsed(database: &Database) -> Result<String> {
    let place = Term::iri("http://example.org/Place");
    let tree =
        |parent| database.class_tree(&TreeOptions { parent, hierarchy: Hierarchy::Kinds, ..TreeOptions::default() });
    let completions = ["Ri", "Town [pa", "Town [partOf: e"].map(|text| database.complete(text, &[], 5));
    let labels = database.labels(database.subjects(), &["de".into()]);
    shown(Ok((tree(None), tree(Some(place.clone())), database.properties_of(&place, &[]), completions, labels)))
}

fn filter() -> impl Strategy<Value = QuadFilter> {
    let iri = |names: &'static [&'static str]| {
        prop::option::of(select(names).prop_map(|name| Term::iri(&format!("http://example.org/{name}"))))
    };
    let things = &["rhine", "europe", "absent"];
    let graph =
        select(vec![GraphFilter::Any, GraphFilter::Default, GraphFilter::Named(Term::iri("http://example.org/g1"))]);
    let source = prop::option::weighted(0.2, Just("document 1".to_owned()));
    (iri(things), iri(&["partOf", "near"]), iri(things), graph, source).prop_map(
        |(subject, predicate, object, graph, source)| QuadFilter {
            subject,
            predicate,
            object,
            graph,
            source,
            ..QuadFilter::default()
        },
    )
}

/// Holds some work on pages against the same work in memory. Returns false if it did not fit in the memory allowed.
fn agrees(pages: &mut Pages<'_>, database: &Database, what: &str, work: impl Fn(&Database) -> Result<String>) -> bool {
    match pages.read(&work) {
        Err(error) if error.kind() == ErrorKind::Limit => false,
        answer => {
            assert_eq!(answer, work(database), "{what}");
            true
        }
    }
}

/// The same cases on every run, unless `PROPTEST_CASES` asks for a number of random ones.
fn config() -> ProptestConfig {
    let random = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_some() {
        return random;
    }
    ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(7), ..random }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn pages_answer_as_memory_does(
        documents in data::documents(),
        page_bytes in select(&[1, 40, 10_000][..]),
        max_memory in select(&[6000, 12_000, usize::MAX][..]),
        searches in prop::collection::vec(data::search(), 6),
        questions in prop::collection::vec(data::question(), 3),
        filters in prop::collection::vec(filter(), 8),
        queries in prop::sample::subsequence(data::QUERIES, 4),
    ) {
        let (database, mut files) = (data::database(&documents), Files::new());
        data::publish(&documents, page_bytes, &mut files);
        let pages = &mut match Pages::open(&files, max_memory) {
            // Even the first of the pages that every search reads may not fit.
            Err(error) if error.kind() == ErrorKind::Limit => Pages::open(&files, usize::MAX)?,
            opened => opened?,
        };
        let mut fitted = Vec::new();
        fitted.extend(searches.iter().map(|text| agrees(pages, &database, text, |own| searched(own, text))));
        fitted.extend(questions.iter().map(|text| agrees(pages, &database, text, |own| asked(own, text))));
        fitted.extend(filters.iter().map(|filter| agrees(pages, &database, &format!("{filter:?}"), |own| matched(own, filter))));
        fitted.extend(queries.iter().map(|text| agrees(pages, &database, text, |own| queried(own, text))));
        fitted.push(agrees(pages, &database, "browsing", browsed));
        prop_assert!(max_memory < usize::MAX || fitted.iter().all(|&fits| fits));

        let mut whole = Database::new()?;
        whole.load_pages(&files, &LoadOptions::default())?;
        prop_assert_eq!(everything(&whole), everything(&database));
    }

    #[test]
    fn misspellings_find_on_pages_what_they_find_in_memory(
        words in prop::collection::vec(prop_oneof!["[abcж]{2,11}", "[abcж1]{7,9}"], 1..30),
        slips in prop::collection::vec((any::<Index>(), prop::collection::vec(data::slip(), 1..3)), 6),
        page_bytes in select(&[1, 60][..]),
    ) {
        let lines = words.iter().enumerate().map(|(number, word)| format!("<urn:n:{number}> <urn:p> '{word}' .\n"));
        let (documents, mut files) = ([lines.collect::<String>()], Files::new());
        data::publish(&documents, page_bytes, &mut files);
        let database = data::database(&documents);
        for (word, slips) in slips {
            let search = format!("[~ {}]", data::misspelt(word.get::<String>(&words), &slips));
            prop_assert!(agrees(&mut Pages::open(&files, usize::MAX)?, &database, &search, |own| searched(own, &search)));
        }
    }
}

#[test]
fn little_memory_serves_many_small_questions_and_refuses_a_large_one() -> Result<(), Error> {
    let lines = (0..400).map(|number| format!("<urn:thing:{number}> <urn:name> 'The thing numbered {number}' .\n"));
    let (documents, mut files) = ([lines.collect::<String>()], Files::new());
    data::publish(&documents, 100, &mut files);
    let (database, mut pages) = (data::database(&documents), Pages::open(&files, 8000)?);
    for number in (0..400).step_by(7) {
        let filter = QuadFilter { subject: Some(Term::iri(&format!("urn:thing:{number}"))), ..QuadFilter::default() };
        assert!(agrees(&mut pages, &database, "a lookup", |own| matched(own, &filter)));
    }
    assert_eq!(pages.read(everything).unwrap_err().kind(), ErrorKind::Limit);
    assert!(agrees(&mut pages, &database, "the size", |own| shown(Ok(own.len()))));
    Ok(())
}

#[test]
fn the_extremes_of_a_large_class_are_a_store_s_and_take_few_pages() -> Result<(), Error> {
    // Some numbers tie, some are negative, and the greatest differ only in digits that 32 bits do not hold.
    let lines = (0..1500i64).map(|thing| {
        let size = if thing % 50 == 0 { 9_000_000_000 + thing } else { thing * 7919 % 700 - 300 };
        format!("<urn:thing:{thing}> a <urn:Thing> ; <urn:size> {size} ; <urn:code> '{}' .\n", thing * 31 % 1499)
    });
    let documents = [lines.collect::<String>() + "<urn:thing:7> <urn:code> 'none' ; <urn:size> -0.0 ."];
    let (database, mut files) = (data::database(&documents), Files::new());
    data::publish(&documents, 300, &mut files);
    let sorts = ["size desc limit 3", "size limit 1 with ties", "code desc limit 2"].map(|by| format!("sort {by}"));
    let bounds =
        ["size > 9000001000", "size <= -299", "size < -297, size > -300", "code < 3", "size = 9000000050", "size = 0"];
    for tail in sorts.into_iter().chain(bounds.map(|bound| format!("[{bound}]"))) {
        let search = format!("<urn:Thing> {tail}");
        let hits =
            |own: &Database| shown(Ok(own.search(&search, &SearchOptions::default())?.hits()?.collect::<Vec<_>>()));
        let max_memory = if tail.contains("size") { 100_000 } else { usize::MAX };
        assert!(agrees(&mut Pages::open(&files, max_memory)?, &database, &search, hits), "{search}");
    }
    Ok(())
}
