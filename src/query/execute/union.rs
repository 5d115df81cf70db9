//! The solutions of several plans together.

use super::{Found, Nested, Operator};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::batch::{Batch, gather};
use crate::query::row_set::group_by_number;

/// Runs each branch on the whole input, and merges their solutions back into the order of the input's rows.
pub struct Union {
    branches: Vec<Branch>,
    input: Batch,
}

struct Branch {
    plan: Nested,
    /// Its latest batch, of which the first `given` rows have been passed on.
    found: Found,
    given: usize,
    state: State,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Unopened,
    Open,
    Exhausted,
}

impl Union {
    pub fn new(plans: Vec<Nested>) -> Self {
        let branch = |plan| Branch { plan, found: Found::default(), given: 0, state: State::Exhausted };
        Self { branches: plans.into_iter().map(branch).collect_vec(), input: Batch::default() }
    }

    /// Gives a batch to each branch that has used up its last one. Returns the input row and the branch up to
    /// which all solutions are at hand, or `None` if every branch is exhausted.
    fn refill(&mut self, wanted: usize, context: &Context) -> Result<Option<(u32, usize)>> {
        let mut known: Option<(u32, usize)> = None;
        for (number, branch) in self.branches.iter_mut().enumerate() {
            if branch.state == State::Unopened {
                branch.plan.open(&self.input, 0..self.input.len());
                branch.state = State::Open;
            }
            if branch.state == State::Open && branch.given == branch.found.parents.len() {
                let found = branch.plan.next(wanted, context)?;
                branch.state = if found.is_some() { State::Open } else { State::Exhausted };
                (branch.found, branch.given) = (found.unwrap_or_default(), 0);
            }
            let Some(&last) = branch.found.parents.last() else { continue };
            known = Some(known.map_or((last, number), |known| known.min((last, number))));
            // No later branch can have anything that comes before this, so none needs to run yet.
            if last == 0 {
                break;
            }
        }
        Ok(known)
    }
}

impl Operator for Union {
    fn open(&mut self, input: Batch) {
        for branch in &mut self.branches {
            (branch.found, branch.given, branch.state) = (Found::default(), 0, State::Unopened);
        }
        self.input = input;
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let Some(known) = self.refill(wanted, context)? else { return Ok(None) };
        let mut all = Found::default();
        for (number, Branch { found, given, .. }) in self.branches.iter_mut().enumerate() {
            let end = found.parents.partition_point(|&parent| (parent, number) <= known);
            if end > *given {
                all.parents.extend_from_slice(&found.parents[*given..end]);
                all.rows.append(&found.rows.slice(*given..end))?;
                *given = end;
            }
        }
        if !all.parents.is_sorted() {
            let order = group_by_number(&all.parents, self.input.len())?.members;
            all = Found { parents: gather(&all.parents, &order), rows: all.rows.gather(&order) };
        }
        Ok(Some(all.joined_with(&self.input)))
    }
}
