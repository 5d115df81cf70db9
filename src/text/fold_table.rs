//! What the characters beyond ASCII fold to.
//!
//! The standard library cannot take accents off, so `build.rs` makes this table from Unicode's data. It is delta-coded,
//! which makes it 3 KB of the download in place of 13 KB. An entry is the step from the previous character, the length
//! of what it folds to, and each character of that as a zigzag step from the one before. All are LEB128 varints.

use std::sync::LazyLock;

static TABLE: LazyLock<Table> = LazyLock::new(|| Table::decode(include_bytes!(concat!(env!("OUT_DIR"), "/folded"))));

/// `None` for a character that stays as it is.
pub(super) fn folded(character: char) -> Option<&'static str> {
    let at = TABLE.entries.binary_search_by_key(&u32::from(character), |entry| entry.character).ok()?;
    TABLE.text.get(TABLE.entries[at].start..TABLE.entries[at].end)
}

struct Table {
    /// In ascending order.
    entries: Vec<Entry>,
    text: String,
}

/// A character, and where in the table's text its folded form is.
struct Entry {
    character: u32,
    start: usize,
    end: usize,
}

impl Table {
    fn decode(bytes: &[u8]) -> Self {
        let mut numbers = bytes
            .split_inclusive(|&byte| byte < 128)
            .map(|bytes| bytes.iter().rfold(0, |number, &byte| number << 7 | u32::from(byte & 127)));
        let (mut entries, mut text, mut character, mut folded) = (Vec::new(), String::new(), 0, 0u32);
        while let (Some(step), Some(len)) = (numbers.next(), numbers.next()) {
            let start = text.len();
            for step in numbers.by_ref().take(len as usize) {
                folded = folded.wrapping_add(step >> 1 ^ (step & 1).wrapping_neg());
                text.extend(char::from_u32(folded));
            }
            character += step;
            entries.push(Entry { character, start, end: text.len() });
        }
        Self { entries, text }
    }
}
