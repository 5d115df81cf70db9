//! From bytes to text, for UTF-8 and Windows-1252. The caller converts other encodings, which need large tables.

use crate::Result;

/// What the bytes are taken to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8. A byte that cannot be UTF-8 is read as Windows-1252, and reported.
    #[default]
    Utf8,
    /// Windows-1252, which is also what browsers take ISO-8859-1 and ASCII to mean.
    Windows1252,
}

/// The characters of the bytes 0x80 to 0x9F. Every other byte is its own code point.
const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A chunk of decoded input.
pub enum Piece<'a> {
    Text(&'a str),
    /// A byte that is no UTF-8, as Windows-1252.
    Stray(&'a str),
}

#[derive(Debug, Default)]
pub struct Decoder {
    pub encoding: Encoding,
    /// The start of a character that the last chunk cut.
    carry: Vec<u8>,
}

impl Decoder {
    pub fn decode(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(Piece<'_>) -> Result<()>) -> Result<()> {
        if self.encoding == Encoding::Windows1252 {
            return take(Piece::Text(&bytes.iter().map(|&byte| windows_1252(byte)).collect::<String>()));
        }
        while !self.carry.is_empty()
            && let Some(byte) = bytes.split_off_first()
        {
            let mut joined = std::mem::take(&mut self.carry);
            joined.push(*byte);
            self.decode_utf8(&joined, take)?;
        }
        self.decode_utf8(bytes, take)
    }

    fn decode_utf8(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(Piece<'_>) -> Result<()>) -> Result<()> {
        while !bytes.is_empty() {
            let error = match simdutf8::compat::from_utf8(bytes) {
                Ok(text) => return take(Piece::Text(text)),
                Err(error) => error,
            };
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            take(Piece::Text(std::str::from_utf8(valid).unwrap_or_default()))?;
            if error.error_len().is_none() {
                self.carry = rest.to_vec();
                break;
            }
            take(Piece::Stray(windows_1252(rest[0]).encode_utf8(&mut [0; 4])))?;
            bytes = &rest[1..];
        }
        Ok(())
    }

    pub fn finish(&mut self, take: &mut dyn FnMut(Piece<'_>) -> Result<()>) -> Result<()> {
        self.carry.drain(..).try_for_each(|byte| take(Piece::Stray(windows_1252(byte).encode_utf8(&mut [0; 4]))))
    }
}

fn windows_1252(byte: u8) -> char {
    let high = (0x80..0xa0).contains(&byte).then(|| HIGH.chars().nth(usize::from(byte - 0x80)));
    high.flatten().unwrap_or(char::from(byte))
}
