//! What the targets for text formats check.

use trefoil::syntax::ReadOptions;
use trefoil::{Database, Format, LoadOptions, LoadReport, SaveOptions};

fn load(bytes: &[u8], chunk_len: usize, options: ReadOptions) -> trefoil::Result<(Database, LoadReport)> {
    let mut database = Database::new()?;
    let mut loader = database.start_load(options)?;
    bytes.chunks(chunk_len).try_for_each(|chunk| loader.push(chunk))?;
    let report = database.finish_load(loader, &LoadOptions::default())?;
    Ok((database, report))
}

/// Nothing panics, the cut of the chunks makes no difference, and what is written can be read again.
pub fn check(bytes: &[u8], format: Option<Format>) {
    let options = ReadOptions { format, strict: bytes.len().is_multiple_of(4), ..ReadOptions::default() };
    let (whole, cut) = (load(bytes, usize::MAX, options.clone()).ok(), load(bytes, 1 + bytes.len() % 7, options).ok());
    assert_eq!(whole.as_ref().map(|(_, report)| report.triples), cut.map(|(_, report)| report.triples));
    let Some((database, report)) = whole else { return };
    let mut text = Vec::new();
    if database.save(&mut text, report.format, &SaveOptions::default()).is_ok() {
        let strictly = ReadOptions { format: Some(report.format), strict: true, ..ReadOptions::default() };
        assert_eq!(load(&text, usize::MAX, strictly).unwrap().0.len(), database.len());
    }
}
