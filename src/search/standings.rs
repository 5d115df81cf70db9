//! How well known each resource is, for the postings of pages.

use super::ranked::Prominence;
use super::typeahead::{MAX_APPEAL, appeal};
use crate::Result;
use crate::compact::{Packed, memory, sorted_distinct};
use crate::schema::Model;
use crate::term::TermId;
use crate::text::Standing;

/// A resource's prominence is given as its place among the distinct ones of all resources, from 1 for the least.
pub fn standings(model: &Model) -> Result<impl Fn(TermId) -> Standing + use<>> {
    let (terms, classes) = (model.view().dictionary(), model.class_model()?);
    let all = || terms.ids().filter(|&id| !terms.is_literal(id)).map(|id| (id, Prominence::of(model, id)));
    let (mut distinct, mut sorted) = (Vec::new(), 0);
    for (_, prominence) in all() {
        // Most resources are alike, so this list stays short.
        if distinct[..sorted].binary_search(&prominence).is_err() {
            memory::push(&mut distinct, prominence)?;
        }
        if distinct.len() > 2 * sorted {
            distinct = sorted_distinct(distinct);
            sorted = distinct.len();
        }
    }
    let distinct = sorted_distinct(distinct);
    let mut ranks = Packed::zeroed(terms.bound(), distinct.len() as u32)?;
    let mut appeals = Packed::zeroed(terms.bound(), MAX_APPEAL)?;
    for (id, prominence) in all() {
        ranks.set(id.index(), distinct.partition_point(|&other| other <= prominence) as u32);
        appeals.set(id.index(), appeal(&classes, id, prominence));
    }
    Ok(move |id: TermId| Standing { prominence: ranks.get(id.index()), appeal: appeals.get(id.index()) })
}
