//! Tables from characters to strings, which `build.rs` packs.
//!
//! An entry is the step from the previous character, the length of its string, and each character of
//! that as a signed step from the one before. Numbers have seven bits a byte.

/// What some characters beyond ASCII turn into.
pub(super) struct Mapping {
    /// Each character, ascending, and where its string starts and ends.
    entries: Vec<[u32; 3]>,
    text: String,
}

impl Mapping {
    pub fn unpack(packed: &[u8]) -> Self {
        let mut numbers = packed
            .split_inclusive(|&byte| byte < 128)
            .map(|bytes| bytes.iter().rfold(0, |number, &byte| number << 7 | u32::from(byte & 127)));
        let (mut entries, mut text, mut from, mut to) = (Vec::new(), String::new(), 0, 0u32);
        while let (Some(step), Some(len)) = (numbers.next(), numbers.next()) {
            let start = text.len() as u32;
            for step in numbers.by_ref().take(len as usize) {
                to = to.wrapping_add(step >> 1 ^ (step & 1).wrapping_neg());
                text.extend(char::from_u32(to));
            }
            from += step;
            entries.push([from, start, text.len() as u32]);
        }
        Self { entries, text }
    }

    /// `None` for a character that stays as it is.
    pub fn get(&self, character: char) -> Option<&str> {
        let at = self.entries.binary_search_by_key(&u32::from(character), |entry| entry[0]).ok()?;
        self.text.get(self.entries[at][1] as usize..self.entries[at][2] as usize)
    }

    /// Appends what a character turns into.
    pub fn push(&self, character: char, text: &mut String) {
        match self.get(character) {
            Some(mapped) => text.push_str(mapped),
            None => text.push(character),
        }
    }
}

/// A [`Mapping`] that is unpacked on first use, by the name that `build.rs` gives it.
macro_rules! packed {
    ($name:literal) => {
        std::sync::LazyLock::new(|| Mapping::unpack(include_bytes!(concat!(env!("OUT_DIR"), "/", $name))))
    };
}
pub(super) use packed;
