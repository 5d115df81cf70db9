//! The store itself, and its single edits.

use std::rc::Rc;

use super::state::{Rewritten, State};
use super::{Batch, Origin, Pattern, SourceId, Stamp, Statement, Triple, View};
use crate::compact::memory;
use crate::features::require_full;
use crate::term::blank::LabelScope;
use crate::term::{Dictionary, Prefixes, TermId, TermKind, TermRef};
use crate::{Error, Result};

/// The overlay is merged into the base once it has this many entries and `1 / OVERLAY_SHARE` of the base's rows.
const OVERLAY_FLOOR: usize = 4096;
const OVERLAY_SHARE: usize = 8;

/// An entry in the overlay costs about as much time as this many rows of a rebuild.
const OVERLAY_COST: usize = 24;

/// A set of quads with their sources. Read it through [`Store::view`].
///
/// ```
/// use trefoil::store::{Origin, Pattern, Statement, Store, Triple};
/// use trefoil::term::{TermRef, vocabulary::RDFS_LABEL};
///
/// let mut store = Store::new()?;
/// let rhine = store.intern(TermRef::iri("http://example.org/rhine"))?;
/// let name = store.intern(TermRef::string("Rhine"))?;
/// store.insert(Statement { triple: Triple::new(rhine, RDFS_LABEL, name), origin: Origin::user(None) })?;
/// assert_eq!(store.view().count(Pattern::new(rhine, None, None)), 1);
/// # Ok::<(), trefoil::Error>(())
/// ```
#[derive(Debug)]
pub struct Store {
    pub(super) view: View,
    /// An estimate of the statements removed or rolled back since [`Self::reclaim`] last looked for unused terms.
    pub(super) churn: usize,
    /// Numbers the batches and the fresh blank nodes, so that their labels differ.
    serial: u32,
    /// The size at which the overlay is merged next, if that is later than usual.
    merge_deferred_to: usize,
}

/// The triples, sources and prefixes of a store at one moment, to go back to.
#[derive(Debug, Clone)]
pub struct Checkpoint {
    state: State,
    epoch: Stamp,
}

impl Store {
    /// An empty store.
    pub fn new() -> Result<Self> {
        let terms = Rc::new(Dictionary::new()?);
        let view = View { terms, state: State::default(), epoch: Stamp::fresh(), lookups: Rc::default() };
        Ok(Self { view, churn: 0, serial: 0, merge_deferred_to: 0 })
    }

    /// The store as it is now. Clone it to keep reading across edits.
    #[inline]
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The prefixes, to register more.
    pub fn prefixes_mut(&mut self) -> &mut Prefixes {
        Rc::make_mut(&mut self.view.state.prefixes)
    }

    /// The id of a term, which is added if it is new.
    pub fn intern(&mut self, term: TermRef<'_>) -> Result<TermId> {
        match self.view.find(term) {
            Some(id) => Ok(id),
            None => Rc::make_mut(&mut self.view.terms).intern(term),
        }
    }

    /// A blank node that the store has not seen.
    pub fn fresh_blank(&mut self) -> Result<TermId> {
        let label = format!("tf{}{}", self.next_serial(), LabelScope::random());
        self.intern(TermRef::Blank(&label))
    }

    /// An empty batch for one document, whose blank nodes get labels of their own.
    pub fn batch(&mut self) -> Result<Batch> {
        Batch::scoped(self.next_serial(), LabelScope::random())
    }

    fn next_serial(&mut self) -> u32 {
        self.serial = self.serial.wrapping_add(1);
        self.serial
    }

    /// The number of a source, which is added if it is new.
    pub fn intern_source(&mut self, name: &str) -> SourceId {
        self.view.sources().find(name).unwrap_or_else(|| Rc::make_mut(&mut self.view.state.sources).intern(name))
    }

    /// Adds a statement. Returns false if its source already states that triple in that graph.
    pub fn insert(&mut self, statement: Statement) -> Result<bool> {
        require_full()?;
        self.check(statement)?;
        self.make_room()?;
        Ok(self.view.state.insert(statement))
    }

    /// Removes what one source states of a triple in one graph, and returns that origin.
    pub fn remove(&mut self, triple: Triple, graph: Option<TermId>, source: SourceId) -> Result<Option<Origin>> {
        self.make_room()?;
        let removed = self.view.state.remove(triple, graph, source);
        self.churn += usize::from(removed.is_some());
        Ok(removed)
    }

    /// Removes a source with all that it states, and returns how many quads that was.
    /// A triple that another source states too stays.
    pub fn unload(&mut self, source: SourceId) -> Result<usize> {
        let size = self.view.sources().get(source).map_or(0, |source| source.size);
        if self.suits_overlay(size) {
            let old = self.view.clone();
            self.make_room()?;
            for Statement { triple, origin } in old.statements(Pattern::ANY, source.into()) {
                self.view.state.remove(triple, origin.graph, source);
            }
        } else {
            let others = |statement: Statement| Some(statement).filter(|_| statement.origin.source != source);
            self.view.state.rebuild(Rewritten(self.view.state.clone(), others), self.view.terms.bound())?;
        }
        Rc::make_mut(&mut self.view.state.sources).forget(source);
        self.churn += size;
        Ok(size)
    }

    /// The current state, to [restore](Self::restore) later. It copies no triple.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { state: self.view.state.clone(), epoch: self.view.epoch }
    }

    /// The store as it was at a checkpoint of this epoch, with today's dictionary.
    pub fn view_at(&self, checkpoint: Checkpoint) -> View {
        View { state: checkpoint.state, ..self.view.clone() }
    }

    /// Goes back to a checkpoint. That is refused if [`Self::reclaim`] has numbered the terms anew.
    pub fn restore(&mut self, checkpoint: Checkpoint) -> Result<()> {
        if checkpoint.epoch != self.view.epoch {
            return Err(Error::usage("The checkpoint is older than the store's term numbers"));
        }
        self.churn += self.view.quad_count().abs_diff(checkpoint.state.quads).max(1);
        self.view.state = checkpoint.state;
        Ok(())
    }

    /// Whether a change of this many statements is quicker through the overlay than by a rebuild.
    pub(super) fn suits_overlay(&self, statements: usize) -> bool {
        statements <= self.view.len() / OVERLAY_COST
    }

    /// Merges an overlay that has grown by a share of the base, so the cost per edit stays constant.
    pub(super) fn make_room(&mut self) -> Result<()> {
        let state = &mut self.view.state;
        let (len, usual) = (state.overlay.len(), OVERLAY_FLOOR.max(state.base.len() / OVERLAY_SHARE));
        if len >= usual.max(self.merge_deferred_to) {
            // A store that is too large to rebuild can still be edited.
            let merged = state.absorb_overlay(self.view.terms.bound()).is_ok();
            self.merge_deferred_to = if merged { 0 } else { len * 2 };
        }
        if len % 256 == 255 { memory::ensure_headroom() } else { Ok(()) }
    }

    fn check(&self, Statement { triple, origin }: Statement) -> Result<()> {
        let terms = self.view.dictionary();
        let greatest = triple.subject.max(triple.predicate).max(triple.object).max(origin.graph.unwrap_or(TermId::MIN));
        if greatest.index() >= terms.bound() || self.view.sources().get(origin.source).is_none() {
            return Err(Error::usage("The statement has a term or a source that this store lacks"));
        }
        let refuse = |id, role| Err(Error::usage(format!("{} cannot be {role}", terms.term(id))));
        match origin.graph {
            _ if terms.is_triple(triple.subject) => refuse(triple.subject, "a subject, as it is a triple term"),
            _ if terms.kind(triple.subject).is_literal() => refuse(triple.subject, "a subject, as it is a literal"),
            _ if terms.kind(triple.predicate) != TermKind::Iri => {
                refuse(triple.predicate, "a predicate, as it is no IRI")
            }
            Some(graph) if terms.is_triple(graph) => refuse(graph, "a graph's name, as it is a triple term"),
            Some(graph) if terms.kind(graph).is_literal() => refuse(graph, "a graph's name, as it is a literal"),
            _ => Ok(()),
        }
    }
}
