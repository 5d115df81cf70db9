//! Which page of a table holds which keys.

use std::ops::Range;

use super::{Key, Keys, Layout, Page, damaged, unpack};
use crate::Result;
use crate::compact::bytes::{Input, apply_delta};
#[cfg(feature = "full")]
use crate::compact::bytes::{Output, zigzag_delta};
use crate::compact::memory;

/// A file that is named after its content.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PageFile {
    /// The hash of the content before compression.
    pub hash: u64,
    /// Its size after compression.
    pub bytes: u32,
}

impl PageFile {
    const EXTENSION: &str = ".bin";

    pub fn name(self) -> String {
        format!("{:016x}{}", self.hash, Self::EXTENSION)
    }

    /// The hash that a file's name stands for, if it is the name of a page.
    pub fn hash_of(name: &str) -> Option<u64> {
        let hash = u64::from_str_radix(name.strip_suffix(Self::EXTENSION)?, 16).ok()?;
        (Self { hash, bytes: 0 }.name() == name).then_some(hash)
    }
}

/// What is known of a page without fetching it.
#[derive(Debug, Clone)]
pub struct PageEntry {
    pub file: PageFile,
    /// No key of this page is less, and every key of the page before is.
    pub fence: Key,
    /// The numbers of its rows within the table.
    pub rows: Range<u32>,
    /// In a table whose rows are in the order of some strings, the string of its first row.
    pub label: Box<str>,
}

/// The pages of one table, in order.
#[derive(Debug, Clone, Default)]
pub struct Directory {
    pub(super) pages: Vec<PageEntry>,
}

impl Directory {
    /// The number of rows.
    pub fn len(&self) -> u32 {
        self.pages.last().map_or(0, |page| page.rows.end)
    }

    pub fn files(&self) -> impl Iterator<Item = PageFile> {
        self.pages.iter().map(|page| page.file)
    }

    /// The pages that may hold some keys.
    pub(super) fn pages_with(&self, keys: Keys) -> Range<usize> {
        let first = self.pages.partition_point(|page| page.fence <= keys.start).saturating_sub(1);
        first..self.pages.partition_point(|page| page.fence <= keys.end).max(first)
    }

    /// How many pages may hold some keys.
    pub fn page_count(&self, keys: Keys) -> usize {
        self.pages_with(keys).len()
    }

    /// Reads the file of a page, and checks it against what is known of it.
    pub fn decode_page(&self, page: usize, layout: &Layout, file: &[u8]) -> Result<Page> {
        let entry = self.pages.get(page).ok_or_else(|| damaged("there are more files than pages"))?;
        let next_fence = self.pages.get(page + 1).map(|next| next.fence);
        let page = Page::decode(&unpack(file, entry.file.hash)?, layout, entry.rows.len())?;
        let is_within = page.partition_point(|key| key < entry.fence) == 0
            && page.partition_point(|key| next_fence.is_none_or(|next| key < next)) == page.len();
        if is_within { Ok(page) } else { Err(damaged("a page has rows that belong on another")) }
    }

    /// The page that holds a row, or the number of pages if there is no such row.
    pub(super) fn page_of(&self, row: u32) -> usize {
        self.pages.partition_point(|page| page.rows.end <= row)
    }

    /// Each field has a column of its own, because gzip packs similar bytes best together.
    #[cfg(feature = "full")]
    pub fn encode(&self, output: &mut Output) -> Result<()> {
        let [mut hashes, mut sizes, mut fences, mut labels]: [Output; 4] = Default::default();
        let mut before = [0; 3];
        for page in &self.pages {
            hashes.raw(&page.file.hash.to_le_bytes())?;
            sizes.number(page.file.bytes.into());
            sizes.number(page.rows.len() as u64);
            (0..3).for_each(|column| fences.number(zigzag_delta(before[column], page.fence[column])));
            labels.counted(page.label.as_bytes())?;
            before = page.fence;
        }
        [hashes, sizes, fences, labels].iter().try_for_each(|column| output.counted(&column.0))
    }

    pub fn decode(input: &mut Input<'_>) -> Result<Self> {
        let (hashes, mut sizes, mut fences, mut labels) =
            (input.counted()?, input.counted()?, input.counted()?, input.counted()?);
        let (mut pages, mut before, mut start) = (Vec::new(), [0; 3], 0u32);
        for &hash in hashes.0.as_chunks().0 {
            let file = PageFile { hash: u64::from_le_bytes(hash), bytes: sizes.size()? as u32 };
            let end = start.checked_add(sizes.size()? as u32).filter(|&end| end > start);
            let mut fence = before;
            for number in &mut fence {
                *number = apply_delta(*number, fences.number()?) as u32;
            }
            let Some(end) = end.filter(|_| pages.is_empty() || fence > before) else {
                return Err(damaged("a directory is out of order"));
            };
            memory::push(&mut pages, PageEntry { file, fence, rows: start..end, label: labels.text()?.into() })?;
            (before, start) = (fence, end);
        }
        [sizes, fences, labels].into_iter().try_for_each(Input::end)?;
        Ok(Self { pages })
    }
}
