//! Reading the matches of a pattern one at a time.

use super::base::Scan;
use super::chunked_set::Position;
use super::origins::OriginField;
use super::overlay::Span;
use super::state::State;
use super::{GraphScope, Pattern, Scope, Triple, View};
use crate::features::IS_FULL;
use crate::term::TermId;

/// A place among the matches of a pattern. It borrows nothing, so it can be kept beside its
/// [`View`], and it means something only with that view.
#[derive(Debug, Clone)]
pub struct Cursor {
    base: Scan,
    rest: Rest,
    pattern: Pattern,
    scope: Scope,
    /// Whether a triple from the base needs any test at all.
    sieve: bool,
}

/// What follows the rows of the base.
#[derive(Debug, Clone, Copy)]
enum Rest {
    /// After a scan by pattern, the triples that were added.
    Added(Span),
    /// After a scan by graph or source, every triple whose origins were edited.
    Edited(Position, Option<Triple>),
}

impl Cursor {
    /// A cursor with nothing to give.
    pub fn empty() -> Self {
        let (pattern, scope) = (Pattern::ANY, Scope::ALL);
        Self { base: Scan::EMPTY, rest: Rest::Added(Span::default()), pattern, scope, sieve: false }
    }

    #[inline]
    pub(super) fn new(state: &State, pattern: Pattern) -> Self {
        Self {
            base: state.base.scan(pattern),
            rest: Rest::Added(state.overlay.added.span(pattern)),
            pattern,
            scope: Scope::ALL,
            sieve: !state.overlay.removed.span(pattern).is_empty(),
        }
    }

    #[inline]
    pub(super) fn within(view: &View, pattern: Pattern, scope: Scope) -> Self {
        match view.simplify(scope) {
            None => Self::empty(),
            Some(Scope::ALL) => Self::new(&view.state, pattern),
            Some(scope) => Self::restricted(view, pattern, scope),
        }
    }

    /// Starts from the graph or the source when that is much smaller than the pattern's matches.
    fn restricted(view: &View, pattern: Pattern, scope: Scope) -> Self {
        let state = &view.state;
        let cursor = Self { scope, sieve: true, ..Self::new(state, pattern) };
        if view.is_paged() {
            return cursor;
        }
        let by_graph = match scope.graph {
            GraphScope::Default => Some(None),
            GraphScope::Named(graph) => Some(Some(graph)),
            GraphScope::Any | GraphScope::AnyNamed => None,
        };
        let by_graph = by_graph.map(|graph| (view.graph_size(graph), OriginField::Graph, TermId::number_of(graph)));
        let by_source = scope.source.and_then(|id| state.sources.get(id));
        let by_source = by_source.map(|source| (source.size, OriginField::Source, source.id.0));
        let smallest = by_graph.into_iter().chain(by_source).min_by_key(|choice| choice.0);
        smallest
            .filter(|choice| (choice.0 + state.overlay.statements.len()) * 4 < cursor.base.rows.len())
            .and_then(|(_, field, key)| state.base.scan_by_origin(field, key))
            .map_or(cursor.clone(), |base| Self { base, rest: Rest::Edited(Position::default(), None), ..cursor })
    }

    /// The next triple. Each comes once, however many graphs and sources hold it.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn next(&mut self, view: &View) -> Option<Triple> {
        let state = &view.state;
        if !self.sieve {
            if let Some(triple) = state.base.next(&mut self.base) {
                return Some(triple);
            }
            if matches!(self.rest, Rest::Added(span) if span.is_empty()) {
                return None;
            }
        }
        self.next_tested(state)
    }

    fn next_tested(&mut self, state: &State) -> Option<Triple> {
        let (pattern, scope) = (self.pattern, self.scope);
        let in_scope = |triple| scope == Scope::ALL || state.origins(triple).any(|origin| scope.admits(origin));
        while let Some(triple) = state.base.next(&mut self.base) {
            let current = match self.rest {
                _ if !IS_FULL => true,
                Rest::Added(_) => !state.overlay.removed.contains(triple),
                Rest::Edited(..) => pattern.matches(triple) && !state.overlay.supersedes(triple),
            };
            if current && in_scope(triple) {
                return Some(triple);
            }
        }
        match &mut self.rest {
            _ if !IS_FULL => None,
            Rest::Added(span) => {
                std::iter::from_fn(|| state.overlay.added.next(span, pattern)).find(|&triple| in_scope(triple))
            }
            Rest::Edited(position, latest) => {
                let found = std::iter::from_fn(|| state.overlay.statements.step(position)).find(|statement| {
                    Some(statement.triple) != *latest
                        && pattern.matches(statement.triple)
                        && scope.admits(statement.origin)
                })?;
                *latest = Some(found.triple);
                *latest
            }
        }
    }
}
