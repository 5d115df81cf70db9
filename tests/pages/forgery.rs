//! Pages with one file changed and named after its new content, so that the change gets past the checksums.
//! The fuzz target `pages` shares this file.

use std::collections::BTreeMap;
use std::io::Read;

use flate2::read::GzDecoder;
use trefoil::{Database, Limits, LoadOptions, Pages, PublishOptions, QuadFilter, QueryOptions, Result, SearchOptions};
use xxhash_rust::xxh3::xxh3_64;

type Files = BTreeMap<String, Vec<u8>>;

/// One way to read a database. It counts what it has read.
type Reading<'a> = &'a dyn Fn(&Database) -> Result<usize>;

const MANIFEST: &str = "manifest.json";

/// A document that puts rows into every table.
const DOCUMENT: &str = "
    @prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    :River rdfs:subClassOf :Place, [ owl:onProperty :partOf ; owl:someValuesFrom :Place ] .
    :rhine a :River ; rdfs:label 'Rhine'@en, 'Rhein'@de ; :length 1233 ; :partOf :germany .
    :nile a :River ; rdfs:comment 'A long river in Africa' ; :length 6650 ; :says <<( :nile :partOf :africa )>> .
    :germany a :Place ; :partOf :europe .
    :atlas { :bonn a :Place ; :near :rhine }";

/// The published [`DOCUMENT`], with each file inflated.
pub struct Sample {
    files: Files,
    root: String,
}

fn file_name(content: &[u8]) -> String {
    format!("{:016x}.bin", xxh3_64(content))
}

impl Sample {
    pub fn new() -> Self {
        let (mut database, mut files) = (Database::new().unwrap(), Files::new());
        database.load(DOCUMENT.as_bytes(), LoadOptions::default()).unwrap();
        database.publish(&mut files, PublishOptions { page_bytes: Some(200), progress: None }).unwrap();
        files.remove(MANIFEST);
        for file in files.values_mut() {
            GzDecoder::new(&std::mem::take(file)[..]).read_to_end(file).unwrap();
        }
        let root = files.iter().find(|(_, content)| content.starts_with(b"\x89TREFPGS")).unwrap().0.clone();
        Self { files, root }
    }

    /// The sample with some bits of one file flipped. Each three bytes of `flips` are an offset and a mask.
    pub fn forged(&self, file_number: u8, flips: &[u8]) -> Files {
        let mut files = self.files.clone();
        let name = self.files.keys().nth(usize::from(file_number) % files.len()).unwrap();
        let mut content = files[name].clone();
        for &[low, high, mask] in flips.as_chunks().0 {
            let offset = usize::from(u16::from_le_bytes([low, high])) % content.len();
            content[offset] ^= mask;
        }

        let root = if *name == self.root {
            content
        } else {
            let mut root = files[&self.root].clone();
            let [old_hash, new_hash] = [&self.files[name], &content].map(|content| xxh3_64(content).to_le_bytes());
            let offset = root.windows(8).position(|hash| hash == old_hash).unwrap();
            root[offset..offset + 8].copy_from_slice(&new_hash);
            files.insert(file_name(&content), content);
            root
        };
        let manifest = format!(r#"{{"format":"trefoil-pages","version":1,"root":"{}"}}"#, file_name(&root));
        files.extend([(MANIFEST.to_owned(), manifest.into_bytes()), (file_name(&root), root)]);
        files
    }
}

/// Reads pages in every way, also after one way has failed, and tells whether all succeeded.
pub fn is_readable(files: &Files) -> bool {
    let limits = Limits { timeout_ms: Some(5000.0), ..Limits::default() };
    let search = SearchOptions { limits: limits.clone(), ..SearchOptions::default() };
    let query = QueryOptions { limits, ..QueryOptions::default() };
    let ways: [Reading<'_>; 6] = [
        &|database| Ok(database.matching(&QuadFilter::default())?.quads().count()),
        &|database| Ok(database.search("Place [partOf+: europe] show label, length", &search)?.hits()?.count()),
        &|database| Ok(database.search("River [~ afrika, label ~ n] sort length", &search)?.related()?.count()),
        &|database| Ok(database.ask("longest river in germany", &search)?.results.hits()?.count()),
        &|database| Ok(database.complete("riv", &[], 5)?.items.len()),
        &|database| Ok(database.prepare("SELECT * { ?s ?p ?o . ?x ?q ?s FILTER(?o > 5) }", &query)?.count()? as usize),
    ];
    let failures =
        ways.iter().filter(|way| Pages::open(files, usize::MAX).and_then(|mut pages| pages.read(way)).is_err());
    let is_loaded = Database::new().unwrap().load_pages(files, &LoadOptions::default()).is_ok();
    failures.count() == 0 && is_loaded
}
