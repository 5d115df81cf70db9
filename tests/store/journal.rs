//! What a restart makes of a snapshot and a journal that is whole, cut off or damaged.

use proptest::prelude::*;
use trefoil::{Database, ErrorKind, Recovery, Result};

use crate::edits::{edits, insert, names, state};

fn restart(snapshot: &[u8], journal: &[u8], recover: bool) -> Result<(Database, Recovery)> {
    let mut database = Database::new()?;
    let mut loader = database.start_restore(journal)?;
    loader.push(snapshot)?;
    database.restore_snapshot(loader)?;
    let recovery = database.restore_journal(journal, recover)?;
    Ok((database, recovery))
}

/// An empty snapshot, and a journal of three transactions that add one triple each.
struct Stored {
    snapshot: Vec<u8>,
    journal: Vec<u8>,
    /// Where the journal's header and each transaction end.
    ends: Vec<usize>,
}

fn three_transactions() -> Result<Stored> {
    let mut database = Database::new()?;
    let (snapshot, mut journal) = database.compact()?;
    let mut ends = vec![journal.len()];
    for object in ["x", "y", "z"] {
        insert(&mut database, ["a", "p", object])?;
        journal.extend(database.take_journal_bytes());
        ends.push(journal.len());
    }
    Ok(Stored { snapshot, journal, ends })
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn a_restart_gives_the_state_after_all_edits_and_undos(before in edits(), after in edits(), undos in 0..4) {
        let mut database = Database::new()?;
        before.iter().try_for_each(|edit| edit.apply(&mut database))?;
        let (snapshot, mut journal) = database.compact()?;
        after.iter().try_for_each(|edit| edit.apply(&mut database))?;
        (0..undos).try_for_each(|_| database.undo().map(drop))?;
        journal.extend(database.take_journal_bytes());
        prop_assert_eq!(state(&restart(&snapshot, &journal, false)?.0), state(&database));
    }
}

#[test]
fn a_journal_that_is_cut_anywhere_keeps_its_whole_transactions() -> Result<()> {
    let Stored { snapshot, journal, ends } = three_transactions()?;
    for len in ends[0]..=journal.len() {
        let (database, recovery) = restart(&snapshot, &journal[..len], false)?;
        let whole = ends.iter().rposition(|&end| end <= len).unwrap();
        assert_eq!((database.len(), recovery.whole, recovery.damage), (whole, ends[whole], None), "{len}");
    }
    Ok(())
}

#[test]
fn damage_before_the_last_transaction_is_an_error_unless_recovery_is_asked_for() -> Result<()> {
    let Stored { snapshot, journal, ends } = three_transactions()?;
    for offset in ends[1]..ends[2] {
        let mut damaged = journal.clone();
        damaged[offset] ^= 1;
        let error = restart(&snapshot, &damaged, false).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Storage);
        assert!(error.message().contains(&format!("at byte {}", ends[1])), "{error}");

        let (database, recovery) = restart(&snapshot, &damaged, true)?;
        assert_eq!(names(&database), ["a p x"]);
        assert_eq!((recovery.whole, recovery.damage.as_deref()), (ends[1], Some(error.message())));
    }
    Ok(())
}

#[test]
fn a_restarted_database_goes_on_writing_its_journal() -> Result<()> {
    let Stored { snapshot, mut journal, .. } = three_transactions()?;
    let (mut database, _) = restart(&snapshot, &journal, false)?;
    insert(&mut database, ["b", "p", "x"])?;
    journal.extend(database.take_journal_bytes());
    assert_eq!(names(&restart(&snapshot, &journal, false)?.0), ["a p x", "a p y", "a p z", "b p x"]);
    Ok(())
}

#[test]
fn replaying_the_journal_of_another_database_is_one_step_of_the_history() -> Result<()> {
    let mut database = Database::new()?;
    insert(&mut database, ["b", "p", "x"])?;
    assert_eq!(database.replay(&three_transactions()?.journal)?, 3);
    assert_eq!(database.len(), 4);
    database.undo()?;
    assert_eq!(names(&database), ["b p x"]);
    Ok(())
}
