//! The front of a snapshot: magic number, version, and the table of sections with their checksums.

use xxhash_rust::xxh3::xxh3_64;

use super::bytes::damaged;
use crate::{Error, ErrorKind, Result};

/// The first bytes of every snapshot. The first is no ASCII, and starts no UTF-8 character.
pub const MAGIC: [u8; 8] = *b"\x89TREFOIL";

/// The version that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// The magic number, the version and the number of sections.
pub const PREAMBLE_LEN: usize = 16;
const ENTRY_LEN: usize = 16;
const CHECKSUM_LEN: usize = 8;
const MOST_SECTIONS: usize = 1 << 20;

/// What a section holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind(pub u32);

impl Kind {
    pub const SUMMARY: Self = Self(1);
    pub const TERMS: Self = Self(2);
    pub const STATEMENTS: Self = Self(3);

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

/// The preamble, the entries, and the checksum of both.
pub fn encode(entries: &[Entry]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &(entries.len() as u32).to_le_bytes()].concat();
    for entry in entries {
        bytes.extend(entry.kind.0.to_le_bytes());
        bytes.extend(entry.len.to_le_bytes());
        bytes.extend(entry.checksum.to_le_bytes());
    }
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    bytes
}

/// Checks the preamble, and returns the length of the rest of the table.
pub fn rest_len(preamble: &[u8]) -> Result<usize> {
    if !preamble.starts_with(&MAGIC) {
        return Err(Error::new(ErrorKind::Snapshot, "This is not a Trefoil snapshot: it lacks the magic number"));
    }
    match (little_endian(&preamble[8..12]), little_endian(&preamble[12..16]) as usize) {
        (0, _) => Err(damaged("its version is 0")),
        (version, _) if version > u64::from(VERSION) => Err(Error::new(
            ErrorKind::Snapshot,
            format!("The snapshot has version {version}, and this Trefoil reads up to {VERSION}. Use a newer Trefoil"),
        )),
        (_, sections @ 1..=MOST_SECTIONS) => Ok(sections * ENTRY_LEN + CHECKSUM_LEN),
        _ => Err(damaged("its number of sections is impossible")),
    }
}

/// Reads and verifies the bytes that [`rest_len`] asked for.
pub fn decode(rest: &[u8]) -> Result<Vec<Entry>> {
    let entries = entries(rest);
    if encode(&entries).ends_with(rest) {
        Ok(entries)
    } else {
        Err(damaged("its table of sections fails its checksum"))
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
    let Some(Ok(rest)) = snapshot.get(..PREAMBLE_LEN).map(rest_len) else { return };
    let Some((front, mut sections)) = snapshot.split_at_mut_checked(PREAMBLE_LEN + rest) else { return };
    let mut entries = entries(&front[PREAMBLE_LEN..]);
    for entry in &mut entries {
        if let Some(section) = sections.split_off_mut(..entry.len as usize) {
            *entry = Entry::describing(entry.kind, section);
        }
    }
    front.copy_from_slice(&encode(&entries));
}
