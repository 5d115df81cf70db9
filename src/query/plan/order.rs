//! Choosing the order of a join.
//!
//! The cost of a plan is the sum of the rows after each step. After a step, what remains falls into
//! groups that share no unbound variable, and their costs add up where their rows would multiply.

use foldhash::HashMap;

use super::conjunction::Conjunction;
use super::estimate::{self, Estimate};
use super::scope::{Scope, Uses};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::query::Context;
use crate::query::algebra::{Algebra, Slot, Variable, collect};
use crate::term::TermId;

/// A group of up to this many items is searched exactly, and a larger one greedily.
const EXACT: usize = 9;

/// The share of a lookup's cost that is saved when the keys come in ascending order, so that the join is a merge.
const MERGE_SAVING: f64 = 0.3;

/// An operand or a filter.
pub struct Item {
    pub mentioned: Vec<Variable>,
    certain: Vec<Variable>,
    /// The variables of a triple pattern that nothing else reads. They are counted, not enumerated.
    counted: Vec<Variable>,
    /// The variable whose values ascend when the item runs with nothing bound.
    sorted_by: Option<Variable>,
    /// The constants of a triple pattern.
    constants: [Option<TermId>; 3],
    kind: Kind,
}

enum Kind {
    Operand(Estimate),
    /// The share of rows that it keeps. It runs as soon as its variables are bound.
    Filter(f64),
}

/// The best plan for a group of items.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    /// For each row that comes in.
    pub cost: f64,
    pub rows: f64,
    /// The item to start with.
    pub first: usize,
}

/// Splits items into groups that share no variable but bound ones. Order is kept.
pub fn components<'a>(
    items: &[usize],
    variables: &dyn Fn(usize) -> &'a [Variable],
    is_bound: &dyn Fn(Variable) -> bool,
) -> Vec<Vec<usize>> {
    // A union-find structure over the places of the items.
    let mut parents: Vec<usize> = (0..items.len()).collect_vec();
    let root = |parents: &mut [usize], mut place: usize| {
        while parents[place] != place {
            parents[place] = parents[parents[place]];
            place = parents[place];
        }
        place
    };
    let mut first_user: Vec<Option<usize>> = Vec::new();
    for (place, &item) in items.iter().enumerate() {
        for variable in variables(item).iter().filter(|&&variable| !is_bound(variable)) {
            first_user.resize(first_user.len().max(variable.index() + 1), None);
            let first = *first_user[variable.index()].get_or_insert(place);
            let (own, other) = (root(&mut parents, place), root(&mut parents, first));
            parents[own.max(other)] = own.min(other);
        }
    }
    let mut groups = vec![Vec::new(); items.len()];
    items.iter().enumerate().for_each(|(place, &item)| groups[root(&mut parents, place)].push(item));
    groups.retain(|group| !group.is_empty());
    groups
}

pub struct Search<'a> {
    /// The operands of a conjunction, and then its filters.
    pub items: Vec<Item>,
    context: &'a Context,
    /// By variable.
    bound: Vec<bool>,
    /// The best plan of each small group. Which of its variables are bound follows from the items that it
    /// lacks, so the group alone is the key.
    best: HashMap<Vec<usize>, Choice>,
}

impl<'a> Search<'a> {
    pub fn new(conjunction: &Conjunction, scope: &Scope, context: &'a Context) -> Self {
        let operands = conjunction.operands.iter().map(|operand| Item {
            mentioned: collect(|found| operand.mentioned(found)),
            certain: collect(|found| operand.certain(found)),
            counted: Vec::new(),
            sorted_by: None,
            constants: [None; 3],
            kind: Kind::Operand(Estimate::new(operand, context)),
        });
        let filters = conjunction.filters.iter().map(|filter| Item {
            mentioned: collect(|found| filter.mentioned(found)),
            certain: Vec::new(),
            counted: Vec::new(),
            sorted_by: None,
            constants: [None; 3],
            kind: Kind::Filter(estimate::selectivity(filter)),
        });
        let mut items: Vec<Item> = operands.chain(filters).collect_vec();
        let uses = Uses::new(items.iter().map(|item| &item.mentioned[..]));
        let is_counted =
            |variable: Variable| uses.count(variable) == 1 && !scope.is_live(variable) && !scope.is_possible(variable);
        for (item, operand) in items.iter_mut().zip(&conjunction.operands) {
            match operand {
                Algebra::Triple([subject, predicate, object]) => {
                    item.constants = [subject, predicate, object].map(|slot| slot.term());
                    item.counted =
                        item.mentioned.iter().copied().filter(|&variable| is_counted(variable)).collect_vec();
                    let enumerated = |slot: &Slot| slot.variable().filter(|&variable| !is_counted(variable));
                    item.sorted_by = predicate.term().and(enumerated(subject).or(enumerated(object)));
                }
                Algebra::Among(variable, _) => item.sorted_by = Some(*variable),
                _ => {}
            }
        }
        let width = items.iter().filter_map(|item| item.mentioned.last()).max().map_or(0, |last| last.0 + 1);
        let bound = (0..width).map(|number| scope.is_certain(Variable(number))).collect_vec();
        Self { items, context, bound, best: HashMap::default() }
    }

    pub fn is_bound(&self, variable: Variable) -> bool {
        self.bound[variable.index()]
    }

    /// All the items, in an order that the query's text does not decide. Ties go to the earlier item.
    pub fn all(&self) -> Vec<usize> {
        let mut items: Vec<usize> = (0..self.items.len()).collect_vec();
        // Estimates are never negative, so their bits are in the order of their values.
        items.shared_sort_by_key(|&item| (self.rows(item).unwrap_or(f64::MAX).to_bits(), self.items[item].constants));
        items
    }

    pub fn split(&self, items: &[usize]) -> Vec<Vec<usize>> {
        components(items, &|item| &self.items[item].mentioned, &|variable| self.is_bound(variable))
    }

    /// The rows that an item gives for each row before it, or `None` if it cannot run yet.
    pub fn rows(&self, item: usize) -> Option<f64> {
        let (item, is_bound) = (&self.items[item], |variable: Variable| self.is_bound(variable));
        match &item.kind {
            Kind::Operand(estimate) if item.counted.is_empty() => Some(estimate.rows(&is_bound)),
            Kind::Operand(estimate) => {
                let is_enumerated = |variable| !is_bound(variable) && !item.counted.contains(&variable);
                Some(estimate.rows(&is_bound).min(estimate.combinations(&is_enumerated)))
            }
            Kind::Filter(share) => item.mentioned.iter().all(|&variable| is_bound(variable)).then_some(*share),
        }
    }

    /// Marks what an item binds, and returns what was not bound before.
    pub fn bind(&mut self, item: usize) -> Vec<Variable> {
        let certain = self.items[item].certain.iter().copied();
        certain.filter(|variable| !std::mem::replace(&mut self.bound[variable.index()], true)).collect_vec()
    }

    /// The best plan for a connected group.
    pub fn choose(&mut self, group: &[usize]) -> Result<Choice> {
        self.context.settings.guard.spend(group.len() as u32)?;
        if let Some(&best) = self.best.get(group) {
            return Ok(best);
        }
        let mut best = Choice { cost: f64::INFINITY, rows: 1.0, first: group[0] };
        for &first in group {
            let Some(rows) = self.rows(first) else { continue };
            let effort = if let Kind::Operand(estimate) = &self.items[first].kind { estimate.effort } else { 1.0 };
            let mut choice = Choice { cost: effort + rows, rows, first };
            if (2..=EXACT).contains(&group.len()) && choice.cost < best.cost {
                let rest: Vec<usize> = group.iter().copied().filter(|&other| other != first).collect_vec();
                let merges = self.merges(first, &rest);
                let newly_bound = self.bind(first);
                let (cost, more_rows) = self.estimate(&rest)?;
                newly_bound.iter().for_each(|variable| self.bound[variable.index()] = false);
                choice.cost += rows * (cost - MERGE_SAVING * merges.min(cost));
                choice.rows = (rows * more_rows).min(f64::MAX);
            }
            if choice.cost < best.cost || best.cost == f64::INFINITY {
                best = Choice { cost: choice.cost.min(f64::MAX), ..choice };
            }
        }
        if group.len() <= EXACT {
            self.best.insert(group.to_vec(), best);
        }
        Ok(best)
    }

    /// How many of the later operands would be looked up by a variable whose values the first item gives in order.
    fn merges(&self, first: usize, later: &[usize]) -> f64 {
        let first = &self.items[first];
        let is_scanned = !first.mentioned.iter().any(|&variable| self.is_bound(variable));
        let Some(sorted) = first.sorted_by.filter(|_| is_scanned) else { return 0.0 };
        later.iter().filter(|&&item| self.items[item].certain.contains(&sorted)).count() as f64
    }

    /// The cost and the rows of any items. Tests go first, and spare the other groups the rows that they drop.
    pub fn estimate(&mut self, items: &[usize]) -> Result<(f64, f64)> {
        let (mut tests, mut others, mut passing, mut rows) = (0.0, 0.0, 1.0, 1.0);
        for group in self.split(items) {
            let choice = self.choose(&group)?;
            rows = (rows * choice.rows).min(f64::MAX);
            match self.as_test(&group) {
                Some(share) => (tests, passing) = (tests + choice.cost, passing * share.min(1.0)),
                None => others += choice.cost,
            }
        }
        Ok((tests + passing * others, rows))
    }

    /// If a group is one item that binds nothing, the share of rows that it keeps.
    pub fn as_test(&self, group: &[usize]) -> Option<f64> {
        let &[only] = group else { return None };
        let Item { mentioned, counted, .. } = &self.items[only];
        self.rows(only)
            .filter(|_| mentioned.iter().all(|variable| self.is_bound(*variable) || counted.contains(variable)))
    }
}

/// The indexes of some numbers, from the least number up. Equal numbers keep their order.
pub fn ascending(numbers: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..numbers.len()).collect_vec();
    order.shared_sort_by(|&left, &right| numbers[left].total_cmp(&numbers[right]));
    order
}
