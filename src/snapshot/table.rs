//! The front of a snapshot: magic number, version, and the table of sections with their checksums.

use xxhash_rust::xxh3::xxh3_64;

use super::damaged;
use crate::{Error, ErrorKind, Result};

/// The first bytes of every snapshot. The first is no ASCII, and starts no UTF-8 character.
pub const MAGIC: [u8; 8] = *b"\x89TREFOIL";

/// The version that is written for data without the terms of RDF 1.2.
pub const VERSION: u32 = 1;

/// The version of a snapshot with [`Kind::RDF_12_TERMS`], and the newest that is read.
const RDF_12_VERSION: u32 = 2;

/// The magic number, the version and the number of sections.
pub const PREAMBLE_LEN: usize = 16;
const ENTRY_LEN: usize = 16;
const CHECKSUM_LEN: usize = 8;
const MAX_SECTIONS: usize = 1 << 20;

/// What a section holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind(pub u32);

impl Kind {
    pub const SUMMARY: Self = Self(1);
    pub const TERMS: Self = Self(2);
    pub const STATEMENTS: Self = Self(3);
    /// Like [`Self::TERMS`], where a new qualifier is that of triple terms or has a base direction.
    pub const RDF_12_TERMS: Self = Self(4);

    /// Whether a reader that does not know the kind may pass over it.
    pub fn is_optional(self) -> bool {
        self.0 >= 128
    }
}

/// A section's row in the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Entry {
    pub kind: Kind,
    pub len: u32,
    checksum: u64,
}

impl Entry {
    pub fn describing(kind: Kind, section: &[u8]) -> Self {
        Self { kind, len: section.len() as u32, checksum: xxh3_64(section) }
    }
}

/// The oldest version that has all these kinds of section.
fn version_for(entries: &[Entry]) -> u32 {
    if entries.iter().any(|entry| entry.kind == Kind::RDF_12_TERMS) { RDF_12_VERSION } else { VERSION }
}

/// The preamble, the entries, and the checksum of both.
pub fn encode(entries: &[Entry]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &version_for(entries).to_le_bytes(), &(entries.len() as u32).to_le_bytes()].concat();
    for entry in entries {
        bytes.extend(entry.kind.0.to_le_bytes());
        bytes.extend(entry.len.to_le_bytes());
        bytes.extend(entry.checksum.to_le_bytes());
    }
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    bytes
}

/// What the first bytes say of the rest.
#[derive(Debug, Clone, Copy)]
pub struct Preamble {
    version: u32,
    /// The length of the rest of the table.
    pub rest_len: usize,
}

impl Preamble {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        if !bytes.starts_with(&MAGIC) {
            return Err(Error::new(ErrorKind::Snapshot, "This is not a Trefoil snapshot: it lacks the magic number"));
        }
        match (little_endian(&bytes[8..12]) as u32, little_endian(&bytes[12..16]) as usize) {
            (0, _) => Err(damaged("its version is 0")),
            (version, _) if version > RDF_12_VERSION => Err(Error::new(
                ErrorKind::Snapshot,
                format!(
                    "The snapshot has version {version}, and this Trefoil reads up to {RDF_12_VERSION}. Use a newer Trefoil"
                ),
            )),
            (version, sections @ 1..=MAX_SECTIONS) => {
                Ok(Self { version, rest_len: sections * ENTRY_LEN + CHECKSUM_LEN })
            }
            _ => Err(damaged("its number of sections is impossible")),
        }
    }

    /// Reads and verifies the rest of the table.
    pub fn decode_rest(self, rest: &[u8]) -> Result<Vec<Entry>> {
        let entries = entries(rest);
        if !encode(&entries).ends_with(rest) {
            return Err(damaged("its table of sections fails its checksum"));
        }
        if self.version != version_for(&entries) {
            let version = self.version;
            return Err(damaged(&format!(
                "its sections are not those of version {version}, or it needs a newer Trefoil"
            )));
        }
        Ok(entries)
    }
}

fn entries(rest: &[u8]) -> Vec<Entry> {
    let entry = |bytes: &[u8]| Entry {
        kind: Kind(little_endian(&bytes[..4]) as u32),
        len: little_endian(&bytes[4..8]) as u32,
        checksum: little_endian(&bytes[8..]),
    };
    rest.chunks_exact(ENTRY_LEN).map(entry).collect()
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Makes the checksums of changed bytes valid again, so that a test or a fuzzer can get past them.
/// Bytes without a whole table are left alone.
pub fn reseal(snapshot: &mut [u8]) {
    let Some(Ok(preamble)) = snapshot.get(..PREAMBLE_LEN).map(Preamble::decode) else { return };
    let Some((front, mut sections)) = snapshot.split_at_mut_checked(PREAMBLE_LEN + preamble.rest_len) else { return };
    let mut entries = entries(&front[PREAMBLE_LEN..]);
    for entry in &mut entries {
        if let Some(section) = sections.split_off_mut(..entry.len as usize) {
            *entry = Entry::describing(entry.kind, section);
        }
    }
    front.copy_from_slice(&encode(&entries));
}
