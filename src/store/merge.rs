//! Taking a batch into a store, wholly or not at all.

use std::rc::Rc;

use foldhash::HashMap;

use super::base_builder::Statements;
use super::rows::Rows;
use super::sorted_rows::SortedRows;
use super::state::State;
use super::{Batch, SourceId, Sources, Statement, Store};
use crate::Result;
use crate::features::require_full;
use crate::term::{Dictionary, TermId, TermRef, vocabulary};

/// What becomes of a batch's blank node whose label the store knows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BlankLabels {
    /// It is another node and gets another label. This is right for documents.
    Fresh,
    /// It is that node. This is right for putting back what the store once held.
    Shared,
}

/// What a merge did.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Merged {
    /// The sources that the batch went into.
    pub sources: Vec<SourceId>,
    /// How many distinct quads the batch stated, counted for each source.
    pub statements: usize,
}

impl Store {
    /// The names under which a batch's statements would be stored, by the batch's own numbers.
    ///
    /// With `source`, all of them go under that name. Without, they keep the batch's names, except
    /// that a document with no name of its own is never taken for another such document.
    pub fn source_names(&self, batch: &Batch, source: Option<&str>) -> Vec<String> {
        if let Some(source) = source {
            return vec![source.to_owned(); batch.sources.len().max(1)];
        }
        let mut taken = self.view.sources().clone();
        if batch.sources.is_empty() && !batch.is_empty() {
            return vec![taken.fresh_name()];
        }
        let rename = |name: &String| {
            let clashes = Sources::is_unnamed(name) && taken.find(name).is_some();
            let name = if clashes { taken.fresh_name() } else { name.clone() };
            taken.intern(&name);
            name
        };
        batch.sources.iter().map(rename).collect()
    }

    /// Adds a batch under the [names](Self::source_names) that follow from `source`. What those sources stated before
    /// is replaced, except for the source of edits, which keeps its statements. With `graph`, the batch's default graph
    /// goes into that graph. After a failure the store is as it was.
    pub fn merge(
        &mut self,
        batch: Batch,
        source: Option<&str>,
        graph: Option<TermRef<'_>>,
        labels: BlankLabels,
    ) -> Result<Merged> {
        require_full()?;
        let before = self.view.clone();
        let merged = self.try_merge(batch, source, graph, labels);
        if merged.is_err() {
            self.view = before;
        }
        merged
    }

    /// Adds a snapshot of a whole store to this empty one, with the names of its sources and its blank nodes unchanged.
    pub(crate) fn adopt(&mut self, batch: Batch) -> Result<()> {
        self.merge(batch, None, None, BlankLabels::Shared).map(drop)
    }

    fn try_merge(
        &mut self,
        batch: Batch,
        source: Option<&str>,
        graph: Option<TermRef<'_>>,
        labels: BlankLabels,
    ) -> Result<Merged> {
        let names = self.source_names(&batch, source);
        let sources: Vec<SourceId> = names.iter().map(|name| self.intern_source(name)).collect();
        let mut distinct = sources.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let size = |store: &Self, ids: &[SourceId]| -> usize {
            ids.iter().filter_map(|&id| store.view.sources().get(id)).map(|source| source.size).sum()
        };
        let replaced = distinct.strip_prefix(&[SourceId::USER]).unwrap_or(&distinct);
        let (outgoing, kept) = (size(self, replaced), size(self, &distinct) - size(self, replaced));

        let Batch { terms, rows, prefixes, .. } = batch;
        let ids = self.take_terms(terms, labels)?;
        let graph = graph.map(|graph| self.intern(graph)).transpose()?;
        let incoming = Incoming { rows, ids, sources, graph };
        if self.suits_overlay(incoming.rows.len() + outgoing) {
            self.make_room()?;
            let old = self.view.clone();
            for statement in replaced.iter().flat_map(|&source| old.statements(super::Pattern::ANY, source.into())) {
                self.view.state.remove(statement.triple, statement.origin.graph, statement.origin.source);
            }
            incoming.visit(&mut |chunk| chunk.iter().for_each(|&statement| _ = self.view.state.insert(statement)));
        } else {
            let union = Union { old: self.view.state.clone(), replaced, incoming };
            self.view.state.rebuild(union, self.view.terms.bound())?;
        }
        for (name, namespace) in &prefixes {
            self.prefixes_mut().remember(name, namespace);
        }
        self.churn += outgoing;
        Ok(Merged { statements: size(self, &distinct) - kept, sources: distinct })
    }

    /// Returns the store's id for each of the batch's, or `None` if they are the same.
    fn take_terms(&mut self, terms: Dictionary, labels: BlankLabels) -> Result<Option<Vec<TermId>>> {
        if self.view.terms.bound() == vocabulary::TERMS.len() + 1 {
            self.view.terms = Rc::new(terms);
            return Ok(None);
        }
        // The dictionary gives each blank node before the triple terms that hold it.
        let (has_triple_terms, mut relabelled) = (terms.has_triple_terms(), HashMap::<Box<str>, TermId>::default());
        let place = |term: TermRef<'_>| match term {
            TermRef::Blank(label) if labels == BlankLabels::Fresh && self.view.find(term).is_some() => {
                let fresh = self.fresh_blank()?;
                if has_triple_terms {
                    relabelled.try_reserve(1)?;
                    relabelled.insert(label.into(), fresh);
                }
                Ok(fresh)
            }
            _ if !relabelled.is_empty() && term.is_triple() => {
                let new_label = |id: &TermId| self.view.term(*id).value().into_owned();
                let triple = term.map_blanks(&mut |label| Ok(relabelled.get(label).map(new_label)))?;
                self.intern(triple.as_ref())
            }
            _ => Rc::make_mut(&mut self.view.terms).intern(term),
        };
        terms.transfer(place).map(Some)
    }
}

/// A batch's statements in the store's numbers.
struct Incoming {
    rows: Rows,
    ids: Option<Vec<TermId>>,
    sources: Vec<SourceId>,
    graph: Option<TermId>,
}

impl Statements for Incoming {
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        self.rows.visit(&mut |chunk| {
            for statement in chunk.iter_mut() {
                if let Some(ids) = &self.ids {
                    *statement = statement.map_terms(|id| ids[id.index()]);
                }
                statement.origin.source = self.sources[statement.origin.source.index()];
                statement.origin.graph = statement.origin.graph.or(self.graph);
            }
            visit(chunk);
        });
    }
}

/// A store's statements without those of the replaced sources, followed by a batch's.
struct Union<'a> {
    old: State,
    /// Sorted.
    replaced: &'a [SourceId],
    incoming: Incoming,
}

impl Statements for Union<'_> {
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        self.old.visit(&mut |chunk| {
            chunk.retain(|statement| self.replaced.binary_search(&statement.origin.source).is_err());
            visit(chunk);
        });
        self.incoming.visit(visit);
    }

    fn take_sorted(&mut self) -> Option<SortedRows> {
        let Incoming { rows, ids, sources, graph } = &mut self.incoming;
        let is_all = self.old.quads == 0 && ids.is_none() && graph.is_none() && rows.unsorted() == 0;
        let mut sorted = rows.sorted.take_if(|sorted| is_all && sorted.len() > 0)?;
        sorted.source = sources[sorted.source.index()];
        Some(sorted)
    }
}
