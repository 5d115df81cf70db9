//! The quads that match a filter, in which a predicate or an object may be any of a set.

use std::rc::Rc;

use super::{Cursor, GraphScope, Origin, Pattern, Quad, Scope, Statement, Triple, View};
use crate::compact::CollectVec;
use crate::compact::sorted_distinct;
use crate::term::TermId;

/// The terms that a field may have.
#[derive(Debug, Clone)]
pub enum Choice {
    /// Any term.
    Any,
    /// This term.
    One(TermId),
    /// These terms, in ascending order.
    Among(Rc<[TermId]>),
    /// No term, as when the one asked for is not in the store.
    Nothing,
}

impl Choice {
    /// Any of these terms, which may come in any order.
    pub fn among(ids: Vec<TermId>) -> Self {
        let ids = sorted_distinct(ids);
        match *ids {
            [] => Self::Nothing,
            [id] => Self::One(id),
            _ => Self::Among(ids.into()),
        }
    }

    #[inline]
    fn admits(&self, id: TermId) -> bool {
        match self {
            Self::Any => true,
            Self::One(own) => *own == id,
            Self::Among(ids) => ids.binary_search(&id).is_ok(),
            Self::Nothing => false,
        }
    }

    /// The terms that both choices admit.
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        match self {
            Self::Any => other.clone(),
            Self::One(id) if other.admits(*id) => self.clone(),
            Self::Among(ids) => Self::among(ids.iter().copied().filter(|&id| other.admits(id)).collect_vec()),
            Self::One(_) | Self::Nothing => Self::Nothing,
        }
    }

    fn single(&self) -> Option<TermId> {
        if let Self::One(id) = self { Some(*id) } else { None }
    }
}

/// Which quads are meant, in the ids of one view.
#[derive(Debug, Clone)]
pub struct Filter {
    /// The subject, the predicate and the object.
    pub fields: [Choice; 3],
    /// The graphs and sources.
    pub scope: Scope,
}

impl Filter {
    /// Matches no quad.
    pub const NOTHING: Self = Self { fields: [Choice::Nothing, Choice::Any, Choice::Any], scope: Scope::ALL };

    /// The quads that both filters match, where `other` asks for at most one graph.
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        let graph = match (self.scope.graph, other.scope.graph) {
            (GraphScope::Any, graph) | (graph, GraphScope::Any) => graph,
            (own, other) if own == other => own,
            _ => return Self::NOTHING,
        };
        let fields = [0, 1, 2].map(|field| self.fields[field].and(&other.fields[field]));
        Self { fields, scope: Scope { graph, ..self.scope } }
    }

    /// The number of quads that match.
    pub fn count(&self, view: &View) -> usize {
        let mut matches = self.matches(view);
        if matches.tested {
            return std::iter::from_fn(|| matches.next_quad(view)).count();
        }
        std::iter::from_fn(|| matches.next_pattern()).map(|pattern| view.count_quads(pattern, self.scope)).sum()
    }

    /// The start of the quads that match.
    pub fn matches(&self, view: &View) -> Matches {
        let [subject, predicate, object] = self.fields.each_ref().map(Choice::single);
        let pattern = Pattern { subject, predicate, object };
        let sets = (0..3).filter(|&field| matches!(self.fields[field], Choice::Among(_)));
        // A set is looked up member by member if that takes fewer steps than testing the matches.
        let leading = sets.clone().next_back().filter(|&field| match &self.fields[field] {
            Choice::Among(ids) => ids.len() < view.count(pattern),
            _ => false,
        });
        Matches {
            tested: sets.count() > usize::from(leading.is_some()),
            filter: self.clone(),
            pattern,
            leading,
            taken: if self.fields.iter().any(|field| matches!(field, Choice::Nothing)) { usize::MAX } else { 0 },
            cursor: Cursor::empty(),
            pending: Vec::new(),
        }
    }
}

/// A place among the quads that match a [`Filter`]. Like a [`Cursor`], it goes with one view.
#[derive(Debug, Clone)]
pub struct Matches {
    filter: Filter,
    /// The fields that have one term.
    pattern: Pattern,
    /// The field whose set is gone through, and how many patterns have been made.
    leading: Option<usize>,
    taken: usize,
    /// Whether another field has a set, against which each triple is tested.
    tested: bool,
    cursor: Cursor,
    /// The quads of the latest triple that are still to be given, in reverse order.
    pending: Vec<Statement>,
}

impl Matches {
    fn next_pattern(&mut self) -> Option<Pattern> {
        let Pattern { subject, predicate, object } = self.pattern;
        let mut fields = [subject, predicate, object];
        match self.leading.map(|field| (field, &self.filter.fields[field])) {
            Some((field, Choice::Among(ids))) => fields[field] = Some(*ids.get(self.taken)?),
            _ if self.taken > 0 => return None,
            _ => {}
        }
        self.taken += 1;
        Some(Pattern::new(fields[0], fields[1], fields[2]))
    }

    /// The next triple, whichever graphs hold it.
    #[inline]
    pub fn next_triple(&mut self, view: &View) -> Option<Triple> {
        loop {
            let Some(triple) = self.cursor.next(view) else {
                self.cursor = view.cursor_in(self.next_pattern()?, self.filter.scope);
                continue;
            };
            let [subject, predicate, object] = &self.filter.fields;
            if !self.tested
                || subject.admits(triple.subject) && predicate.admits(triple.predicate) && object.admits(triple.object)
            {
                return Some(triple);
            }
        }
    }

    /// The next quad.
    #[inline]
    pub fn next_quad(&mut self, view: &View) -> Option<Quad> {
        if !view.has_named_graphs() {
            return self.next_triple(view).map(|triple| Quad { triple, graph: None });
        }
        self.next_statement(view).map(|statement| Quad { triple: statement.triple, graph: statement.origin.graph })
    }

    /// The next quad with one of its origins. A document's is preferred to an edit's.
    pub fn next_statement(&mut self, view: &View) -> Option<Statement> {
        while self.pending.is_empty() {
            let triple = self.next_triple(view)?;
            for origin in view.origins(triple).filter(|&origin| self.filter.scope.admits(origin)) {
                match self.pending.last_mut().filter(|last| last.origin.graph == origin.graph) {
                    Some(last) if last.origin == Origin::user(origin.graph) => last.origin = origin,
                    Some(_) => {}
                    None => self.pending.push(Statement { triple, origin }),
                }
            }
            self.pending.reverse();
        }
        self.pending.pop()
    }
}
