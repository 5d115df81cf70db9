//! The counts that a store has without reading its triples. With these and some pages, a read-only store can be made.

use std::rc::Rc;

use super::base::{Base, Predicate};
use super::chunked_set::ChunkedSet;
use super::paged::{PagedTriples, PredicateSize};
use super::{Pattern, Source, Store, View};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::paged::damaged;
use crate::term::paged::PagedTerms;
use crate::term::{Dictionary, TermId};

#[derive(Debug, Clone, Default)]
pub struct Sizes {
    pub quads: usize,
    pub subjects: usize,
    /// The number of triples in the default graph.
    pub default_graph: usize,
    /// Each named graph with the number of its triples, in ascending order.
    pub named_graphs: Vec<(TermId, u32)>,
    /// In ascending order, and numbered without gaps.
    pub sources: Vec<Source>,
    /// In ascending order.
    pub predicates: Vec<PredicateSize>,
}

impl View {
    /// The sizes of a view that has no pending edit.
    #[cfg(feature = "full")]
    pub(crate) fn sizes(&self) -> Sizes {
        let size = |&Predicate { id, subjects, objects }: &Predicate| {
            let pattern = Pattern::new(None, id, None);
            let has_resources = self.triples(pattern).any(|triple| !self.terms.is_literal(triple.object));
            PredicateSize { id, triples: self.count(pattern) as u32, has_resources, subjects, objects }
        };
        Sizes {
            quads: self.quad_count(),
            subjects: self.subject_count(),
            default_graph: self.graph_size(None),
            named_graphs: self.named_graphs().map(|graph| (graph, self.graph_size(Some(graph)) as u32)).collect(),
            sources: self.sources().iter().cloned().collect(),
            predicates: self.state.base.predicates.iter().map(size).collect(),
        }
    }

    /// False if some page has been missed since the pass began, so that what was read may be wrong. Work that is
    /// costly, or that a wrong answer may have led to, should then be left for the next pass.
    #[inline]
    pub(crate) fn is_complete(&self) -> bool {
        self.terms.pages().is_none_or(|pages| pages.cache.is_complete())
    }

    /// Ends a pass that is not [complete](Self::is_complete), with an error that nobody will see.
    #[inline]
    pub(crate) fn require_complete(&self) -> Result<()> {
        if self.is_complete() { Ok(()) } else { Err(damaged("some have not been fetched")) }
    }

    /// False if it is known, without reading its triples, that a predicate has only literals as its objects.
    pub(crate) fn may_have_resources(&self, predicate: TermId) -> bool {
        self.state.base.pages.as_ref().is_none_or(|pages| pages.has_resources(predicate))
    }

    /// Whether the triples are read from pages, so that going through many of them is dear.
    #[inline(always)]
    pub(crate) fn is_paged(&self) -> bool {
        self.terms.is_paged()
    }
}

impl Store {
    /// A store whose triples are on pages. It can only be read.
    pub(crate) fn on_pages(terms: Rc<PagedTerms>, sizes: &Sizes) -> Result<Self> {
        let mut store = Self::new()?;
        for source in &sizes.sources {
            if store.intern_source(&source.name) != source.id {
                return Err(damaged("the sources are out of order"));
            }
            Rc::make_mut(&mut store.view.state.sources).resize(source.id, |_| source.size);
        }
        let predicates = sizes.predicates.iter().map(|&PredicateSize { id, subjects, objects, .. }| Predicate {
            id,
            subjects,
            objects,
        });
        let mut base = Base::new(predicates.collect_vec(), Default::default(), Default::default(), sizes.subjects);
        base.pages = Some(PagedTriples::new(Rc::clone(&terms), &sizes.predicates));
        let named = sizes.named_graphs.iter().map(|&(graph, size)| (graph.get(), u64::from(size))).collect_vec();

        let View { terms: dictionary, state, .. } = &mut store.view;
        *dictionary = Rc::new(Dictionary::on_pages(terms)?);
        state.base = Rc::new(base);
        state.quads = sizes.quads;
        state.default_graph_size = sizes.default_graph;
        state.graph_sizes = ChunkedSet::from_sorted(&named);
        Ok(store)
    }
}
