//! What the targets for text formats check.

use trefoil::store::{Batch, BlankLabels, Store};
use trefoil::syntax::{Document, Extent, Format, ReadOptions, Reader, Writer, read};

fn in_chunks(bytes: &[u8], size: usize, options: ReadOptions) -> trefoil::Result<Document> {
    let mut reader = Reader::new(Batch::new()?, options)?;
    bytes.chunks(size).try_for_each(|chunk| reader.push(chunk))?;
    reader.finish()
}

/// Nothing panics, the cut of the chunks makes no difference, and what is written can be read again.
pub fn check(bytes: &[u8], format: Option<Format>) {
    let options = ReadOptions { format, strict: bytes.len().is_multiple_of(4), ..ReadOptions::default() };
    let (whole, cut) = (read(bytes, options.clone()), in_chunks(bytes, 1 + bytes.len() % 7, options));
    let size = |document: &trefoil::Result<Document>| document.as_ref().ok().map(|document| document.batch.len());
    assert_eq!(size(&whole), size(&cut));
    let Ok(document) = whole else { return };
    let mut store = Store::new().unwrap();
    store.merge(document.batch, Some("fuzz"), None, BlankLabels::Fresh).unwrap();
    let write = || {
        let (mut writer, mut text) =
            (Writer::new(store.view().clone(), document.format, Extent::default())?, Vec::new());
        while let Some(chunk) = writer.next_chunk()? {
            text.extend(chunk);
        }
        Ok::<_, trefoil::Error>(text)
    };
    let Ok(text) = write() else { return };
    let again = read(&text, ReadOptions { format: Some(document.format), strict: true, ..ReadOptions::default() });
    let mut copy = Store::new().unwrap();
    copy.merge(again.unwrap().batch, Some("fuzz"), None, BlankLabels::Fresh).unwrap();
    assert_eq!(copy.view().len(), store.view().len());
}
