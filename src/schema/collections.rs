//! The members of lists and containers.

use super::Model;
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort};
use crate::store::Pattern;
use crate::term::vocabulary::{self as v, RDF};
use crate::term::{TermId, TermRef};

impl Model {
    /// The members of an `rdf:List` or of a container, in order. A list that loops ends where it does.
    pub fn members(&self, collection: TermId) -> Vec<TermId> {
        let view = self.view();
        let listed: Vec<TermId> =
            self.cells(collection).flat_map(|cell| view.objects(cell, v::RDF_FIRST)).collect_vec();
        if !listed.is_empty() {
            return listed;
        }
        let place = |predicate: TermId| match view.term(predicate) {
            TermRef::Iri { namespace: RDF, local } => local.strip_prefix('_')?.parse::<u32>().ok(),
            _ => None,
        };
        let triples = view.triples(Pattern::new(collection, None, None));
        let mut numbered = triples.filter_map(|triple| Some((place(triple.predicate)?, triple.object))).collect_vec();
        numbered.shared_sort();
        numbered.into_iter().map(|(_, member)| member).collect_vec()
    }

    /// The cells of an `rdf:List`, in order. A list that loops ends where it does.
    pub(super) fn cells(&self, list: TermId) -> impl Iterator<Item = TermId> + '_ {
        let mut seen = Seen::default();
        let cells = std::iter::successors(Some(list), |&cell| self.view().objects(cell, v::RDF_REST).next());
        cells.take_while(move |&cell| seen.insert(cell))
    }

    /// Whether a list has members, a member and one successor in each cell, and ends in `rdf:nil`.
    pub(super) fn is_whole_list(&self, list: TermId) -> bool {
        let is_whole = |cell: TermId| {
            [v::RDF_FIRST, v::RDF_REST].into_iter().all(|part| self.view().count(Pattern::new(cell, part, None)) == 1)
        };
        list != v::RDF_NIL && self.cells(list).find(|&cell| !is_whole(cell)) == Some(v::RDF_NIL)
    }
}
