//! Choosing the order of a join.
//!
//! The cost of a plan is the sum of the rows after each step. After a step, what remains falls into
//! groups that share no unbound variable, and their costs add up where their rows would multiply.

use foldhash::HashMap;

use super::estimate::Estimate;
use crate::Result;
use crate::query::Context;
use crate::query::algebra::Variable;

/// A group of up to this many items is searched exactly, and a larger one greedily.
const EXACT: usize = 9;

/// An operand or a filter.
pub struct Item {
    pub mentioned: Vec<Variable>,
    pub certain: Vec<Variable>,
    pub kind: Kind,
}

pub enum Kind {
    Operand(Estimate),
    /// The share of rows that it keeps. It runs as soon as its variables are bound.
    Filter(f64),
}

/// Splits items into groups that share no variable but bound ones. Order is kept.
pub fn components<'a>(
    items: &[usize],
    variables: &dyn Fn(usize) -> &'a [Variable],
    is_bound: &dyn Fn(Variable) -> bool,
) -> Vec<Vec<usize>> {
    let mut leaders: Vec<usize> = (0..items.len()).collect();
    let leader = |leaders: &mut [usize], mut place: usize| {
        while leaders[place] != place {
            leaders[place] = leaders[leaders[place]];
            place = leaders[place];
        }
        place
    };
    let mut first_user: Vec<Option<usize>> = Vec::new();
    for (place, &item) in items.iter().enumerate() {
        for variable in variables(item).iter().filter(|&&variable| !is_bound(variable)) {
            first_user.resize(first_user.len().max(variable.index() + 1), None);
            let (own, other) =
                (leader(&mut leaders, place), leader(&mut leaders, *first_user[variable.index()].get_or_insert(place)));
            leaders[own.max(other)] = own.min(other);
        }
    }
    let mut groups = vec![Vec::new(); items.len()];
    items.iter().enumerate().for_each(|(place, &item)| groups[leader(&mut leaders, place)].push(item));
    groups.retain(|group| !group.is_empty());
    groups
}

pub struct Search<'a> {
    pub items: &'a [Item],
    pub context: &'a Context,
    /// By variable.
    pub bound: Vec<bool>,
    /// The cost and the first step of each small group. Which of its variables are bound follows
    /// from the items that it lacks, so the group alone is the key.
    pub best: HashMap<Vec<usize>, (f64, usize)>,
}

impl Search<'_> {
    pub fn split(&self, items: &[usize]) -> Vec<Vec<usize>> {
        components(items, &|item| &self.items[item].mentioned, &|variable| self.bound[variable.index()])
    }

    /// The rows that an item gives for each row before it, or `None` if it cannot run yet.
    pub fn rows(&self, item: usize) -> Option<f64> {
        let is_bound = |variable: Variable| self.bound[variable.index()];
        match &self.items[item].kind {
            Kind::Operand(estimate) => Some(estimate.rows(&is_bound)),
            Kind::Filter(share) => {
                self.items[item].mentioned.iter().all(|&variable| is_bound(variable)).then_some(*share)
            }
        }
    }

    /// Marks what an item binds, and returns what was not bound before.
    pub fn bind(&mut self, item: usize) -> Vec<Variable> {
        self.items[item]
            .certain
            .iter()
            .copied()
            .filter(|variable| !std::mem::replace(&mut self.bound[variable.index()], true))
            .collect()
    }

    /// The cost of a connected group for each row before it, and the item to start with.
    pub fn choose(&mut self, group: &[usize]) -> Result<(f64, usize)> {
        self.context.settings.guard.spend(group.len() as u32)?;
        if let Some(&best) = self.best.get(group) {
            return Ok(best);
        }
        let mut best = (f64::INFINITY, group[0]);
        for &item in group {
            let Some(rows) = self.rows(item) else { continue };
            let effort = if let Kind::Operand(estimate) = &self.items[item].kind { estimate.effort } else { 1.0 };
            let mut cost = effort + rows;
            if group.len() <= EXACT && cost < best.0 {
                let newly = self.bind(item);
                let rest: Vec<usize> = group.iter().copied().filter(|&other| other != item).collect();
                cost += rows * self.cost_of_all(&rest)?;
                newly.iter().for_each(|variable| self.bound[variable.index()] = false);
            }
            if cost < best.0 || best.0 == f64::INFINITY {
                best = (cost.min(f64::MAX), item);
            }
        }
        if group.len() <= EXACT {
            self.best.insert(group.to_vec(), best);
        }
        Ok(best)
    }

    /// Tests that bind nothing go first, and spare the other groups the rows that they drop.
    fn cost_of_all(&mut self, items: &[usize]) -> Result<f64> {
        let (mut tests, mut others, mut passing) = (0.0, 0.0, 1.0);
        for group in self.split(items) {
            let cost = self.choose(&group)?.0;
            match self.as_test(&group) {
                Some(share) => (tests, passing) = (tests + cost, passing * share.min(1.0)),
                None => others += cost,
            }
        }
        Ok(tests + passing * others)
    }

    /// If a group is one item with all its variables bound, the share of rows that it keeps.
    pub fn as_test(&self, group: &[usize]) -> Option<f64> {
        let &[item] = group else { return None };
        self.rows(item).filter(|_| self.items[item].mentioned.iter().all(|variable| self.bound[variable.index()]))
    }
}
