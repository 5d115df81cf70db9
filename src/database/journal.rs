//! Keeping a database across restarts, as a snapshot and a journal of the transactions since.
//!
//! Where the bytes are kept is the caller's business.

use serde::Serialize;

use super::{Database, Loader};
use crate::edit::{Entry, Replay, journal};
use crate::platform::unix_ms;
use crate::syntax::{Format, ReadOptions, Reader};
use crate::{Error, ErrorKind, Result, snapshot};

/// How much of a stored journal could be used.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Recovery {
    /// The number of bytes that hold whole transactions. If more were stored, call [`Database::compact`].
    pub whole: usize,
    /// What is wrong with the rest, if it is more than an unfinished last transaction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damage: Option<String>,
}

/// A journal that is whole, but perhaps for an unfinished last transaction.
fn undamaged(bytes: &[u8]) -> Result<journal::Contents<'_>> {
    let mut contents = journal::read(bytes)?;
    contents.damage.take().map_or(Ok(contents), Err)
}

impl Database {
    /// Starts a new journal. Returns a snapshot and the journal's first bytes, to be stored in place of the old ones.
    ///
    /// ```
    /// use trefoil::{Database, Term};
    ///
    /// let mut database = Database::new()?;
    /// let (snapshot, mut journal) = database.compact()?;
    /// database.insert([&Term::iri("urn:rhine"), &Term::iri("urn:name"), &Term::string("Rhine")], None)?;
    /// journal.extend(database.take_journal_bytes());
    ///
    /// let mut restarted = Database::new()?;
    /// let mut loader = restarted.start_restore(&journal)?;
    /// loader.push(&snapshot)?;
    /// restarted.restore_snapshot(loader)?;
    /// restarted.restore_journal(&journal, false)?;
    /// assert_eq!(restarted.len(), 1);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn compact(&mut self) -> Result<(Vec<u8>, Vec<u8>)> {
        Ok((snapshot::write_verbatim(self.view(), None)?, self.owner.restart_journal(unix_ms())?))
    }

    /// What is to be appended to the stored journal for the transactions since the last call.
    pub fn take_journal_bytes(&mut self) -> Vec<u8> {
        self.owner.take_frames()
    }

    /// A loader for the stored snapshot that goes with a stored journal. The database must be empty.
    pub fn start_restore(&mut self, journal: &[u8]) -> Result<Loader> {
        let batch = self.owner.stored_batch(&journal::read(journal)?)?;
        Reader::new(batch, ReadOptions { format: Some(Format::Snapshot), strict: true, ..ReadOptions::default() })
    }

    /// Takes the snapshot that was pushed into the loader of [`Self::start_restore`]. It cannot be undone.
    pub fn restore_snapshot(&mut self, loader: Loader) -> Result<()> {
        self.owner.adopt(loader.finish()?.batch)
    }

    /// Makes the transactions of a stored journal, and goes on writing it. Damage is an error unless `recover` is set.
    pub fn restore_journal(&mut self, journal: &[u8], recover: bool) -> Result<Recovery> {
        let contents = if recover { journal::read(journal)? } else { undamaged(journal)? };
        self.owner.restore(&contents, unix_ms())?;
        Ok(Recovery { whole: contents.len, damage: contents.damage.map(|damage| damage.message().to_owned()) })
    }

    /// Makes the changes of another database's journal, as one transaction. Returns how many transactions it held.
    pub fn replay(&mut self, journal: &[u8]) -> Result<usize> {
        let contents = undamaged(journal)?;
        if contents.len == 0 {
            return Err(Error::new(ErrorKind::Storage, "This is not a journal"));
        }
        self.transaction("Replay a journal", |this| Replay::foreign(&mut this.owner, &contents, journal))
    }

    /// The transactions of a journal that added or removed something, the oldest first.
    pub fn list_journal(journal: &[u8]) -> Result<Vec<Entry>> {
        let entries = undamaged(journal)?.frames.into_iter().map(|frame| frame.entry);
        Ok(entries.filter(|entry| entry.added + entry.removed > 0).collect())
    }
}
