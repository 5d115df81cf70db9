//! Cutting sorted rows into pages.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use xxhash_rust::xxh3::xxh3_64;

use super::directory::PageEntry;
use super::page::{MAX_FILE_BYTES, Predictor};
use super::{Directory, Key, Layout, PageFile, TextKey};
use crate::compact::bytes::{Output, zigzag_delta};
use crate::compact::memory;
use crate::{Error, Result};

/// What a row and a string are reckoned to take, beside the string's text.
const ROW_BYTES: usize = 3;
const TEXT_BYTES: usize = 3;

/// A page is cut at this size, however few pages its table may have.
const LARGEST_PAGE: usize = MAX_FILE_BYTES / 12;

/// A shorter part of a file gains less from a Huffman code of its own than that code takes.
const LEAST_BLOCK: usize = 200;

/// Takes the name of a table, and the name and content of one of its files.
pub type FileSink<'a> = &'a mut dyn FnMut(&'static str, &str, &[u8]) -> Result<()>;

/// Writes tables, and keeps their directories.
pub struct PageWriter<'a> {
    sink: FileSink<'a>,
    /// In place of each layout's own.
    page_bytes: Option<usize>,
    directories: BTreeMap<&'static str, Directory>,
}

impl<'a> PageWriter<'a> {
    pub fn new(sink: FileSink<'a>, page_bytes: Option<usize>) -> Self {
        Self { sink, page_bytes, directories: BTreeMap::new() }
    }

    /// Starts a table that will have at most about this many rows.
    pub fn table(&mut self, layout: &'static Layout, rows: usize) -> TableWriter<'_, 'a> {
        TableWriter {
            layout,
            page_bytes: self.page_bytes.unwrap_or(layout.page_bytes),
            min_rows: rows.div_ceil(layout.max_pages),
            writer: self,
            directory: Directory::default(),
            page: OpenPage::default(),
            last_key: None,
        }
    }

    /// Writes a table of rows that are in order.
    pub fn write_table<const WIDTH: usize>(&mut self, layout: &'static Layout, rows: &[[u32; WIDTH]]) -> Result<()> {
        let mut table = self.table(layout, rows.len());
        rows.iter().try_for_each(|row| table.push(row))?;
        table.finish()
    }

    /// The directory of a table. One that was not written has no pages.
    pub fn directory(&self, layout: &Layout) -> Directory {
        self.directories.get(layout.name).cloned().unwrap_or_default()
    }

    /// Compresses some content and writes it under the name that follows from it.
    ///
    /// Each long part ends a block of the compression, so that it gets a Huffman code that suits it.
    pub fn file(&mut self, table: &'static str, parts: &[&[u8]]) -> Result<PageFile> {
        if parts.iter().map(|part| part.len()).sum::<usize>() > MAX_FILE_BYTES {
            return Err(Error::limit("A page would be larger than 24 MB. Is there a literal of that size?"));
        }
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        let written = parts.iter().enumerate().try_for_each(|(place, part)| {
            encoder.write_all(part)?;
            if part.len() >= LEAST_BLOCK && place + 1 < parts.len() { encoder.flush() } else { Ok(()) }
        });
        let packed = written.and_then(|()| encoder.finish());
        let packed = packed.map_err(|cause| Error::limit(format!("A page cannot be compressed: {cause}")))?;
        let file = PageFile { hash: xxh3_64(&parts.concat()), bytes: packed.len() as u32 };
        (self.sink)(table, &file.name(), &packed).map(|()| file)
    }
}

#[derive(Default)]
struct OpenPage {
    fence: Key,
    label: Box<str>,
    numbers: Vec<u32>,
    texts: BTreeMap<TextKey, (u32, String)>,
    bytes: usize,
}

/// Takes the rows of one table in ascending order.
pub struct TableWriter<'w, 'a> {
    writer: &'w mut PageWriter<'a>,
    layout: &'static Layout,
    page_bytes: usize,
    min_rows: usize,
    directory: Directory,
    page: OpenPage,
    last_key: Option<Key>,
}

impl TableWriter<'_, '_> {
    /// Adds a row, perhaps as the first of a new page.
    pub fn push(&mut self, row: &[u32]) -> Result<()> {
        let key = [row[0], row[1], row[2]];
        debug_assert!(row.len() == self.layout.columns.len() && self.last_key < Some(key));
        if let Some(last) = self.last_key.replace(key) {
            let shared = key.iter().zip(last).take_while(|(own, last)| **own == *last).count();
            if self.is_full(shared >= self.layout.group) {
                self.close_page()?;
                // The shortest fence between the two keys. A lookup of a whole group then needs only this page.
                let len = (shared + 1).min(3);
                self.page.fence[..len].copy_from_slice(&key[..len]);
            }
        }
        self.page.numbers.extend_from_slice(row);
        self.page.bytes += ROW_BYTES;
        Ok(())
    }

    /// Lets the next row start a new page.
    pub fn end_page(&mut self) {
        if self.rows() > 0 {
            self.page.bytes = LARGEST_PAGE;
        }
    }

    /// The number of rows so far.
    pub fn len(&self) -> u32 {
        self.directory.len() + self.rows() as u32
    }

    fn rows(&self) -> usize {
        self.page.numbers.len() / self.layout.columns.len()
    }

    fn is_full(&self, within_group: bool) -> bool {
        let factor = if within_group { 2 } else { 1 };
        self.page.bytes >= self.page_bytes * factor && self.rows() >= self.min_rows * factor
            || self.page.bytes >= LARGEST_PAGE
    }

    /// Puts a string on the page of the latest row.
    pub fn attach(&mut self, key: TextKey, tag: u32, text: &str) {
        self.page.texts.entry(key).or_insert_with(|| {
            self.page.bytes += TEXT_BYTES + text.len();
            (tag, text.to_owned())
        });
    }

    /// Gives the string by which the latest row is ordered. It goes into the directory if that row starts a page.
    pub fn label(&mut self, text: &str) {
        if self.rows() == 1 {
            self.page.label = text.into();
        }
    }

    fn close_page(&mut self) -> Result<()> {
        let rows = self.rows();
        let OpenPage { fence, label, numbers, texts, .. } = std::mem::take(&mut self.page);
        let mut parts = vec![Output::default()];
        parts[0].number(rows as u64);
        for (column, &coding) in self.layout.columns.iter().enumerate() {
            let mut predictor = Predictor::new(coding);
            let written = numbers.chunks_exact(self.layout.columns.len()).map(|row| match predictor.base(row[1]) {
                Some(base) => zigzag_delta(std::mem::replace(base, row[column]), row[column]),
                None => row[column].into(),
            });
            // A part for the first bytes of the varints, one for the second bytes, and so on.
            let mut rests: Vec<u64> = written.collect();
            while !rests.is_empty() {
                parts.push(Output(rests.iter().map(|&rest| rest as u8 & 0x7f | u8::from(rest >= 0x80) << 7).collect()));
                rests = rests.into_iter().map(|rest| rest >> 7).filter(|&rest| rest > 0).collect();
            }
        }
        let [mut keys, mut tags, mut lengths, mut all_text]: [Output; 4] = Default::default();
        let mut before = 0;
        for (key, (tag, text)) in &texts {
            let packed_key = u64::from(key.space) << 32 | u64::from(key.number);
            keys.number(packed_key - std::mem::replace(&mut before, packed_key));
            tags.number((*tag).into());
            lengths.number(text.len() as u64);
            all_text.raw(text.as_bytes())?;
        }
        for column in [keys, tags, lengths, all_text] {
            let mut part = Output::default();
            part.counted(&column.0)?;
            parts.push(part);
        }

        let parts: Vec<&[u8]> = parts.iter().map(|part| &part.0[..]).collect();
        let (file, start) = (self.writer.file(self.layout.name, &parts)?, self.directory.len());
        let end = start.checked_add(rows as u32).ok_or_else(|| Error::limit("A table has too many rows for pages"))?;
        memory::push(&mut self.directory.pages, PageEntry { file, fence, rows: start..end, label })
    }

    pub fn finish(mut self) -> Result<()> {
        if self.rows() > 0 {
            self.close_page()?;
        }
        self.writer.directories.insert(self.layout.name, self.directory);
        Ok(())
    }
}
