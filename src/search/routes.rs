//! The predicates that a search reads, for a caller that has to fetch its data from elsewhere.

use super::Search;
use super::resolve::{Condition, Demand, SortBy};
use crate::query::algebra::Path;
use crate::term::TermId;

/// One step of a path.
#[derive(Debug, Clone, Default)]
pub struct Leg {
    /// Any of these is followed.
    pub predicates: Vec<TermId>,
    /// From object to subject.
    pub backwards: bool,
    /// Once or more.
    pub repeated: bool,
}

/// The paths of a search.
#[derive(Debug, Clone)]
pub struct Routes {
    /// The last step of each constraint that tests values.
    pub constraints: Vec<Leg>,
    /// Each path after `show`.
    pub show: Vec<Vec<Leg>>,
    /// The path after `sort`, which is empty without one.
    pub sort: Vec<Leg>,
}

fn legs(path: &Path) -> Vec<Leg> {
    match path {
        Path::Sequence(steps) => steps.iter().flat_map(legs).collect(),
        Path::Reverse(step) => legs(step).into_iter().map(|leg| Leg { backwards: true, ..leg }).collect(),
        Path::Repeat(step, _) => legs(step).into_iter().map(|leg| Leg { repeated: true, ..leg }).collect(),
        Path::Link(predicates) => vec![Leg { predicates: predicates.to_vec(), ..Leg::default() }],
        Path::Except(_) | Path::Nearest(_) | Path::Alternative(_) => Vec::new(),
    }
}

fn tested(conditions: &[Condition]) -> Vec<Leg> {
    let own = |condition: &Condition| match &condition.demand {
        Demand::Values(..) => legs(&condition.path).pop().into_iter().collect(),
        Demand::Nested(_, inner) | Demand::First(_, inner, _) => tested(inner),
    };
    conditions.iter().flat_map(own).collect()
}

impl Search {
    /// Its paths, with their properties resolved.
    pub fn routes(&self) -> Routes {
        Routes {
            constraints: tested(&self.conditions),
            show: self.show.iter().map(legs).collect(),
            sort: self.ranking.by.iter().flat_map(|(SortBy::Value(by) | SortBy::Count(by))| legs(&by.path)).collect(),
        }
    }
}
