//! Making the transactions of a journal again, on the store that wrote it or on another.
//!
//! A journal from before blank nodes had [scopes](crate::term::blank) uses the same labels as every other journal of
//! that time. Those labels get a scope here. A store that does this to its own journal appends a *scope mark*, a
//! transaction that only names the scope. Its labels are then the same after the next restart, and fit the
//! transactions that follow the mark.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::change::{Change, Record};
use super::journal::{Contents, Frame};
use super::{Editor, Entry, TermQuad};
use crate::store::{Batch, Pattern, Statement, View};
use crate::term::blank::{self, LabelScope};
use crate::term::{TermId, TermKind, TermRef};
use crate::{Error, ErrorKind, Result};

/// A scope mark is a note about the source of this name.
const MARK: &str = "\0scope";

/// The place of a journal's scope mark, and the scope that it names.
fn scope_mark(journal: &Contents<'_>) -> Option<(usize, LabelScope)> {
    let is_empty = |frame: &Frame<'_>| frame.entry.added + frame.entry.removed == 0;
    journal.frames.iter().enumerate().filter(|(_, frame)| is_empty(frame)).find_map(|(place, frame)| {
        match frame.changes().next()? {
            Ok(Change::Note(source, scope)) if *source == *MARK => Some((place, LabelScope::parse(&scope)?)),
            _ => None,
        }
    })
}

impl Editor {
    /// An empty batch for the stored snapshot that goes with this journal.
    pub(crate) fn stored_batch(&self, journal: &Contents<'_>) -> Result<Batch> {
        Batch::scoped(0, scope_mark(journal).map_or(self.migration_scope, |(_, scope)| scope))
    }

    /// Makes the transactions of this store's own journal, and goes on writing it.
    pub(crate) fn restore(&mut self, journal: &Contents<'_>, time: f64) -> Result<()> {
        let mark = scope_mark(journal);
        let mut replay = Replay::new(mark, self.migration_scope);
        for (place, frame) in journal.frames.iter().enumerate() {
            self.begin();
            replay.frame(self, place, frame)?;
            self.commit("", 0.0)?;
        }
        self.clear_history();
        self.continue_journal(journal.frames.len() as u64);
        let scope = self.migration_scope;
        match &mut self.journal {
            Some(writer) if mark.is_none() && uses_scope(self.store.view(), scope) => {
                let mark = Change::Note(MARK.into(), scope.to_string().into());
                writer.append(&Entry { time, ..Entry::default() }, &[mark])
            }
            _ => Ok(()),
        }
    }

    /// Makes the changes of a frame as they stand, within the open transaction.
    pub fn replay(&mut self, frame: &Frame<'_>) -> Result<()> {
        frame.changes().try_for_each(|change| self.apply(&change?)).map_err(in_journal)
    }
}

/// Whether any blank node of the dictionary has a label in a scope.
fn uses_scope(view: &View, scope: LabelScope) -> bool {
    let ids = (1..view.dictionary().bound() as u32).map(TermId::from_stored);
    ids.filter(|&id| view.dictionary().kind(id) == TermKind::Blank)
        .any(|id| blank::split(view.dictionary().entry(id).1).is_some_and(|(_, own)| own == scope))
}

fn in_journal(error: Error) -> Error {
    if error.kind() == ErrorKind::Limit {
        return error;
    }
    Error::new(ErrorKind::Storage, format!("A transaction of the journal cannot be made: {}", error.message()))
}

/// One run through a journal.
pub struct Replay {
    /// The place of the scope mark, if there is one.
    mark: Option<usize>,
    /// The scope for the labels before the mark.
    scope: LabelScope,
    /// When replaying on another store: for each blank node of the journal that has been matched, its label there.
    counterparts: Option<HashMap<String, String>>,
}

impl Replay {
    fn new(mark: Option<(usize, LabelScope)>, otherwise: LabelScope) -> Self {
        let scope = mark.map_or(otherwise, |(_, scope)| scope);
        Self { mark: mark.map(|(place, _)| place), scope, counterparts: None }
    }

    /// Makes the changes of another store's journal within the open transaction, and returns how many transactions
    /// they were. Without a mark the scope comes from the bytes, so that a second replay makes the same nodes.
    pub fn foreign(editor: &mut Editor, journal: &Contents<'_>, bytes: &[u8]) -> Result<usize> {
        let mut replay = Self::new(scope_mark(journal), LabelScope(xxh3_64(bytes)));
        replay.counterparts = Some(HashMap::default());
        for (place, frame) in journal.frames.iter().enumerate() {
            replay.frame(editor, place, frame)?;
        }
        Ok(journal.frames.len() - usize::from(replay.mark.is_some()))
    }

    fn frame(&mut self, editor: &mut Editor, place: usize, frame: &Frame<'_>) -> Result<()> {
        let scope = match self.mark {
            Some(mark) if place == mark => return Ok(()),
            Some(mark) if place > mark => None,
            _ => Some(self.scope),
        };
        frame.changes().try_for_each(|change| self.change(editor, change?, scope)).map_err(in_journal)
    }

    fn change(&mut self, editor: &mut Editor, change: Change, scope: Option<LabelScope>) -> Result<()> {
        match change {
            Change::Add(record) => editor.apply(&Change::Add(self.relabel(&record, scope)?)),
            Change::Remove(record) => {
                let record = self.relabel(&record, scope)?;
                if let Some(counterparts) = &mut self.counterparts {
                    counterparts.extend(find_counterparts(editor.view(), &record)?);
                }
                editor.apply(&Change::Remove(self.relabel(&record, None)?))
            }
            Change::Source(name, content) => editor.replace_source(&name, content.as_ref(), scope),
            Change::Prefix(..) | Change::Note(..) => editor.apply(&change),
        }
    }

    fn relabel(&self, record: &Record, scope: Option<LabelScope>) -> Result<Record> {
        record.relabelled(&mut |label| {
            let scoped = scope.and_then(|scope| scope.apply(label));
            let counterpart =
                self.counterparts.as_ref().and_then(|known| known.get(scoped.as_deref().unwrap_or(label)));
            counterpart.cloned().or(scoped)
        })
    }
}

/// Matches the blank nodes of a removed statement with this store's, and returns the pairs of labels. Two stores that
/// load one document give its blank nodes labels with the same stems and different scopes. So a node that this store
/// lacks is taken for the node with the same stem in the same statement, source and line.
fn find_counterparts(view: &View, record: &Record) -> Result<Vec<(String, String)>> {
    let (TermQuad { triple, graph }, source, line) = record.read()?;
    let is_foreign = |term: TermRef<'_>| stem(term).is_some() && view.find(term).is_none();
    let terms = triple.into_iter().chain(graph);
    let wanted: Vec<TermRef<'_>> = terms.clone().flat_map(TermRef::atoms).collect();
    let can_match = wanted.iter().copied().any(is_foreign)
        && terms.into_iter().all(|term| view.find(term).is_some() || term.atoms().any(is_foreign));
    let Some(source) = view.sources().find(source).filter(|_| can_match) else { return Ok(Vec::new()) };

    let [subject, predicate, object] = triple.map(|term| view.find(term));
    let own_terms = |statement: Statement| statement.terms().flat_map(|id| view.term(id).atoms()).collect::<Vec<_>>();
    let corresponds = |(wanted, own): (&TermRef<'_>, &TermRef<'_>)| {
        wanted == own || is_foreign(*wanted) && stem(*wanted) == stem(*own)
    };
    let found = view
        .statements(Pattern::new(subject, predicate, object), source.into())
        .filter(|statement| statement.origin.line == line)
        .map(own_terms)
        .find(|own| own.len() == wanted.len() && wanted.iter().zip(own).all(corresponds));
    let pairs = wanted.iter().zip(found.unwrap_or_default()).filter(|(wanted, own)| *wanted != own);
    Ok(pairs.map(|(wanted, own)| (wanted.value().into_owned(), own.value().into_owned())).collect())
}

fn stem(term: TermRef<'_>) -> Option<&str> {
    let TermRef::Blank(label) = term else { return None };
    blank::split(label).map(|(stem, _)| stem)
}
