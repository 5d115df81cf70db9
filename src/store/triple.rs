//! Triples, where they come from, and the patterns that select them.

use super::SourceId;
use crate::term::TermId;

/// A triple of ids.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Triple {
    /// An IRI or a blank node.
    pub subject: TermId,
    /// An IRI.
    pub predicate: TermId,
    /// Any term.
    pub object: TermId,
}

impl Triple {
    /// The triple of these ids.
    #[inline]
    pub const fn new(subject: TermId, predicate: TermId, object: TermId) -> Self {
        Self { subject, predicate, object }
    }
}

/// A triple in one graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quad {
    /// The triple.
    pub triple: Triple,
    /// The graph's name, or `None` for the default graph.
    pub graph: Option<TermId>,
}

/// One reason for a triple to be there. A triple has at most one for each graph and source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    /// The graph's name, or `None` for the default graph.
    pub graph: Option<TermId>,
    /// The document that states the triple.
    pub source: SourceId,
    /// The first line on which it does so, or 0 when that is not known.
    pub line: u32,
}

impl Origin {
    /// The origin of an edit.
    pub const fn user(graph: Option<TermId>) -> Self {
        Self { graph, source: SourceId::USER, line: 0 }
    }

    pub(super) fn same_place(self, other: Self) -> bool {
        self.graph == other.graph && self.source == other.source
    }
}

/// A triple with one of its origins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Statement {
    /// What is stated.
    pub triple: Triple,
    /// Where.
    pub origin: Origin,
}

impl Statement {
    /// The subject, the predicate, the object, and the graph's name if it has one.
    #[inline]
    pub fn terms(self) -> impl Iterator<Item = TermId> {
        [self.triple.subject, self.triple.predicate, self.triple.object].into_iter().chain(self.origin.graph)
    }

    /// The statement with each term replaced.
    #[inline]
    pub fn map_terms(self, mut map: impl FnMut(TermId) -> TermId) -> Self {
        let Triple { subject, predicate, object } = self.triple;
        Self {
            triple: Triple::new(map(subject), map(predicate), map(object)),
            origin: Origin { graph: self.origin.graph.map(map), ..self.origin },
        }
    }
}

/// A triple with blanks, which match anything.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The subject to match.
    pub subject: Option<TermId>,
    /// The predicate to match.
    pub predicate: Option<TermId>,
    /// The object to match.
    pub object: Option<TermId>,
}

impl Pattern {
    /// Matches every triple.
    pub const ANY: Self = Self { subject: None, predicate: None, object: None };

    /// Each argument is a `TermId`, an `Option<TermId>` or `None`.
    #[inline]
    pub fn new(
        subject: impl Into<Option<TermId>>,
        predicate: impl Into<Option<TermId>>,
        object: impl Into<Option<TermId>>,
    ) -> Self {
        Self { subject: subject.into(), predicate: predicate.into(), object: object.into() }
    }

    /// Whether the triple fits.
    #[inline]
    pub fn matches(self, triple: Triple) -> bool {
        self.subject.is_none_or(|id| id == triple.subject)
            && self.predicate.is_none_or(|id| id == triple.predicate)
            && self.object.is_none_or(|id| id == triple.object)
    }
}

impl From<Triple> for Pattern {
    #[inline]
    fn from(triple: Triple) -> Self {
        Self::new(triple.subject, triple.predicate, triple.object)
    }
}

/// A choice of graphs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum GraphScope {
    /// The union of all graphs.
    #[default]
    Any,
    /// The default graph.
    Default,
    /// One named graph.
    Named(TermId),
    /// The union of the named graphs.
    AnyNamed,
}

impl GraphScope {
    /// Just this graph, where `None` is the default graph.
    pub fn only(graph: Option<TermId>) -> Self {
        graph.map_or(Self::Default, Self::Named)
    }

    /// Whether a graph is among those chosen.
    #[inline]
    pub fn admits(self, graph: Option<TermId>) -> bool {
        match self {
            Self::Any => true,
            Self::Default => graph.is_none(),
            Self::Named(name) => graph == Some(name),
            Self::AnyNamed => graph.is_some(),
        }
    }
}

/// A choice of origins.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Scope {
    /// The graphs.
    pub graph: GraphScope,
    /// One source, or `None` for all.
    pub source: Option<SourceId>,
}

impl Scope {
    /// Every origin.
    pub const ALL: Self = Self { graph: GraphScope::Any, source: None };

    /// Whether an origin is among those chosen.
    #[inline]
    pub fn admits(self, origin: Origin) -> bool {
        self.graph.admits(origin.graph) && self.source.is_none_or(|source| source == origin.source)
    }
}

impl From<GraphScope> for Scope {
    fn from(graph: GraphScope) -> Self {
        Self { graph, source: None }
    }
}

impl From<SourceId> for Scope {
    fn from(source: SourceId) -> Self {
        Self { graph: GraphScope::Any, source: Some(source) }
    }
}
