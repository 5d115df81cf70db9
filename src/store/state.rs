//! A store's triples at one moment, and the changes that lead to the next.

use std::ops::Range;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::base::Base;
use super::base_builder::{self, Statements};
use super::chunked_set::ChunkedSet;
use super::overlay::Overlay;
use super::{Origin, SourceId, Sources, Statement, Triple};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{chunked, memory};
use crate::features::IS_FULL;
use crate::term::{Prefixes, TermId};

/// Marks a version of something. No two versions share a stamp, even in different stores or after
/// a rollback, so what was derived under an equal stamp still holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp(u64);

impl Stamp {
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Everything but the dictionary. Cloning it copies no triple.
#[derive(Debug, Clone)]
pub(super) struct State {
    pub base: Rc<Base>,
    pub overlay: Overlay,
    pub sources: Rc<Sources>,
    pub prefixes: Rc<Prefixes>,
    pub quads: usize,
    /// The number of triples in each named graph.
    pub graph_sizes: ChunkedSet<(u32, u64)>,
    pub default_graph_size: usize,
    /// The stamp of the latest change to any triple.
    pub stamp: Stamp,
    /// The stamp of the latest change to each predicate that has been edited since the last rebuild.
    predicate_stamps: ChunkedSet<(u32, u64)>,
    bulk_stamp: Stamp,
}

impl Default for State {
    fn default() -> Self {
        let stamp = Stamp::fresh();
        Self {
            base: Rc::default(),
            overlay: Overlay::default(),
            sources: Rc::default(),
            prefixes: Rc::default(),
            quads: 0,
            graph_sizes: ChunkedSet::default(),
            default_graph_size: 0,
            stamp,
            predicate_stamps: ChunkedSet::default(),
            bulk_stamp: stamp,
        }
    }
}

impl State {
    /// The origins of a triple in ascending order. It has none if it is not there.
    pub fn origins(&self, triple: Triple) -> impl Iterator<Item = Origin> + '_ {
        let is_superseded = self.overlay.supersedes(triple);
        let mut edited = is_superseded.then(|| self.overlay.origins(triple));
        let mut stored = (!is_superseded).then(|| self.base.origins_of(triple));
        std::iter::from_fn(move || match &mut edited {
            Some(edited) if IS_FULL => edited.next(),
            _ => stored.as_mut()?.next(),
        })
    }

    /// Calls `visit` with every statement about a range of subjects, in ascending order.
    pub fn for_each_statement(&self, subjects: Range<usize>, visit: &mut dyn FnMut(Statement)) {
        let Overlay { statements, removed, .. } = &self.overlay;
        let edited = statements.iter_from(statements.seek(|edit| edit.triple.subject.index() < subjects.start));
        let mut edited = edited.take_while(|edit| edit.triple.subject.index() < subjects.end).peekable();
        let mut removed = removed.iter_from_subject(subjects.start).peekable();
        let mut superseded = None;
        self.base.for_each_statement(subjects.clone(), |statement| {
            while let Some(edit) = edited.next_if(|edit| edit.triple <= statement.triple) {
                superseded = Some(edit.triple);
                visit(edit);
            }
            superseded = removed.next_if_eq(&statement.triple).or(superseded);
            if superseded != Some(statement.triple) {
                visit(statement);
            }
        });
        edited.for_each(visit);
    }

    pub fn predicate_stamp(&self, predicate: TermId) -> Stamp {
        self.bulk_stamp.max(Stamp(self.predicate_stamps.value(predicate.get())))
    }

    /// Adds an origin, unless the triple has one for that graph and source.
    pub fn insert(&mut self, Statement { triple, origin }: Statement) -> bool {
        let old: Vec<Origin> = self.origins(triple).collect_vec();
        if old.iter().any(|other| other.same_place(origin)) {
            return false;
        }
        if old.is_empty() && self.overlay.removed.contains(triple) {
            self.overlay.removed.remove(triple);
        } else if old.is_empty() {
            self.overlay.added.insert(triple);
        }
        for &origin in old.iter().chain([&origin]) {
            self.overlay.statements.insert(Statement { triple, origin });
        }
        self.account(triple, origin, &old, 1);
        true
    }

    /// Removes the origin of a triple for one graph and source, and returns it.
    pub fn remove(&mut self, triple: Triple, graph: Option<TermId>, source: SourceId) -> Option<Origin> {
        let mut rest: Vec<Origin> = self.origins(triple).collect_vec();
        let origin = rest.remove(rest.iter().position(|origin| origin.graph == graph && origin.source == source)?);
        self.overlay.statements.remove(Statement { triple, origin });
        for &origin in &rest {
            self.overlay.statements.insert(Statement { triple, origin });
        }
        if rest.is_empty() && self.overlay.added.contains(triple) {
            self.overlay.added.remove(triple);
        } else if rest.is_empty() {
            self.overlay.removed.insert(triple);
        }
        self.account(triple, origin, &rest, -1);
        Some(origin)
    }

    /// Updates the sizes and stamps after a triple has gained or lost `origin`. `others` are its remaining origins.
    fn account(&mut self, triple: Triple, origin: Origin, others: &[Origin], change: isize) {
        Rc::make_mut(&mut self.sources).resize(origin.source, |size| size.saturating_add_signed(change));
        if others.iter().all(|other| other.graph != origin.graph) {
            self.quads = self.quads.saturating_add_signed(change);
            match origin.graph {
                Some(graph) => self.graph_sizes.update(graph.get(), |size| size.saturating_add_signed(change as i64)),
                None => self.default_graph_size = self.default_graph_size.saturating_add_signed(change),
            }
        }
        self.stamp = Stamp::fresh();
        self.predicate_stamps.update(triple.predicate.get(), |_| self.stamp.0);
    }

    /// Moves the overlay into a new base. Nothing that can be seen changes.
    pub fn absorb_overlay(&mut self, bound: usize) -> Result<()> {
        self.base = Rc::new(base_builder::build(Box::new(self.clone()), bound)?);
        self.overlay = Overlay::default();
        Ok(())
    }

    /// Replaces all the triples. After a failure the state is as it was.
    pub fn rebuild(&mut self, statements: impl Statements, bound: usize) -> Result<()> {
        let base = base_builder::build(Box::new(statements), bound)?;
        let mut source_sizes = memory::filled(0, self.sources.bound())?;
        let mut graph_sizes = memory::filled(0u32, if base.origins.graphs.bytes() == 0 { 1 } else { bound })?;
        let mut further = base.origins.further.iter().peekable();
        let uniform = if base.origins.is_uniform() { base.len() } else { 0 };
        if uniform > 0 {
            (source_sizes[base.origins.least_source as usize], graph_sizes[0]) = (uniform, uniform as u32);
        }
        chunked::for_each(uniform..base.len(), &mut |rows| {
            for row in rows {
                let first = base.origins.first(row);
                let mut graph = first.graph;
                source_sizes[first.source.index()] += 1;
                graph_sizes[TermId::number_of(graph) as usize] += 1;
                while let Some((_, origin)) = further.next_if(|entry| entry.0 as usize == row) {
                    source_sizes[origin.source.index()] += 1;
                    let new_graph = std::mem::replace(&mut graph, origin.graph) != origin.graph;
                    graph_sizes[TermId::number_of(graph) as usize] += u32::from(new_graph);
                }
            }
        });
        let mut named = Vec::new();
        for (graph, &size) in graph_sizes.iter().enumerate().skip(1).filter(|entry| *entry.1 > 0) {
            memory::push(&mut named, (graph as u32, u64::from(size)))?;
        }

        let sources = Rc::make_mut(&mut self.sources);
        for (index, size) in source_sizes.into_iter().enumerate() {
            sources.resize(SourceId(index as u32), |_| size);
        }
        self.quads = graph_sizes.iter().map(|&size| size as usize).sum();
        self.default_graph_size = graph_sizes[0] as usize;
        self.graph_sizes = ChunkedSet::from_sorted(&named);
        self.base = Rc::new(base);
        self.overlay = Overlay::default();
        self.stamp = Stamp::fresh();
        self.bulk_stamp = self.stamp;
        self.predicate_stamps = ChunkedSet::default();
        Ok(())
    }
}

impl Statements for State {
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        let mut chunk = Vec::with_capacity(chunked::CHUNK);
        self.for_each_statement(0..usize::MAX, &mut |statement| {
            chunk.push(statement);
            if chunk.len() == chunked::CHUNK {
                visit(&mut chunk);
                chunk.clear();
            }
        });
        visit(&mut chunk);
    }
}

/// The statements of a state, each changed or left out by a function.
pub(super) struct Rewritten<F>(pub State, pub F);

impl<F: Fn(Statement) -> Option<Statement>> Statements for Rewritten<F> {
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        self.0.visit(&mut |chunk| {
            chunk.retain_mut(|statement| self.1(*statement).map(|changed| *statement = changed).is_some());
            visit(chunk);
        });
    }
}
