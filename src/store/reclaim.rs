//! Giving back the memory of removed triples and of the terms that only they used.

use std::rc::Rc;

use super::state::Rewritten;
use super::{Stamp, Statement, Store, View};
use crate::Result;
use crate::compact::IdSet;
use crate::term::{Dictionary, TermId, vocabulary};

/// Unused terms are looked for once the removals exceed `1 / SHARE` of the store plus `FEW`. They are dropped if they
/// take `1 / SHARE` of the dictionary. So the amortised work for each removal is constant.
const SHARE: usize = 4;
const FEW: usize = 64;

/// What a term costs beside its text.
const TERM_OVERHEAD: usize = 12;

impl Store {
    /// Frees what earlier removals left behind, when that is worth the work.
    ///
    /// This may number the terms anew and start a new [epoch](View::epoch), so call it only when no
    /// id and no checkpoint is held. Cloned views go on with the old numbers.
    pub fn reclaim(&mut self) {
        let emptied = self.view.is_empty() && self.churn > 0;
        if emptied || self.churn > self.view.quad_count() / SHARE + FEW {
            self.churn = 0;
            // Without room for the smaller copy, the store stays as it is.
            if let Ok(Some(view)) = without_dead_terms(&self.view) {
                self.view = view;
            }
        }
    }
}

fn without_dead_terms(view: &View) -> Result<Option<View>> {
    let old = view.dictionary();
    let mut live = IdSet::with_bound(old.bound())?;
    live.extend(old.ids().take(vocabulary::TERMS.len()));
    view.for_each_statement(|statement| live.extend(statement.terms()));
    old.include_inner_blanks(&mut live);
    let cost = |id| old.entry(id).1.len() + TERM_OVERHEAD;
    let dead: usize = old.ids().filter(|&id| !live.contains(id)).map(cost).sum();
    if dead == 0 || !view.is_empty() && dead < old.ids().map(cost).sum::<usize>() / SHARE {
        return Ok(None);
    }

    let mut terms = Dictionary::default();
    terms.reserve(live.len())?;
    for id in live.iter() {
        terms.intern(old.term(id))?;
    }
    let live = live.into_ranks()?;
    let renumber = |statement: Statement| Some(statement.map_terms(|id| TermId::from_stored(live.rank(id) + 1)));
    let mut state = view.state.clone();
    state.rebuild(Rewritten(view.state.clone(), renumber), terms.bound())?;
    Ok(Some(View { terms: Rc::new(terms), state, epoch: Stamp::fresh(), lookups: Rc::clone(&view.lookups) }))
}
