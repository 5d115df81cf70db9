//! Decompressing gzip. A browser's own decompressor refuses a second member and padding, which bgzip, `cat` and tape
//! blocks all produce.

use std::io::{self, Write};

use flate2::write::GzDecoder;

use crate::{Error, Result};

/// What each member starts with.
pub const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// How much output one call aims for. A few bytes of input can stand for megabytes.
const OUTPUT_BYTES: usize = 1 << 16;

/// Decompresses any number of gzip members, from chunks that are cut anywhere.
#[derive(Debug, Default)]
pub struct Gunzip {
    /// `None` between members.
    member: Option<GzDecoder<Vec<u8>>>,
    input: Vec<u8>,
    consumed: usize,
    has_trailing_bytes: bool,
}

fn damaged(cause: io::Error) -> Error {
    Error::syntax(format!("The gzip data is damaged or cut off ({cause})"))
}

impl Gunzip {
    /// Takes the next compressed bytes.
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.input.drain(..std::mem::take(&mut self.consumed));
        self.input.try_reserve(bytes.len())?;
        self.input.extend_from_slice(bytes);
        Ok(())
    }

    /// The next decompressed bytes, or `None` once all the input so far is used.
    pub fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        while self.consumed < self.input.len() && !self.has_trailing_bytes {
            let Some(member) = &mut self.member else {
                match self.input[self.consumed] {
                    0 => self.consumed += 1,
                    byte if byte == MAGIC[0] => self.member = Some(GzDecoder::new(Vec::new())),
                    _ => self.has_trailing_bytes = true,
                }
                continue;
            };
            let written = member.write(&self.input[self.consumed..]).map_err(damaged)?;
            self.consumed += written;
            if written == 0 {
                return self.end_member().map(Some);
            }
            if member.get_ref().len() >= OUTPUT_BYTES {
                return Ok(Some(std::mem::take(member.get_mut())));
            }
        }
        self.consumed = self.input.len();
        Ok(None)
    }

    /// Checks that the current member is whole, and gives the rest of its bytes.
    pub fn end_member(&mut self) -> Result<Vec<u8>> {
        self.member.take().map_or(Ok(Vec::new()), |member| member.finish().map_err(damaged))
    }

    /// Whether a member was followed by something that is neither gzip nor padding. All from there on is ignored.
    pub fn has_trailing_bytes(&self) -> bool {
        self.has_trailing_bytes
    }
}
