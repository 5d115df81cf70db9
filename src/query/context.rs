//! All that one query reads: the store, its dataset and entailment, and the terms that it computes.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use oxsdatatypes::DateTime;

use super::Guard;
use super::active_graph::ActiveGraph;
use super::batch::BATCH_ROWS;
use super::term_order::order_of_keys;
use crate::compact::CollectVec;
use crate::compact::chunked::CHUNK;
use crate::features::IS_FULL;
use crate::schema::entailment::{Entailment, Graphs};
use crate::schema::{IndexKey, Model, ValueOrder};
use crate::store::{ColumnIndex, GraphScope, View};
use crate::term::blank::LabelScope;
use crate::term::{Decoded, DecodedTerms, Dictionary, Qualifier, Term, TermId, TermRef, ValueKind};
use crate::{ErrorKind, Result};

/// The graphs that a query sees.
#[derive(Debug, Clone)]
pub struct Dataset {
    /// What a pattern outside `GRAPH` reads.
    pub default: Graphs,
    /// What `GRAPH` may name, or `None` for every named graph.
    pub named: Option<Vec<TermId>>,
}

/// The settings of a query.
pub struct Settings {
    /// What holds beyond the stated triples.
    pub entailment: Entailment,
    /// The default graph is the union of all graphs.
    pub union_default_graph: bool,
    /// Without this, patterns run in the order in which they were written, with no index that is built on first use.
    pub optimize: bool,
    /// What relative IRIs are resolved against.
    pub base: Option<String>,
    /// What can stop the query.
    pub guard: Guard,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            entailment: Entailment::None,
            union_default_graph: false,
            optimize: true,
            base: None,
            guard: Guard::default(),
        }
    }
}

/// What one query reads, and the terms that it computes.
pub struct Context {
    /// The store as it was when the query was made.
    pub model: Model,
    /// The query's settings.
    pub settings: Settings,
    /// Its graphs. A front end may change them before the query runs.
    pub dataset: Dataset,
    /// The terms that the store lacks.
    locals: RefCell<Dictionary>,
    decoded_locals: RefCell<DecodedTerms>,
    /// By name.
    active_graphs: RefCell<HashMap<Option<TermId>, Rc<ActiveGraph>>>,
    batch_rows: Cell<usize>,
    now: Cell<Option<DateTime>>,
    /// The scope of the blank nodes that the query has made, and their number.
    blanks: Cell<Option<(LabelScope, u64)>>,
    /// The counter behind the random numbers, or 0 before the first.
    random: Cell<u64>,
}

impl Context {
    /// The context for a query on a model.
    pub fn new(model: Model, settings: Settings) -> Self {
        let default = Graphs::Scope(if settings.union_default_graph { GraphScope::Any } else { GraphScope::Default });
        let (dataset, batch_rows) = (Dataset { default, named: None }, Cell::new(BATCH_ROWS));
        let (locals, decoded_locals, active_graphs, now, blanks, random) = Default::default();
        Self { model, settings, dataset, locals, decoded_locals, active_graphs, batch_rows, now, blanks, random }
    }

    /// The triples.
    #[inline]
    pub fn view(&self) -> &View {
        self.model.view()
    }

    /// Counts a step of work, and fails if the query is to stop.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn tick(&self) -> Result<()> {
        self.settings.guard.tick()
    }

    /// Counts the work on some rows of a batch, each of which takes a fraction of a step.
    #[inline(always)]
    pub(super) fn spend_on_rows(&self, rows: usize) -> Result<()> {
        self.settings.guard.spend((rows / 8) as u32 + 1)
    }

    /// The id of a term that the store has or the query has computed.
    pub(super) fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        let local = || self.locals.borrow().find(term).map(|id| TermId::from_stored(id.get() | TermId::FIRST_LOCAL));
        self.view().find(term).or_else(local)
    }

    /// The one id that a term has in this query, whether or not the store knows it.
    pub fn id(&self, term: TermRef<'_>) -> Result<TermId> {
        if let Some(id) = self.view().find(term) {
            return Ok(id);
        }
        self.locals.borrow_mut().intern(term).map(|id| TermId::from_stored(id.get() | TermId::FIRST_LOCAL))
    }

    /// Like [`Self::id`] for some literals with one datatype or language, and faster.
    pub(super) fn literal_ids(&self, qualifier: Qualifier<'_>, texts: &[&str]) -> Result<Vec<Option<TermId>>> {
        let (mut ids, mut locals) = (self.view().dictionary().find_all(qualifier, texts), self.locals.borrow_mut());
        let qualifier = locals.intern_qualifier(qualifier)?;
        let missing = texts.iter().zip(&ids).filter(|(_, id)| id.is_none());
        let (entries, mut numbers): (Vec<_>, _) =
            (missing.map(|(&text, _)| (qualifier, text)).collect_vec(), Vec::new());
        locals.intern_entries(&entries, &mut numbers)?;
        for (id, number) in ids.iter_mut().filter(|id| id.is_none()).zip(numbers) {
            *id = TermId::new(number.get() | TermId::FIRST_LOCAL);
        }
        Ok(ids)
    }

    /// The term of an id, if the store has it.
    #[inline]
    pub fn stored(&self, id: TermId) -> Option<TermRef<'_>> {
        (id.get() < TermId::FIRST_LOCAL).then(|| self.view().term(id))
    }

    /// Calls a function with the term of an id, whether the store has it or the query has computed it.
    pub fn with_term<T>(&self, id: TermId, then: impl FnOnce(TermRef<'_>) -> T) -> T {
        let locals = self.locals.borrow();
        then(self.stored(id).unwrap_or_else(|| locals.term(local_number(id))))
    }

    /// The term of any id.
    pub fn term(&self, id: TermId) -> Term {
        self.with_term(id, |term| term.to_term())
    }

    /// A blank node that no store and no other query has.
    pub fn fresh_blank(&self) -> Term {
        let (scope, made) = self.blanks.get().unwrap_or_else(|| (LabelScope::random(), 0));
        self.blanks.set(Some((scope, made + 1)));
        Term::blank(&format!("tf{made}{scope}"))
    }

    /// Pseudorandom bits. The platform gives only the seed, because asking it for each row is slow.
    pub(super) fn random_bits(&self) -> u64 {
        let counter = if self.random.get() == 0 { crate::platform::random() } else { self.random.get() };
        self.random.set(counter.wrapping_add(1));
        xxhash_rust::xxh3::xxh3_64(&counter.to_le_bytes())
    }

    /// The value of `NOW()`, which is the same for the whole query.
    pub(super) fn now(&self) -> DateTime {
        let now = self.now.get().unwrap_or_else(DateTime::now);
        self.now.set(Some(now));
        now
    }

    /// The graphs that `GRAPH` may name.
    pub(super) fn named_graphs(&self) -> Vec<TermId> {
        self.dataset.named.clone().unwrap_or_else(|| self.view().named_graphs().collect_vec())
    }

    pub(super) fn has_graph(&self, name: TermId) -> bool {
        self.dataset
            .named
            .as_ref()
            .map_or_else(|| self.view().graph_size(Some(name)) > 0, |named| named.contains(&name))
    }

    /// A named graph, or the default graph.
    pub(super) fn active_graph(&self, name: Option<TermId>) -> Rc<ActiveGraph> {
        let mut active_graphs = self.active_graphs.borrow_mut();
        if active_graphs.len() > 256 {
            active_graphs.clear();
        }
        Rc::clone(active_graphs.entry(name).or_insert_with(|| {
            let graphs =
                name.map_or_else(|| self.dataset.default.clone(), |name| Graphs::Scope(GraphScope::Named(name)));
            Rc::new(ActiveGraph::new(self.view(), graphs, self.settings.entailment))
        }))
    }

    /// Whether just the stated triples of a predicate hold, in every graph.
    pub(super) fn is_as_stated(&self, predicate: TermId) -> bool {
        self.settings.entailment == Entailment::None
            || !self.view().has_named_graphs() && self.active_graph(None).is_as_stated(Some(predicate))
    }

    /// The most rows to ask an operator for.
    #[inline]
    pub(super) fn batch_rows(&self) -> usize {
        self.batch_rows.get()
    }

    pub(super) fn limit_batch_rows(&self, rows: usize) {
        self.batch_rows.set(rows.min(self.batch_rows.get()));
    }

    /// Whether patterns are reordered. In the small module they always are.
    #[inline(always)]
    pub(super) fn optimizes(&self) -> bool {
        !IS_FULL || self.settings.optimize
    }

    /// Whether the query may use what is built on first use. On pages it may not: a column index would fetch all of
    /// a predicate, and a term that was read before its page had come would be remembered wrongly.
    #[inline(always)]
    pub(super) fn uses_indexes(&self) -> bool {
        IS_FULL && self.settings.optimize && !self.view().is_paged()
    }

    /// A column index, or `None` if there is no room for it.
    pub(super) fn column_index(&self, key: &IndexKey) -> Result<Option<Rc<ColumnIndex>>> {
        unless_out_of_memory(self.model.query_indexes().column(self.view(), key, &|| self.spend_on_rows(CHUNK)))
    }

    /// The objects of a predicate in the order of their values, or `None` if there is no room for them.
    pub(super) fn value_order(&self, predicate: TermId) -> Result<Option<Rc<ValueOrder>>> {
        let (tick, sort) = (|| self.spend_on_rows(CHUNK), |index: &_, earlier: &_| order_of_keys(index, earlier, self));
        unless_out_of_memory(self.model.query_indexes().order(self.view(), predicate, &tick, &sort))
    }

    /// The values of some terms. Each term of the store is read from its text only once, for all queries.
    pub(super) fn decode(&self, ids: &[Option<TermId>]) -> Result<Vec<Decoded>> {
        self.map_decoded(ids, |decoded| decoded)
    }

    /// A function of each of those values.
    #[inline(always)]
    pub(super) fn map_decoded<T>(&self, ids: &[Option<TermId>], map: impl Fn(Decoded) -> T) -> Result<Vec<T>> {
        let (mut stored, mut failure) = (self.model.query_indexes().decoded.borrow_mut(), Ok(()));
        let value = |&id: &Option<TermId>| {
            let known = stored.known(TermId::number_of(id));
            map(if known.kind == ValueKind::None { self.decode_unknown(id, &mut stored, &mut failure) } else { known })
        };
        let values = ids.iter().map(value).collect_vec();
        failure.map(|()| values)
    }

    /// The value of a computed term, or of a stored one that has not been read yet.
    #[inline(never)]
    fn decode_unknown(&self, id: Option<TermId>, stored: &mut DecodedTerms, failure: &mut Result<()>) -> Decoded {
        let decoded = match id {
            None => Ok(Decoded::default()),
            Some(id) if !self.uses_indexes() => Ok(self.with_term(id, Decoded::of)),
            Some(id) if id.get() < TermId::FIRST_LOCAL => stored.get(self.view().dictionary(), id),
            Some(id) => self.decoded_locals.borrow_mut().get(&self.locals.borrow(), local_number(id)),
        };
        decoded.unwrap_or_else(|error| {
            *failure = Err(error);
            Decoded::default()
        })
    }

    /// For each term, a number in the place of an id that it shares with the terms of its datatype, language or namespace.
    pub(super) fn qualifier_numbers(&self, ids: &[Option<TermId>]) -> Vec<Option<TermId>> {
        let (dictionary, locals) = (self.view().dictionary(), self.locals.borrow());
        let number = |id: TermId| match id.get() < TermId::FIRST_LOCAL {
            true => dictionary.qualifier_of(id).index() as u32,
            false => locals.qualifier_of(local_number(id)).index() as u32 | TermId::FIRST_LOCAL,
        };
        ids.iter().map(|id| TermId::new(number((*id)?))).collect_vec()
    }

    /// The terms that the store lacks, by their ids without [`TermId::FIRST_LOCAL`].
    pub(super) fn local_terms(&self) -> Ref<'_, Dictionary> {
        self.locals.borrow()
    }
}

/// The number of a computed term among the query's own.
#[inline]
pub(super) fn local_number(id: TermId) -> TermId {
    TermId::from_stored(id.get() & !TermId::FIRST_LOCAL)
}

/// A query can do without an index.
fn unless_out_of_memory<T>(built: Result<T>) -> Result<Option<T>> {
    match built {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        _ => built.map(Some),
    }
}
