//! What a finished transaction has changed.

use super::change::Change;
use crate::Result;
use crate::store::{Pattern, Quad, Triple, View};

/// How a change came about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CommitKind {
    /// A transaction.
    Commit,
    /// An undo.
    Undo,
    /// A redo.
    Redo,
}

/// The store before and after a transaction.
#[derive(Debug)]
pub struct Commit {
    /// How it came about.
    pub kind: CommitKind,
    /// What the transaction was for.
    pub description: String,
    /// The store afterwards. Its dictionary has the terms of the removed quads too.
    pub after: View,
    pub(super) before: View,
    pub(super) touched: Vec<Change>,
}

impl Commit {
    /// The quads that are there now and were not before.
    pub fn added(&self) -> Result<Vec<Quad>> {
        self.only_in(&self.after, &self.before)
    }

    /// The quads that were there and are not now.
    pub fn removed(&self) -> Result<Vec<Quad>> {
        self.only_in(&self.before, &self.after)
    }

    fn only_in(&self, view: &View, other: &View) -> Result<Vec<Quad>> {
        let mut quads = Vec::new();
        let mut offer =
            |quad| if other.contains_quad(quad) { Ok(()) } else { crate::compact::memory::push(&mut quads, quad) };
        for change in &self.touched {
            match change {
                Change::Add(record) | Change::Remove(record) => {
                    find(view, record.read()?.0).filter(|&quad| view.contains_quad(quad)).map_or(Ok(()), &mut offer)?;
                }
                Change::Source(name, _) => {
                    let statements = view
                        .sources()
                        .find(name)
                        .into_iter()
                        .flat_map(|source| view.statements(Pattern::ANY, source.into()));
                    statements
                        .map(|statement| Quad { triple: statement.triple, graph: statement.origin.graph })
                        .try_for_each(&mut offer)?;
                }
                Change::Prefix(..) | Change::Note(..) => {}
            }
        }
        quads.sort_unstable();
        quads.dedup();
        Ok(quads)
    }
}

/// The quad in a view's ids, if it has all the terms.
pub(super) fn find(view: &View, quad: super::TermQuad<'_>) -> Option<Quad> {
    let [subject, predicate, object] = quad.triple.map(|term| view.find(term));
    let graph = quad.graph.map_or(Some(None), |name| view.find(name).map(Some))?;
    Some(Quad { triple: Triple::new(subject?, predicate?, object?), graph })
}
