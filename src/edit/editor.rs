//! The changes that can be made. Each needs an open transaction.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::change::{Change, Record};
use super::history::Stack;
use super::quad::check_term;
use super::transaction::Savepoint;
use super::{TermQuad, commit};
use crate::compact::memory;
use crate::store::{Batch, BlankLabels, Merged, Origin, Quad, SourceId, Statement, Store, Triple, View};
use crate::term::blank::LabelScope;
use crate::term::{TermId, TermRef};
use crate::{Error, Result, snapshot};

/// Owns a store and makes every change to it.
///
/// ```
/// use trefoil::edit::{Editor, TermQuad};
/// use trefoil::term::TermRef;
///
/// let (mut editor, iri) = (Editor::new()?, TermRef::iri("http://example.org/a"));
/// editor.begin();
/// editor.add(TermQuad { triple: [iri, iri, TermRef::string("x")], graph: None })?;
/// editor.commit("Name it", 0.0)?;
/// editor.undo(0.0)?;
/// assert!(editor.view().is_empty());
/// # Ok::<(), trefoil::Error>(())
/// ```
#[derive(Debug)]
pub struct Editor {
    pub(super) store: Store,
    pub(super) generation: u64,
    /// The open transactions, from the outermost in.
    pub(super) open: Vec<Savepoint>,
    /// The inverses of the changes that the open transactions have made.
    pub(super) inverse: Vec<Change>,
    /// The changes that the open transactions have made. They are kept only if there is a journal.
    pub(super) forward: Vec<Change>,
    /// How many statements the open transactions have added and removed.
    pub(super) tally: (usize, usize),
    pub(super) undo: Stack,
    pub(super) redo: Stack,
    pub(super) journal: Option<super::journal::Writer>,
    pub(super) notes: Rc<BTreeMap<Box<str>, Box<str>>>,
    /// The scope given to blank nodes in a stored snapshot and journal that were written before labels had scopes.
    pub(super) migration_scope: LabelScope,
}

impl From<Store> for Editor {
    fn from(store: Store) -> Self {
        Self {
            store,
            generation: 0,
            open: Vec::new(),
            inverse: Vec::new(),
            forward: Vec::new(),
            tally: (0, 0),
            undo: Stack::default(),
            redo: Stack::default(),
            journal: None,
            notes: Rc::default(),
            migration_scope: LabelScope::random(),
        }
    }
}

impl Editor {
    /// An editor of an empty store.
    pub fn new() -> Result<Self> {
        Store::new().map(Self::from)
    }

    /// The store as it is now, with the changes of open transactions.
    #[inline]
    pub fn view(&self) -> &View {
        self.store.view()
    }

    /// Goes up with every change.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// An empty batch for a reader to fill.
    pub fn batch(&mut self) -> Result<Batch> {
        self.store.batch()
    }

    /// What the caller has noted about a source.
    pub fn note(&self, source: &str) -> Option<&str> {
        self.notes.get(source).map(|note| &**note)
    }

    /// Notes something about a source, such as how to load it again. The note lasts as long as the source does.
    pub fn set_note(&mut self, source: &str, note: &str) -> Result<()> {
        let old = self.note(source).unwrap_or_default();
        if old == note {
            return Ok(());
        }
        self.record(Change::Note(source.into(), note.into()), Some(Change::Note(source.into(), old.into())))?;
        let notes = Rc::make_mut(&mut self.notes);
        if note.is_empty() {
            notes.remove(source);
        } else {
            notes.insert(source.into(), note.into());
        }
        Ok(())
    }

    /// Defines a prefix for the caller. Undo leaves it.
    pub fn register_prefix(&mut self, name: &str, namespace: &str) -> Result<()> {
        let is_new = self.view().prefixes().declared().all(|entry| entry != (name, namespace));
        self.store.prefixes_mut().register(name, namespace)?;
        if is_new { self.record(Change::Prefix(name.into(), namespace.into()), None) } else { Ok(()) }
    }

    /// Adds a quad as an edit, and tells whether that changed anything.
    pub fn add(&mut self, quad: TermQuad<'_>) -> Result<bool> {
        self.insert(quad, crate::store::Sources::USER, 0)
    }

    /// Removes a quad as one source states it, or as all do. Tells whether that changed anything.
    pub fn remove(&mut self, Quad { triple, graph }: Quad, source: Option<SourceId>) -> Result<bool> {
        let origins = self
            .view()
            .origins(triple)
            .filter(|origin| origin.graph == graph && source.is_none_or(|source| source == origin.source));
        let origins: Vec<Origin> = origins.collect();
        for &origin in &origins {
            let record = Record::new(self.view(), Statement { triple, origin })?;
            self.record(Change::Remove(record.clone()), Some(Change::Add(record)))?;
            self.store.remove(triple, graph, origin.source)?;
            self.count(0, 1);
        }
        Ok(!origins.is_empty())
    }

    /// Like [`Self::remove`], for a quad whose terms the store may lack.
    pub fn delete(&mut self, quad: TermQuad<'_>) -> Result<bool> {
        commit::find(self.view(), quad).map_or(Ok(false), |quad| self.remove(quad, None))
    }

    /// Adds a document. See [`Store::merge`].
    pub fn load(&mut self, batch: Batch, source: Option<&str>, graph: Option<TermRef<'_>>) -> Result<Merged> {
        graph.map_or(Ok(()), check_term)?;
        let all = self.store.source_names(&batch, source);
        let mut names: Vec<&str> = all.iter().map(String::as_str).collect();
        names.sort_unstable();
        names.dedup();
        for name in &names {
            self.record_old_content(name)?;
        }
        let merged = self.store.merge(batch, source, graph, BlankLabels::Fresh)?;
        self.count(merged.statements, 0);
        if self.journal.is_some() {
            names.iter().try_for_each(|name| self.record(self.content_of(name)?, None))?;
        }
        Ok(merged)
    }

    /// Removes a source, and returns how many quads it stated.
    pub fn unload(&mut self, name: &str) -> Result<usize> {
        let Some(source) = self.view().sources().iter().find(|source| *source.name == *name) else { return Ok(0) };
        let size = source.size;
        self.apply(&Change::Source(name.into(), None)).map(|()| size)
    }

    /// Puts a snapshot of a whole store into this empty one, with its blank nodes as they were. This cannot be undone.
    pub fn adopt(&mut self, batch: Batch) -> Result<()> {
        self.store.adopt(batch)
    }

    pub(super) fn apply(&mut self, change: &Change) -> Result<()> {
        match change {
            Change::Add(record) => {
                record.read().and_then(|(quad, source, line)| self.insert(quad, source, line)).map(drop)
            }
            Change::Remove(record) => {
                let (quad, source, _) = record.read()?;
                // On another store the quad may come from other sources than it did where it was removed.
                let Some(quad) = commit::find(self.view(), quad) else { return Ok(()) };
                let is_stated = |source: &SourceId| {
                    self.view()
                        .origins(quad.triple)
                        .any(|origin| origin.graph == quad.graph && origin.source == *source)
                };
                self.remove(quad, self.view().sources().find(source).filter(is_stated)).map(drop)
            }
            Change::Source(name, content) => self.replace_source(name, content.as_ref(), None),
            Change::Prefix(name, namespace) => self.register_prefix(name, namespace),
            Change::Note(source, note) => self.set_note(source, note),
        }
    }

    /// Makes a source hold just what a snapshot holds, or takes it away. Portable labels get the scope, if one is given.
    pub(super) fn replace_source(
        &mut self,
        name: &str,
        content: Option<&Rc<Vec<u8>>>,
        scope: Option<LabelScope>,
    ) -> Result<()> {
        let batch = content.map(|content| snapshot::read_in_scope(content, scope)).transpose()?;
        self.record_old_content(name)?;
        if let Some(source) = self.view().sources().find(name) {
            self.store.unload(source)?;
        }
        let mut added = 0;
        if let Some(batch) = batch {
            added = self.store.merge(batch, Some(name), None, BlankLabels::Shared)?.statements;
        }
        self.count(added, 0);
        let is_relabelled = scope.is_some() && self.journal.is_some();
        let change = if is_relabelled { self.content_of(name)? } else { Change::Source(name.into(), content.cloned()) };
        self.record(change, None)
    }

    fn insert(&mut self, quad: TermQuad<'_>, source: &str, line: u32) -> Result<bool> {
        let mut id = |term| -> Result<TermId> {
            self.view().find(term).map_or_else(|| check_term(term).and_then(|()| self.store.intern(term)), Ok)
        };
        let (triple, graph) = (
            Triple::new(id(quad.triple[0])?, id(quad.triple[1])?, id(quad.triple[2])?),
            quad.graph.map(id).transpose()?,
        );
        let statement = Statement { triple, origin: Origin { graph, source: self.store.intern_source(source), line } };
        self.require_transaction()?;
        if !self.store.insert(statement)? {
            return Ok(false);
        }
        let record = Record::new(self.view(), statement)?;
        self.count(1, 0);
        self.record(Change::Add(record.clone()), Some(Change::Remove(record))).map(|()| true)
    }

    /// Records how to put a source back as it is now. That takes a copy of the source, if it exists.
    fn record_old_content(&mut self, name: &str) -> Result<()> {
        self.set_note(name, "")?;
        self.require_transaction()?;
        let (sources, inverse) = (self.view().sources(), self.content_of(name)?);
        self.count(0, sources.find(name).and_then(|source| sources.get(source)).map_or(0, |source| source.size));
        memory::push(&mut self.inverse, inverse)
    }

    fn content_of(&self, name: &str) -> Result<Change> {
        let content =
            self.view().sources().find(name).map(|source| snapshot::write_verbatim(self.view(), Some(source)));
        Ok(Change::Source(name.into(), content.transpose()?.map(Rc::new)))
    }

    fn record(&mut self, change: Change, inverse: Option<Change>) -> Result<()> {
        self.require_transaction()?;
        if self.inverse.len() % 1024 == 1023 {
            memory::ensure_headroom()?;
        }
        inverse.map_or(Ok(()), |inverse| memory::push(&mut self.inverse, inverse))?;
        if self.journal.is_some() { memory::push(&mut self.forward, change) } else { Ok(()) }
    }

    fn count(&mut self, added: usize, removed: usize) {
        self.tally = (self.tally.0 + added, self.tally.1 + removed);
        self.generation += 1;
    }

    fn require_transaction(&self) -> Result<()> {
        if self.open.is_empty() { Err(Error::usage("A change needs an open transaction")) } else { Ok(()) }
    }
}
