//! Text that has arrived and is not yet parsed, and its place in the document.

use crate::term::MAX_TERM_BYTES;
use crate::{Error, Result};

#[derive(Debug)]
pub struct Pending {
    pub text: String,
    /// The line and column of the first character.
    line: u32,
    column: u32,
    /// Whether the text before ended in a carriage return, which a line feed then belongs to.
    after_return: bool,
    /// The length at which to try again. Doubling it keeps the time linear for one huge token.
    wanted: usize,
}

impl Default for Pending {
    fn default() -> Self {
        Self { text: String::new(), line: 1, column: 1, after_return: false, wanted: 0 }
    }
}

impl Pending {
    pub fn append(&mut self, text: &str) -> Result<()> {
        self.text.try_reserve(text.len())?;
        self.text.push_str(text);
        Ok(())
    }

    pub fn is_worth_parsing(&self) -> bool {
        self.text.len() >= self.wanted
    }

    /// The line of the first character.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// Drops the first `len` bytes, after which the line is `line`.
    pub fn consume(&mut self, len: usize, line: u32) {
        self.column = self.column_at(len);
        self.line = line;
        if len > 0 {
            self.after_return = self.text.as_bytes()[len - 1] == b'\r';
        }
        self.text.drain(..len);
        self.wanted = (self.text.len() * 2).min(MAX_TERM_BYTES + (2 << 20));
    }

    /// Fails if what could not be parsed yet is too long to be one token.
    pub fn check_token_size(&self) -> Result<()> {
        if self.text.len() > MAX_TERM_BYTES + (1 << 20) {
            return Err(Error::limit("A term is longer than 64 MiB").at(self.line, self.column));
        }
        Ok(())
    }

    /// The line of the character at `offset`, where any of the three line ends counts.
    pub fn line_at(&self, offset: usize) -> u32 {
        self.line.saturating_add(line_ends(&self.text.as_bytes()[..offset], self.after_return))
    }

    fn column_at(&self, offset: usize) -> u32 {
        let before = &self.text.as_bytes()[..offset];
        let (start, column) = memchr::memrchr2(b'\n', b'\r', before).map_or((0, self.column), |end| (end + 1, 1));
        column.saturating_add(before[start..].iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32)
    }

    /// Places an error at `offset`, unless it has a place.
    pub fn place(&self, error: Error, offset: usize) -> Error {
        let offset = offset.min(self.text.len());
        if error.line().is_some() { error } else { error.at(self.line_at(offset), self.column_at(offset)) }
    }
}

/// The number of line ends in some text.
pub fn line_ends(text: &[u8], after_return: bool) -> u32 {
    let follows_return = |at: usize| at.checked_sub(1).map_or(after_return, |before| text[before] == b'\r');
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| text[at] == b'\r' || !follows_return(at)).count() as u32
}
