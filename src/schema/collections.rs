//! The members of lists and containers.

use super::Model;
use crate::compact::Seen;
use crate::store::Pattern;
use crate::term::vocabulary::{self as v, RDF};
use crate::term::{TermId, TermRef};

impl Model {
    /// The members of an `rdf:List` or of a container, in order. A list that loops ends where it does.
    pub fn members(&self, collection: TermId) -> Vec<TermId> {
        let (view, mut seen) = (self.view(), Seen::default());
        let cells = std::iter::successors(Some(collection), |&cell| view.objects(cell, v::RDF_REST).next());
        let listed: Vec<TermId> =
            cells.take_while(|&cell| seen.insert(cell)).flat_map(|cell| view.objects(cell, v::RDF_FIRST)).collect();
        if !listed.is_empty() {
            return listed;
        }
        let numbered =
            view.triples(Pattern::new(collection, None, None)).filter_map(|triple| match view.term(triple.predicate) {
                TermRef::Iri { namespace: RDF, local } => Some(
                    u64::from(local.strip_prefix('_')?.parse::<u32>().ok()?) << 32 | u64::from(triple.object.get()),
                ),
                _ => None,
            });
        let mut numbered: Vec<u64> = numbered.collect();
        numbered.sort_unstable();
        numbered.into_iter().map(|entry| TermId::from_stored(entry as u32)).collect()
    }
}
