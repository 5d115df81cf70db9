//! Loads an RDF file and searches it.
//!
//! ```console
//! $ cargo run --example search docs/examples/bibliography.rdf "Book [topic: Prolog]"
//! ```

use std::error::Error;
use std::fs::File;

use trefoil::{Database, LoadOptions, SearchOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, search] = &arguments[..] else { return Err("Usage: search FILE SEARCH".into()) };

    let mut database = Database::new()?;
    database.load(File::open(path)?, LoadOptions::default())?;
    for hit in database.search(search, &SearchOptions::default())?.hits()? {
        println!("{} ({})", hit.resource.label, hit.class.label);
    }
    Ok(())
}
