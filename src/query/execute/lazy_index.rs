//! Deciding when a column index is worth building.

use std::rc::Rc;

use crate::Result;
use crate::query::Context;
use crate::query::active_graph::ActiveGraph;
use crate::schema::IndexKey;
use crate::store::{ColumnIndex, Field, Pattern};
use crate::term::TermId;

/// An index is used once the lookups number one for this many of its triples. So a query that
/// touches little of a predicate never reads all of it.
const TRIPLES_PER_LOOKUP: usize = 16;

/// A query may go through a great many small graphs, and their indexes would never pay.
const SMALL_GRAPH: usize = 32;

/// A column index that is asked for only when enough lookups have been made without it.
///
/// That does not depend on whether an earlier query has built it. So each run of a query reads the same
/// way, and gives its rows in the same order. It is only for a context that [uses indexes](Context::uses_indexes).
pub struct LazyIndex {
    key: IndexKey,
    state: State,
}

enum State {
    /// The number of lookups that are still to be made without it.
    Waiting(usize),
    Ready(Rc<ColumnIndex>),
    Unavailable,
}

impl LazyIndex {
    pub fn new(graph: &ActiveGraph, predicate: Option<TermId>, field: Field, context: &Context) -> Self {
        let (view, key) = (context.view(), IndexKey { graphs: graph.graphs.clone(), predicate, field });
        let graph_size = graph.size(view);
        let is_small_part = graph_size < SMALL_GRAPH && graph_size * 8 < view.len();
        if !graph.is_as_stated(predicate) || is_small_part {
            return Self { key, state: State::Unavailable };
        }
        // Counting the terms of a whole graph takes an array as long as the dictionary.
        let triples = view.count(Pattern::new(None, predicate, None));
        if predicate.is_none() && graph_size < triples / 256 {
            return Self { key, state: State::Unavailable };
        }
        Self { key, state: State::Waiting(triples.min(graph_size) / TRIPLES_PER_LOOKUP + 2) }
    }

    pub fn is_for(&self, graph: &ActiveGraph, predicate: Option<TermId>, field: Field) -> bool {
        self.key.graphs == graph.graphs && self.key.predicate == predicate && self.key.field == field
    }

    /// Counts lookups that are about to be made, and gives the index if it is worth having by now.
    #[inline]
    pub fn for_lookups(&mut self, lookups: usize, context: &Context) -> Result<Option<&Rc<ColumnIndex>>> {
        if let State::Waiting(left) = self.state {
            self.state = if lookups < left {
                State::Waiting(left - lookups)
            } else {
                context.column_index(&self.key)?.map_or(State::Unavailable, State::Ready)
            };
        }
        Ok(if let State::Ready(index) = &self.state { Some(index) } else { None })
    }
}
