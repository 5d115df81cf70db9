//! The bytes of one page, which `docs/pages-format.md` describes.

use xxhash_rust::xxh3::xxh3_64;

use super::gunzip::gunzip;
use super::{Coding, Key, Layout, TextKey};
use crate::compact::bytes::{Input, apply_delta};
use crate::compact::memory;
use crate::{Error, ErrorKind, Result};

/// No file is larger than this, before or after compression.
pub const MAX_FILE_BYTES: usize = 24_000_000;

/// The error for pages that are not what they claim to be.
#[cold]
pub fn damaged(cause: &str) -> Error {
    Error::new(ErrorKind::Snapshot, format!("The pages are damaged: {cause}"))
}

/// The content of a file that is named after this hash. A host may have undone its compression on the way.
pub fn unpack(file: &[u8], hash: u64) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    if file.starts_with(&[0x1f, 0x8b]) {
        content = gunzip(file, MAX_FILE_BYTES).ok_or_else(|| damaged("a file is cut off or does not inflate"))?;
    } else {
        content.try_reserve_exact(file.len())?;
        content.extend_from_slice(file);
    }
    if content.len() > MAX_FILE_BYTES || xxh3_64(&content) != hash {
        return Err(damaged("a file is not the one that its name stands for"));
    }
    Ok(content)
}

/// A string of a page, with a number that its reader gives a meaning.
#[derive(Debug, Clone, Copy)]
pub struct TextEntry {
    pub key: TextKey,
    pub tag: u32,
    start: u32,
    end: u32,
}

#[derive(Debug)]
pub struct Page {
    width: usize,
    /// The rows, end to end.
    numbers: Vec<u32>,
    pub texts: Vec<TextEntry>,
    text: String,
}

/// What the numbers of a column are differences from.
pub struct Predictor {
    coding: Coding,
    latest: [u32; 64],
}

impl Predictor {
    pub fn new(coding: Coding) -> Self {
        Self { coding, latest: [0; 64] }
    }

    /// The number to take the difference from, in a row with this second number. `None` for a plain column.
    pub fn base(&mut self, second: u32) -> Option<&mut u32> {
        match self.coding {
            Coding::Plain => None,
            Coding::Step => Some(&mut self.latest[0]),
            Coding::StepBySecond => Some(&mut self.latest[second as usize % 64]),
        }
    }
}

impl Page {
    /// Reads a page, and checks that it has this many rows and that they are in order.
    pub fn decode(content: &[u8], layout: &Layout, rows: usize) -> Result<Self> {
        let (mut input, width) = (Input(content), layout.columns.len());
        // A number takes a byte at least.
        if input.size()? != rows || rows.saturating_mul(width) > content.len() {
            return Err(damaged("a page has other rows than its directory says"));
        }
        let mut numbers = memory::filled(0, rows * width)?;
        for (column, &coding) in layout.columns.iter().enumerate() {
            let mut predictor = Predictor::new(coding);
            for (row, written) in numbers.chunks_exact_mut(width).zip(read_column(&mut input, rows)?) {
                let base = predictor.base(row[1]);
                row[column] = narrow(base.as_deref().map_or(written, |&base| apply_delta(base, written)))?;
                base.into_iter().for_each(|base| *base = row[column]);
            }
        }
        if !numbers.chunks_exact(width).is_sorted_by(|row, next| row[..3] < next[..3]) {
            return Err(damaged("the rows of a page are out of order"));
        }
        let (texts, text) = decode_texts(input)?;
        Ok(Self { width, numbers, texts, text })
    }

    #[inline]
    pub fn row(&self, index: usize) -> Option<&[u32]> {
        self.numbers.get(index * self.width..(index + 1) * self.width)
    }

    #[cfg(feature = "full")]
    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        self.numbers.chunks_exact(self.width)
    }

    pub fn len(&self) -> usize {
        self.numbers.len() / self.width
    }

    /// The number of rows whose key passes a test that holds up to some row and for none after it.
    pub fn partition_point(&self, is_before: impl Fn(Key) -> bool) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.row(middle).and_then(<[u32]>::first_chunk).is_some_and(|&key| is_before(key)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    pub fn text(&self, entry: TextEntry) -> &str {
        &self.text[entry.start as usize..entry.end as usize]
    }

    /// The memory held, with that of the entries by which the cache finds the strings.
    pub fn bytes(&self) -> usize {
        self.numbers.len() * 4 + self.text.len() + self.texts.len() * (size_of::<TextEntry>() + 32)
    }
}

/// The numbers of a column are varints, with the first bytes of all of them first, then the second bytes of those that
/// have one, and so on. Bytes of one rank are alike, which gzip gains by.
fn read_column(input: &mut Input<'_>, rows: usize) -> Result<Vec<u64>> {
    let (mut numbers, mut unfinished) = (memory::filled(0, rows)?, memory::with_capacity(rows)?);
    unfinished.extend(0..rows);
    for shift in (0..35).step_by(7) {
        let mut bytes = input.0.split_off(..unfinished.len()).ok_or_else(|| damaged("a column is cut off"))?.iter();
        unfinished.retain(|&row| {
            let byte = bytes.next().copied().unwrap_or_default();
            numbers[row] |= u64::from(byte & 0x7f) << shift;
            byte >= 0x80
        });
    }
    if unfinished.is_empty() { Ok(numbers) } else { Err(damaged("a number is too large")) }
}

fn narrow(number: u64) -> Result<u32> {
    u32::try_from(number).map_err(|_| damaged("a number is too large"))
}

fn decode_texts(mut input: Input<'_>) -> Result<(Vec<TextEntry>, String)> {
    let (mut keys, mut tags, mut lengths) = (input.counted()?, input.counted()?, input.counted()?);
    let text = input.text()?;
    let (mut entries, mut packed_key, mut start) = (Vec::new(), 0u64, 0usize);
    while !keys.0.is_empty() {
        packed_key = packed_key.saturating_add(keys.number()?);
        let space = u8::try_from(packed_key >> 32).map_err(|_| damaged("a string has no name"))?;
        let end = start.saturating_add(lengths.size()?);
        if !text.is_char_boundary(end) {
            return Err(damaged("a string is cut off"));
        }
        let key = TextKey { space, number: packed_key as u32 };
        memory::push(
            &mut entries,
            TextEntry { key, tag: narrow(tags.number()?)?, start: start as u32, end: end as u32 },
        )?;
        start = end;
    }
    [input, tags, lengths].into_iter().try_for_each(Input::end)?;
    Ok((entries, text.to_owned()))
}
