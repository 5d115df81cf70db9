//! Numbers of varying length, strings and columns, of which the stored formats are made.

use crate::{Error, ErrorKind, Result};

#[cold]
fn damaged(cause: &str) -> Error {
    Error::new(ErrorKind::Snapshot, format!("The data is damaged: {cause}"))
}

/// Bytes being written.
#[derive(Debug, Default)]
pub struct Output(pub Vec<u8>);

impl Output {
    /// A varint: seven bits a byte, lowest first, with the top bit set on all but the last.
    #[inline]
    pub fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    #[inline]
    pub fn raw(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.try_reserve(bytes.len() + 16)?;
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    /// Bytes after their length.
    pub fn counted(&mut self, bytes: &[u8]) -> Result<()> {
        self.number(bytes.len() as u64);
        self.raw(bytes)
    }
}

/// Bytes still to be read.
#[derive(Debug, Clone, Copy)]
pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    #[cfg_attr(feature = "full", inline(always))]
    pub fn number(&mut self) -> Result<u64> {
        match self.0 {
            [byte @ 0..0x80, rest @ ..] => {
                self.0 = rest;
                Ok(u64::from(*byte))
            }
            [low, high @ 0..0x80, rest @ ..] => {
                self.0 = rest;
                Ok(u64::from(low & 0x7f) | u64::from(*high) << 7)
            }
            [low, middle, high @ 0..0x80, rest @ ..] => {
                self.0 = rest;
                Ok(u64::from(low & 0x7f) | u64::from(middle & 0x7f) << 7 | u64::from(*high) << 14)
            }
            _ => {
                let number;
                (number, *self) = self.long_number()?;
                Ok(number)
            }
        }
    }

    fn long_number(self) -> Result<(u64, Self)> {
        let mut number = 0;
        for (index, byte) in self.0.iter().take(9).enumerate() {
            number |= u64::from(byte & 0x7f) << (7 * index);
            if *byte < 0x80 {
                return Ok((number, Self(&self.0[index + 1..])));
            }
        }
        Err(damaged("a number is cut off or too long"))
    }

    /// A number that is used as a length or an index.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn size(&mut self) -> Result<usize> {
        u32::try_from(self.number()?).map(|size| size as usize).map_err(|_| damaged("a size is too large"))
    }

    pub fn counted(&mut self) -> Result<Input<'a>> {
        let len = self.size()?;
        self.0.split_off(..len).map(Input).ok_or_else(|| damaged("a column runs past its section"))
    }

    pub fn text(&mut self) -> Result<&'a str> {
        simdutf8::basic::from_utf8(self.counted()?.0).map_err(|_| damaged("some text is not UTF-8"))
    }

    pub fn end(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(damaged("a section holds more than it declares")) }
    }
}

/// The difference from one number to another, zigzag-encoded so that a small one of either sign is a small number.
#[inline]
pub fn zigzag_delta(from: u32, to: u32) -> u64 {
    let step = i64::from(to) - i64::from(from);
    (step << 1 ^ step >> 63) as u64
}

/// The number that a [`zigzag_delta`] leads to. It is out of range unless it fits 32 bits.
#[cfg_attr(feature = "full", inline(always))]
pub fn apply_delta(from: u32, step: u64) -> u64 {
    u64::from(from).wrapping_add((step >> 1) ^ (step & 1).wrapping_neg())
}
