//! The active graph of a pattern: one graph of the store, or the merge of several.

use std::rc::Rc;

use crate::features::IS_FULL;
use crate::store::{Cursor, GraphScope, Pattern, Triple, View};
use crate::term::TermId;

/// A merge of graphs.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Graphs {
    /// One graph, or all.
    Scope(GraphScope),
    /// These named graphs.
    Listed(Rc<[TermId]>),
}

impl Graphs {
    /// A cursor for [`Self::next`].
    #[inline]
    pub fn cursor(&self, view: &View, pattern: Pattern) -> Cursor {
        view.cursor_in(pattern, if let Self::Scope(scope) = self { *scope } else { GraphScope::AnyNamed })
    }

    /// The next match.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn next(&self, view: &View, cursor: &mut Cursor) -> Option<Triple> {
        loop {
            let triple = cursor.next(view)?;
            match self {
                Self::Listed(names) if IS_FULL && !is_in(view, triple, names) => {}
                _ => return Some(triple),
            }
        }
    }

    /// The matches of a pattern, each once.
    pub fn triples<'a>(&'a self, view: &'a View, pattern: Pattern) -> impl Iterator<Item = Triple> + 'a {
        let mut cursor = self.cursor(view, pattern);
        std::iter::from_fn(move || self.next(view, &mut cursor))
    }

    /// Whether any triple matches.
    pub fn any(&self, view: &View, pattern: Pattern) -> bool {
        self.triples(view, pattern).next().is_some()
    }

    /// Whether these graphs hold every triple of the store.
    pub fn is_everything(&self, view: &View) -> bool {
        matches!(self, Self::Scope(scope) if view.simplify((*scope).into()) == Some(crate::store::Scope::ALL))
    }
}

fn is_in(view: &View, triple: Triple, names: &[TermId]) -> bool {
    view.origins(triple).any(|origin| origin.graph.is_some_and(|graph| names.contains(&graph)))
}
