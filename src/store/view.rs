//! Reading a store.

use std::ops::Range;
use std::rc::Rc;

use super::base::Run;
use super::state::State;
use super::statistics::Lookups;
use super::{Cursor, GraphScope, Origin, Pattern, Quad, Scope, SourceId, Sources, Stamp, Statement, Triple};
use crate::compact::CollectVec;
use crate::compact::sorted_distinct;
use crate::term::{Dictionary, Prefixes, TermId, TermRef};

/// A store as it was at one moment. A clone costs a few reference counts and outlives any edit.
///
/// Unless a method takes a scope, it sees the union of all graphs, with each triple once.
/// Matches come in an order that is the same for every reading of one view, and otherwise unspecified.
#[derive(Debug, Clone)]
pub struct View {
    pub(super) terms: Rc<Dictionary>,
    pub(super) state: State,
    pub(super) epoch: Stamp,
    pub(super) lookups: Rc<Lookups>,
}

impl View {
    /// The terms. There may be some that no triple uses any more.
    #[inline]
    pub fn dictionary(&self) -> &Dictionary {
        &self.terms
    }

    /// The term of an id.
    #[inline]
    pub fn term(&self, id: TermId) -> TermRef<'_> {
        self.terms.term(id)
    }

    /// The id of a term, if the dictionary has it.
    #[inline]
    pub fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        self.terms.find(term)
    }

    /// The prefixes.
    pub fn prefixes(&self) -> &Prefixes {
        &self.state.prefixes
    }

    /// The sources.
    pub fn sources(&self) -> &Sources {
        &self.state.sources
    }

    /// Changes when terms are renumbered. Within one epoch ids keep their meaning and the dictionary only grows. An id
    /// from one epoch must not be used in another.
    pub fn epoch(&self) -> Stamp {
        self.epoch
    }

    /// Changes with any triple, and with the epoch.
    pub fn stamp(&self) -> Stamp {
        self.state.stamp
    }

    /// Changes with the triples of one predicate, with large loads, and with the epoch.
    pub fn predicate_stamp(&self, predicate: TermId) -> Stamp {
        self.state.predicate_stamp(predicate)
    }

    /// The number of distinct triples.
    pub fn len(&self) -> usize {
        self.state.base.len() + self.state.overlay.added.len() - self.state.overlay.removed.len()
    }

    /// Whether there is no triple.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of quads: a triple counts once for each graph that holds it.
    pub fn quad_count(&self) -> usize {
        self.state.quads
    }

    /// A cursor over the matches of a pattern.
    #[inline]
    pub fn cursor(&self, pattern: Pattern) -> Cursor {
        self.lookups.record(pattern);
        Cursor::new(&self.state, pattern)
    }

    /// A quicker way than a cursor to read a pattern that has a predicate and a subject or an object. `None` for any
    /// other pattern, and if a pending edit touches its matches.
    #[inline(always)]
    pub fn run(&self, pattern: Pattern) -> Option<Run> {
        let State { base, overlay, .. } = &self.state;
        let is_untouched = || overlay.added.span(pattern).is_empty() && overlay.removed.span(pattern).is_empty();
        base.run(pattern).filter(|_| is_untouched()).inspect(|_| self.lookups.record(pattern))
    }

    /// The next object of a run, or the next subject if its pattern had none.
    #[inline(always)]
    pub fn next_in(&self, run: &mut Run) -> Option<TermId> {
        self.state.base.next_in(run)
    }

    /// A cursor over the matches that have an origin in the scope.
    #[inline]
    pub fn cursor_in(&self, pattern: Pattern, scope: impl Into<Scope>) -> Cursor {
        self.lookups.record(pattern);
        Cursor::within(self, pattern, scope.into())
    }

    /// The matches of a pattern.
    #[inline]
    pub fn triples(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + '_ {
        let mut cursor = self.cursor(pattern);
        std::iter::from_fn(move || cursor.next(self))
    }

    /// The matches that have an origin in the scope.
    #[inline]
    pub fn triples_in(&self, pattern: Pattern, scope: Scope) -> impl Iterator<Item = Triple> + '_ {
        let mut cursor = self.cursor_in(pattern, scope);
        std::iter::from_fn(move || cursor.next(self))
    }

    /// The objects of a subject and predicate.
    #[inline]
    pub fn objects(&self, subject: TermId, predicate: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.triples(Pattern::new(subject, predicate, None)).map(|triple| triple.object)
    }

    /// The subjects of a predicate and object.
    #[inline]
    pub fn subjects(&self, predicate: TermId, object: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.triples(Pattern::new(None, predicate, object)).map(|triple| triple.subject)
    }

    /// The exact number of matches, from the offsets of an index.
    #[inline]
    pub fn count(&self, pattern: Pattern) -> usize {
        let State { base, overlay, .. } = &self.state;
        base.count(pattern) + overlay.added.count(pattern) - overlay.removed.count(pattern)
    }

    /// Like [`Self::count`], but recorded as a lookup in the statistics. It is for a query that needs only the count.
    #[inline]
    pub(crate) fn count_matches(&self, pattern: Pattern) -> usize {
        self.lookups.record(pattern);
        self.count(pattern)
    }

    /// Whether a triple is there.
    #[inline]
    pub fn contains(&self, triple: Triple) -> bool {
        let State { base, overlay, .. } = &self.state;
        if base.contains(triple) { !overlay.removed.contains(triple) } else { overlay.added.contains(triple) }
    }

    /// Whether a triple is in a graph.
    pub fn contains_quad(&self, quad: Quad) -> bool {
        self.origins(quad.triple).any(|origin| origin.graph == quad.graph)
    }

    /// The origins of a triple, by graph and then by source. It has none if it is not there.
    pub fn origins(&self, triple: Triple) -> impl Iterator<Item = Origin> + '_ {
        self.state.origins(triple)
    }

    /// For each graph that holds a triple, its first origin within the scope.
    pub fn origin_per_graph(&self, triple: Triple, scope: Scope) -> impl Iterator<Item = Origin> + '_ {
        let mut latest = None;
        self.origins(triple)
            .filter(move |origin| scope.admits(*origin) && latest.replace(origin.graph) != Some(origin.graph))
    }

    /// The matches of a pattern, once for each of their origins within the scope.
    pub fn statements(&self, pattern: Pattern, scope: Scope) -> impl Iterator<Item = Statement> + '_ {
        self.triples_in(pattern, scope).flat_map(move |triple| {
            self.origins(triple)
                .filter(move |origin| scope.admits(*origin))
                .map(move |origin| Statement { triple, origin })
        })
    }

    /// The first line about a subject in the first document that has one, or else an edit's origin.
    pub fn first_description(&self, subject: TermId) -> Option<Origin> {
        let place = |origin: Origin| (origin.source == SourceId::USER, origin.source, origin.line);
        let mut first = None;
        for triple in self.triples(Pattern::new(subject, None, None)) {
            for origin in self.origins(triple) {
                first = first.filter(|&first| place(first) <= place(origin)).or(Some(origin));
            }
        }
        first
    }

    /// Calls `visit` with every statement in ascending order. It is the fastest way through them all.
    pub fn for_each_statement(&self, visit: impl FnMut(Statement)) {
        self.for_each_statement_about(0..usize::MAX, visit);
    }

    /// Like [`Self::for_each_statement`], for the subjects whose numbers lie in a range.
    pub fn for_each_statement_about(&self, subjects: Range<usize>, mut visit: impl FnMut(Statement)) {
        self.state.for_each_statement(subjects, &mut visit);
    }

    /// The number of quads that match within a scope.
    pub fn count_quads(&self, pattern: Pattern, scope: Scope) -> usize {
        self.lookups.record(pattern);
        let Some(scope) = self.simplify(scope) else { return 0 };
        match (pattern, scope.graph, scope.source) {
            (Pattern::ANY, GraphScope::Any, None) => self.quad_count(),
            (Pattern::ANY, GraphScope::Any, Some(source)) => self.sources().get(source).map_or(0, |source| source.size),
            (Pattern::ANY, GraphScope::Default, None) => self.graph_size(None),
            (Pattern::ANY, GraphScope::Named(graph), None) => self.graph_size(Some(graph)),
            (_, GraphScope::Any, None) if self.quad_count() == self.len() => self.count(pattern),
            _ => {
                let mut cursor = Cursor::within(self, pattern, scope);
                std::iter::from_fn(|| cursor.next(self))
                    .map(|triple| self.origin_per_graph(triple, scope).count())
                    .sum()
            }
        }
    }

    /// Whether any triple is in a named graph.
    #[inline]
    pub fn has_named_graphs(&self) -> bool {
        !self.state.graph_sizes.is_empty()
    }

    /// The graphs that hold a triple, other than the default graph, in ascending order.
    pub fn named_graphs(&self) -> impl Iterator<Item = TermId> + '_ {
        self.state.graph_sizes.iter().map(|entry| TermId::from_stored(entry.0))
    }

    /// The number of triples in a graph, where `None` is the default graph.
    pub fn graph_size(&self, graph: Option<TermId>) -> usize {
        graph.map_or(self.state.default_graph_size, |graph| self.state.graph_sizes.value(graph.get()) as usize)
    }

    /// The least subject above `after`. Stepping with it gives each subject once.
    pub fn subject_after(&self, mut after: Option<TermId>) -> Option<TermId> {
        let State { base, overlay, .. } = &self.state;
        loop {
            let in_base = base.subject_after(TermId::number_of(after));
            after = Some(in_base.into_iter().chain(overlay.added.subject_after(after)).min()?);
            if overlay.removed.len() == 0 || self.count(Pattern::new(after, None, None)) > 0 {
                return after;
            }
        }
    }

    /// Every subject, in ascending order.
    pub fn all_subjects(&self) -> impl Iterator<Item = TermId> + '_ {
        std::iter::successors(self.subject_after(None), |&subject| self.subject_after(Some(subject)))
    }

    /// Every predicate in use, in ascending order.
    pub fn predicates(&self) -> Vec<TermId> {
        let State { base, overlay, .. } = &self.state;
        let added =
            std::iter::successors(overlay.added.predicate_after(None), |&id| overlay.added.predicate_after(Some(id)));
        let mut ids = sorted_distinct(base.predicates.iter().map(|predicate| predicate.id).chain(added).collect_vec());
        ids.retain(|&id| self.count(Pattern::new(None, id, None)) > 0);
        ids
    }

    /// Drops the parts of a scope that exclude nothing in this view. `None` if the scope excludes everything.
    #[inline]
    pub fn simplify(&self, mut scope: Scope) -> Option<Scope> {
        if !self.has_named_graphs() {
            scope.graph = scope.graph.admits(None).then_some(GraphScope::Any)?;
        }
        if let Some(source) = scope.source {
            self.sources().get(source).filter(|source| source.size > 0)?;
            scope.source = self.sources().iter().any(|other| other.id != source && other.size > 0).then_some(source);
        }
        Some(scope)
    }
}
