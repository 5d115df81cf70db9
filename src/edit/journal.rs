//! The journal's bytes, which `docs/persistence.md` describes. The caller decides where they are stored.

use xxhash_rust::xxh3::xxh3_64;

use super::change::Change;
use super::{Editor, Entry};
use crate::compact::bytes::{Input, Output};
use crate::{Error, ErrorKind, Result};

/// The first bytes of every journal: a magic number and the version.
pub const HEADER: [u8; 12] = *b"\x89TREFJNL\x01\0\0\0";

/// Encodes each transaction as a frame, and holds the frames until the caller takes them.
#[derive(Debug)]
pub(super) struct Writer {
    bytes: Output,
    next_number: u64,
}

impl Writer {
    pub fn append(&mut self, entry: &Entry, changes: &[Change]) -> Result<()> {
        let mut body = Output::default();
        for number in [self.next_number, entry.time as u64, entry.added as u64, entry.removed as u64] {
            body.number(number);
        }
        body.counted(entry.description.as_bytes())?;
        changes.iter().try_for_each(|change| change.write(&mut body))?;
        let len = (body.0.len() as u32).to_le_bytes();
        self.bytes.0.try_reserve(body.0.len() + 64)?;
        for part in [&len[..], &length_check(len), &body.0, &xxh3_64(&body.0).to_le_bytes()] {
            self.bytes.raw(part)?;
        }
        self.next_number += 1;
        Ok(())
    }
}

/// Without this, a damaged length would look like a frame that was cut off.
fn length_check(len: [u8; 4]) -> [u8; 4] {
    (xxh3_64(&len) as u32).to_le_bytes()
}

/// One transaction of a journal.
#[derive(Debug)]
pub struct Frame<'a> {
    /// Its description, time and counts.
    pub entry: Entry,
    changes: Input<'a>,
}

impl Frame<'_> {
    pub(super) fn changes(&self) -> impl Iterator<Item = Result<Change>> {
        let mut input = self.changes;
        std::iter::from_fn(move || (!input.0.is_empty()).then(|| Change::read(&mut input)))
    }
}

/// The whole transactions at the start of a journal.
#[derive(Debug)]
pub struct Contents<'a> {
    /// The transactions, oldest first.
    pub frames: Vec<Frame<'a>>,
    /// The bytes that they take, with the header.
    pub len: usize,
    /// What is wrong with the rest, if it is more than an unfinished last transaction.
    pub damage: Option<Error>,
}

/// Reads as much of a journal as is whole.
pub fn read(bytes: &[u8]) -> Result<Contents<'_>> {
    let mut contents = Contents { frames: Vec::new(), len: 0, damage: None };
    let damage = |cause: &str, at: usize| {
        Some(Error::new(ErrorKind::Storage, format!("The journal is damaged at byte {at}: {cause}")))
    };
    if !bytes.starts_with(&HEADER) {
        if bytes.starts_with(&HEADER[..8]) && bytes.get(8).is_some_and(|&version| version > HEADER[8]) {
            return Err(Error::new(ErrorKind::Storage, "The journal was written by a newer Trefoil"));
        }
        contents.damage = damage("it does not start as a journal does", 0).filter(|_| !HEADER.starts_with(bytes));
        return Ok(contents);
    }
    contents.len = HEADER.len();
    loop {
        match frame(&bytes[contents.len..], contents.frames.len() as u64) {
            Ok(Some((frame, len))) => {
                crate::compact::memory::push(&mut contents.frames, frame)?;
                contents.len += len;
            }
            Ok(None) => return Ok(contents),
            Err(cause) => return Ok(Contents { damage: damage(cause, contents.len), ..contents }),
        }
    }
}

/// A frame and its length. A crash leaves the last one short, or padded with zeros.
fn frame(bytes: &[u8], number: u64) -> Result<Option<(Frame<'_>, usize)>, &'static str> {
    let Some((len, check, rest)) = bytes
        .split_first_chunk()
        .and_then(|(len, rest)| rest.split_first_chunk().map(|(check, rest)| (*len, *check, rest)))
    else {
        return Ok(None);
    };
    let is_blank = |bytes: &[u8]| bytes.iter().all(|&byte| byte == 0);
    if length_check(len) != check {
        return if is_blank(rest) { Ok(None) } else { Err("the length of a transaction fails its check") };
    }
    let Some((body, rest)) = rest.split_at_checked(u32::from_le_bytes(len) as usize) else { return Ok(None) };
    let Some((checksum, rest)) = rest.split_first_chunk() else { return Ok(None) };
    if xxh3_64(body) != u64::from_le_bytes(*checksum) {
        return if is_blank(rest) { Ok(None) } else { Err("a transaction fails its checksum") };
    }
    let mut input = Input(body);
    let mut head = || -> Result<_> {
        let (own, time, added, removed) = (input.number()?, input.number()? as f64, input.size()?, input.size()?);
        Ok((own, Entry { time, added, removed, description: input.text()?.to_owned() }))
    };
    match head() {
        Ok((own, entry)) if own == number => Ok(Some((Frame { entry, changes: input }, body.len() + 16))),
        _ => Err("a transaction is missing or out of order"),
    }
}

impl Editor {
    /// Starts to write frames for a journal that holds this many already.
    pub fn continue_journal(&mut self, frames: u64) {
        self.journal = Some(Writer { bytes: Output::default(), next_number: frames });
    }

    /// The start of a new journal that goes with a snapshot of the store as it is now. Frames that
    /// were not taken are dropped, as the snapshot holds them.
    pub fn restart_journal(&mut self, time: f64) -> Result<Vec<u8>> {
        let mut writer = Writer { bytes: Output(HEADER.to_vec()), next_number: 0 };
        let notes: Vec<Change> =
            self.notes.iter().map(|(source, note)| Change::Note(source.clone(), note.clone())).collect();
        if !notes.is_empty() {
            writer.append(&Entry { time, ..Entry::default() }, &notes)?;
        }
        self.continue_journal(writer.next_number);
        Ok(writer.bytes.0)
    }

    /// The frames written since the last call.
    pub fn take_frames(&mut self) -> Vec<u8> {
        self.journal.as_mut().map(|writer| std::mem::take(&mut writer.bytes.0)).unwrap_or_default()
    }
}
