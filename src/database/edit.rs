//! Edits, transactions and undo.

use super::{Database, QuadFilter, Selection};
use crate::Result;
use crate::edit::{Commit, Entry, TermQuad};
use crate::platform::unix_ms;
use crate::store::{Pattern, Quad, Scope, Statement};
use crate::term::Term;

/// The terms that [`Database::replace`] puts in. What is left out stays as it is.
#[derive(Debug, Clone, Default)]
pub struct Replacement {
    /// The new subject.
    pub subject: Option<Term>,
    /// The new predicate.
    pub predicate: Option<Term>,
    /// The new object.
    pub object: Option<Term>,
}

fn quad<'a>(triple: [&'a Term; 3], graph: Option<&'a Term>) -> TermQuad<'a> {
    TermQuad { triple: triple.map(Term::as_ref), graph: graph.map(Term::as_ref) }
}

impl Selection {
    fn quad_ids(&self) -> impl Iterator<Item = Quad> + '_ {
        let mut matches = self.filter.matches(&self.view);
        std::iter::from_fn(move || matches.next_quad(&self.view))
    }
}

impl Database {
    /// Does some work as one transaction: an error takes all of it back, and so does one undo. Transactions nest.
    ///
    /// ```
    /// use trefoil::{Database, Term};
    ///
    /// let (rhine, name) = (Term::iri("urn:rhine"), Term::iri("urn:name"));
    /// let mut database = Database::new()?;
    /// database.transaction("Name the river", |database| {
    ///     database.insert([&rhine, &name, &Term::tagged("Rhine", "en")], None)?;
    ///     database.insert([&rhine, &name, &Term::tagged("Rhein", "de")], None)
    /// })?;
    /// assert_eq!(database.len(), 2);
    ///
    /// database.undo()?;
    /// assert!(database.is_empty());
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn transaction<T>(&mut self, description: &str, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.begin();
        let outcome = work(self).and_then(|result| self.commit(description).map(|_| result));
        if outcome.is_err() {
            self.rollback()?;
        }
        outcome
    }

    /// Opens a transaction, for a caller whose work does not fit in the closure of [`Self::transaction`].
    pub fn begin(&mut self) {
        self.owner.begin();
    }

    /// Ends the innermost transaction. Returns what has changed, if it was the outermost and anything has.
    /// After a failure the transaction is still open.
    pub fn commit(&mut self, description: &str) -> Result<Option<Commit>> {
        self.owner.commit(description, unix_ms())
    }

    /// Takes back the innermost transaction.
    pub fn rollback(&mut self) -> Result<()> {
        self.owner.rollback()
    }

    /// A number that goes up with every change.
    pub fn generation(&self) -> u64 {
        self.owner.generation()
    }

    /// Adds a triple to a named graph or the default graph, and tells whether that changed anything.
    pub fn insert(&mut self, triple: [&Term; 3], graph: Option<&Term>) -> Result<bool> {
        self.transaction("", |this| this.owner.add(quad(triple, graph)))
    }

    /// Removes a triple from a graph, whichever sources state it, and tells whether it was there.
    pub fn remove(&mut self, triple: [&Term; 3], graph: Option<&Term>) -> Result<bool> {
        self.transaction("", |this| this.owner.delete(quad(triple, graph)))
    }

    /// Removes the quads that match, and returns their number. If the filter names a source, what other
    /// sources state stays.
    pub fn remove_matching(&mut self, filter: &QuadFilter) -> Result<usize> {
        let selection = self.matching(filter)?;
        self.transaction("", |this| this.remove_selection(&selection))
    }

    /// Gives the quads that match another subject, predicate or object, and returns their number.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, QuadFilter, Replacement, Term};
    ///
    /// let mut database = Database::new()?;
    /// database.load(&b"<urn:rhine> <urn:nmae> 'Rhine', 'Rhein' ."[..], LoadOptions::default())?;
    /// let misspelt = QuadFilter { predicate: Some(Term::iri("urn:nmae")), ..Default::default() };
    /// let mended = Replacement { predicate: Some(Term::iri("urn:name")), ..Default::default() };
    /// assert_eq!(database.replace(&misspelt, &mended)?, 2);
    /// assert_eq!((database.matching(&misspelt)?.count(), database.len()), (0, 2));
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn replace(&mut self, filter: &QuadFilter, new: &Replacement) -> Result<usize> {
        let selection = self.matching(filter)?;
        let old = |id| selection.view.term(id);
        self.transaction("", |this| {
            // All the old quads go before any new one comes, so that none is changed twice.
            let count = this.remove_selection(&selection)?;
            for Quad { triple, graph } in selection.quad_ids() {
                let fields =
                    [(&new.subject, triple.subject), (&new.predicate, triple.predicate), (&new.object, triple.object)];
                let triple = fields.map(|(new, id)| new.as_ref().map_or_else(|| old(id), Term::as_ref));
                this.owner.add(TermQuad { triple, graph: graph.map(old) })?;
            }
            Ok(count)
        })
    }

    fn remove_selection(&mut self, selection: &Selection) -> Result<usize> {
        let source = selection.filter.scope.source;
        selection.quad_ids().map(|quad| self.owner.remove(quad, source).map(usize::from)).sum()
    }

    /// Removes every quad in which a resource is the subject, predicate or object, and returns their number.
    pub fn delete_resource(&mut self, resource: &Term) -> Result<usize> {
        let Some(id) = self.id(resource) else { return Ok(0) };
        let before = self.view().clone();
        self.transaction("", |this| {
            let mut removed = 0;
            for pattern in [Pattern::new(id, None, None), Pattern::new(None, id, None), Pattern::new(None, None, id)] {
                for Statement { triple, origin } in before.statements(pattern, Scope::ALL) {
                    removed += usize::from(this.owner.remove(Quad { triple, graph: origin.graph }, None)?);
                }
            }
            Ok(removed)
        })
    }

    /// Defines a prefix. No document overrides it, and undo leaves it.
    pub fn register_prefix(&mut self, name: &str, namespace: &str) -> Result<()> {
        self.transaction("", |this| this.owner.register_prefix(name, namespace))
    }

    /// What the caller has noted about a source, such as how to load it again.
    pub fn note(&self, source: &str) -> Option<&str> {
        self.owner.note(source)
    }

    /// Notes something about a source. The note lasts as long as the source does.
    pub fn set_note(&mut self, source: &str, note: &str) -> Result<()> {
        self.transaction("", |this| this.owner.set_note(source, note))
    }

    /// Takes back the latest transaction, if the history still holds it.
    pub fn undo(&mut self) -> Result<Option<Commit>> {
        self.owner.undo(unix_ms())
    }

    /// Makes the latest undone transaction again.
    pub fn redo(&mut self) -> Result<Option<Commit>> {
        self.owner.redo(unix_ms())
    }

    /// What can be undone and what can be redone, the next first.
    pub fn history(&self) -> [impl Iterator<Item = &Entry>; 2] {
        self.owner.history()
    }

    /// Forgets all that could be undone or redone, and frees its memory.
    pub fn clear_history(&mut self) {
        self.owner.clear_history();
    }
}
