//! The graph that a pattern reads, under the query's entailment.

use super::Context;
use crate::Result;
use crate::features::IS_FULL;
use crate::schema::entailment::{Entailed, Entailment, Graphs};
use crate::store::{Cursor, GraphScope, Pattern, Run, Triple, View};
use crate::term::TermId;

pub struct ActiveGraph {
    /// The graphs that are merged into it.
    pub graphs: Graphs,
    entailed: Option<Box<dyn Entailed>>,
}

/// A place among the triples that match a pattern.
pub enum Matches {
    /// Consecutive rows of one of the store's permutations, and the pattern that they complete.
    Run(Run, Pattern),
    Cursor(Cursor),
    /// What entailment has derived.
    Derived(std::vec::IntoIter<Triple>),
}

impl ActiveGraph {
    pub fn new(view: &View, graphs: Graphs, entailment: Entailment) -> Self {
        let entailed = entailment.view(view, &graphs);
        Self { graphs: if graphs.is_everything(view) { Graphs::Scope(GraphScope::Any) } else { graphs }, entailed }
    }

    /// What entailment adds, if anything.
    #[inline(always)]
    pub fn entailed(&self) -> Option<&dyn Entailed> {
        self.entailed.as_deref().filter(|_| IS_FULL)
    }

    /// Whether it has every triple of the store.
    #[inline]
    pub fn is_everything(&self) -> bool {
        matches!(self.graphs, Graphs::Scope(GraphScope::Any))
    }

    /// Whether just the stated triples of a predicate hold. Without a predicate, it asks that of all.
    #[inline]
    pub fn is_as_stated(&self, predicate: Option<TermId>) -> bool {
        self.entailed().is_none_or(|entailed| predicate.is_some_and(|id| entailed.is_as_stated(id)))
    }

    /// A bound on the number of its stated triples.
    pub fn size(&self, view: &View) -> usize {
        match &self.graphs {
            Graphs::Scope(GraphScope::Any | GraphScope::AnyNamed) => view.len(),
            Graphs::Scope(GraphScope::Default) => view.graph_size(None),
            Graphs::Scope(GraphScope::Named(name)) => view.graph_size(Some(*name)),
            Graphs::Listed(names) => {
                names.iter().map(|&name| view.graph_size(Some(name))).fold(0, usize::saturating_add)
            }
        }
    }

    /// The start of the triples that hold and match.
    #[inline]
    pub fn matches(&self, pattern: Pattern, context: &Context) -> Result<Matches> {
        if let Some(entailed) = self.entailed().filter(|_| !self.is_as_stated(pattern.predicate)) {
            return Ok(Matches::Derived(entailed.matches(pattern, &|| context.tick())?.into_iter()));
        }
        let run = if self.is_everything() { context.view().run(pattern) } else { None };
        Ok(match run {
            Some(run) => Matches::Run(run, pattern),
            None => Matches::Cursor(self.graphs.cursor(context.view(), pattern)),
        })
    }

    /// The next of those triples.
    #[inline(always)]
    pub fn next(&self, matches: &mut Matches, view: &View) -> Option<Triple> {
        match matches {
            Matches::Run(..) | Matches::Derived(_) if !IS_FULL => None,
            Matches::Run(run, pattern) => {
                let end = view.next_in(run)?;
                Some(Triple::new(pattern.subject.unwrap_or(end), pattern.predicate?, pattern.object.unwrap_or(end)))
            }
            Matches::Cursor(cursor) => self.graphs.next(view, cursor),
            Matches::Derived(triples) => triples.next(),
        }
    }
}
