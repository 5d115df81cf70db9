//! What publishing leaves in a folder, and what becomes of a folder that is damaged.

use trefoil::{Database, ErrorKind, LoadOptions, Pages, PublishOptions, Term};

use crate::data::{self, Files};
use crate::forgery;
use crate::same_answers::{everything, searched};

fn version(number: usize) -> [String; 1] {
    let lines = (0..30).map(|n| {
        format!("<urn:river:{n}> a <urn:River> ; <urn:name> 'River {n} of version {number}' ; <urn:at> [] .\n")
    });
    [lines.collect()]
}

fn published(number: usize) -> Files {
    let mut files = Files::new();
    data::publish(&version(number), 200, &mut files);
    files
}

#[test]
fn the_same_data_gives_the_same_files_and_what_was_deleted_is_in_none() {
    let mut database = data::database(&version(1));
    let secret = [&Term::iri("urn:river:1"), &Term::iri("urn:secret"), &Term::string("a password")];
    database.insert(secret, None).unwrap();
    database.remove(secret, None).unwrap();
    let mut files = Files::new();
    database.publish(&mut files, PublishOptions { page_bytes: Some(200), progress: None }).unwrap();
    assert_eq!(files, published(1));
}

#[test]
fn the_version_before_stays_and_older_ones_go() {
    let pages_of = |number| published(number).into_keys().filter(|name| name != "manifest.json");
    let mut files = Files::from([("notes.txt".to_owned(), Vec::new())]);
    for number in [1, 2, 3, 3] {
        data::publish(&version(number), 200, &mut files);
    }
    let mut expected: Vec<String> =
        pages_of(2).chain(pages_of(3)).chain(["manifest.json".into(), "notes.txt".into()]).collect();
    expected.sort();
    expected.dedup();
    assert_eq!(files.keys().cloned().collect::<Vec<_>>(), expected);
    assert_eq!(Pages::open(&files, usize::MAX).unwrap().read(everything), everything(&data::database(&version(3))));
}

#[test]
fn a_missing_cut_changed_or_swapped_file_is_an_error_or_does_not_matter() {
    let whole = published(1);
    let work =
        |database: &Database| Ok((everything(database)?, searched(database, "River [name ~ version] show name")?));
    let expected = work(&data::database(&version(1)));
    let mut errors = 0;
    for (number, (name, content)) in whole.iter().enumerate() {
        let mut files = whole.clone();
        match number % 5 {
            0 => drop(files.remove(name)),
            1 => files.get_mut(name).unwrap().truncate(content.len() / 2),
            2 => files.get_mut(name).unwrap()[content.len() / 2] ^= 1,
            3 => drop(files.insert(name.clone(), whole.values().nth(number - 1).unwrap().clone())),
            _ => drop(files.insert(name.clone(), b"<!doctype html><title>Home</title>".to_vec())),
        }
        match Pages::open(&files, usize::MAX).and_then(|mut pages| pages.read(work)) {
            Err(error) if matches!(error.kind(), ErrorKind::Snapshot | ErrorKind::Format) => errors += 1,
            answer => assert_eq!(answer, expected, "{name}"),
        }
        let mut database = Database::new().unwrap();
        let loaded = database.load_pages(&files, &LoadOptions::default());
        assert_eq!(database.len(), if loaded.is_ok() { 90 } else { 0 }, "{name}");
    }
    assert!(errors > 10, "{errors}");
}

#[test]
fn a_changed_file_with_a_valid_name_causes_no_panic() {
    let sample = forgery::Sample::new();
    let mut refused = 0;
    for step in 0..300u16 {
        let [low, high] = step.wrapping_mul(7919).to_le_bytes();
        refused += usize::from(!forgery::is_readable(&sample.forged(step as u8, &[low, high, 1 << (step % 8)])));
    }
    assert!(forgery::is_readable(&sample.forged(1, &[])));
    // If the names were not made valid, every file that is read would be refused.
    assert!((30..270).contains(&refused), "{refused}");
}

#[test]
fn a_newer_manifest_is_refused_as_such() {
    let mut files = published(1);
    let newer = String::from_utf8(files["manifest.json"].clone()).unwrap().replace("\"version\":1", "\"version\":2");
    files.insert("manifest.json".into(), newer.into());
    assert!(Pages::open(&files, usize::MAX).is_err_and(|error| error.message().contains("newer Trefoil")));
}
