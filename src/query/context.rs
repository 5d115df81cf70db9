//! All that one query reads: the store, its dataset and entailment, and the terms that it computes.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use oxsdatatypes::DateTime;

use super::Guard;
use crate::Result;
use crate::schema::Model;
use crate::schema::entailment::{Entailed, Entailment, Graphs};
use crate::store::{GraphScope, View};
use crate::term::blank::LabelScope;
use crate::term::{Dictionary, Term, TermId, TermRef};

/// The graphs that a query sees.
#[derive(Debug, Clone)]
pub struct Dataset {
    /// What a pattern outside `GRAPH` reads.
    pub default: Graphs,
    /// What `GRAPH` may name, or `None` for every named graph.
    pub named: Option<Vec<TermId>>,
}

/// The choices that hold for a whole query.
pub struct Settings {
    /// What holds beyond the stated triples.
    pub entailment: Entailment,
    /// The default graph is the union of all graphs.
    pub union_default_graph: bool,
    /// Without this, patterns run as they were written.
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

/// Some graphs under the query's entailment.
pub(super) struct Reading {
    pub graphs: Graphs,
    pub entailed: Option<Box<dyn Entailed>>,
    pub is_everything: bool,
}

/// The surroundings of one query.
pub struct Context {
    /// The store as it was when the query was made.
    pub model: Model,
    /// The query's choices.
    pub settings: Settings,
    /// Its graphs. A front end may change them before the query runs.
    pub dataset: Dataset,
    /// The terms that the store lacks.
    locals: RefCell<Dictionary>,
    readings: RefCell<HashMap<Option<TermId>, Rc<Reading>>>,
    now: Cell<Option<DateTime>>,
    /// The scope of the blank nodes that the query has made, and their number.
    blanks: Cell<Option<(LabelScope, u64)>>,
    /// The counter behind the random numbers, or 0 before the first.
    random: Cell<u64>,
}

impl Context {
    /// The surroundings for a query on a model.
    pub fn new(model: Model, settings: Settings) -> Self {
        let default = Graphs::Scope(if settings.union_default_graph { GraphScope::Any } else { GraphScope::Default });
        let (locals, readings, now, blanks, random) = Default::default();
        Self { model, settings, dataset: Dataset { default, named: None }, locals, readings, now, blanks, random }
    }

    /// The triples.
    #[inline]
    pub fn view(&self) -> &View {
        self.model.view()
    }

    /// Counts a step of work, and fails if the query is to stop.
    #[inline(always)]
    pub fn tick(&self) -> Result<()> {
        self.settings.guard.tick()
    }

    /// The one id that a term has in this query, whether or not the store knows it.
    pub fn id(&self, term: TermRef<'_>) -> Result<TermId> {
        if let Some(id) = self.view().find(term) {
            return Ok(id);
        }
        self.locals.borrow_mut().intern(term).map(|id| TermId::from_stored(id.get() | TermId::FIRST_LOCAL))
    }

    /// The term of an id, if the store has it.
    #[inline]
    pub fn stored(&self, id: TermId) -> Option<TermRef<'_>> {
        (id.get() < TermId::FIRST_LOCAL).then(|| self.view().term(id))
    }

    /// Lends out the term of any id.
    pub fn with_term<T>(&self, id: TermId, then: impl FnOnce(TermRef<'_>) -> T) -> T {
        let locals = self.locals.borrow();
        then(self.stored(id).unwrap_or_else(|| locals.term(TermId::from_stored(id.get() & !TermId::FIRST_LOCAL))))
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

    /// The one moment that is now, for the whole query.
    pub(super) fn now(&self) -> DateTime {
        let now = self.now.get().unwrap_or_else(DateTime::now);
        self.now.set(Some(now));
        now
    }

    /// The graphs that `GRAPH` may name.
    pub(super) fn named_graphs(&self) -> Vec<TermId> {
        self.dataset.named.clone().unwrap_or_else(|| self.view().named_graphs().collect())
    }

    pub(super) fn has_graph(&self, name: TermId) -> bool {
        self.dataset
            .named
            .as_ref()
            .map_or_else(|| self.view().graph_size(Some(name)) > 0, |named| named.contains(&name))
    }

    /// A named graph, or the default graph.
    pub(super) fn reading(&self, graph: Option<TermId>) -> Rc<Reading> {
        let mut readings = self.readings.borrow_mut();
        if readings.len() > 256 {
            readings.clear();
        }
        Rc::clone(readings.entry(graph).or_insert_with(|| {
            let graphs =
                graph.map_or_else(|| self.dataset.default.clone(), |name| Graphs::Scope(GraphScope::Named(name)));
            let entailed = self.settings.entailment.view(self.view(), &graphs);
            Rc::new(Reading { is_everything: graphs.is_everything(self.view()), entailed, graphs })
        }))
    }
}
