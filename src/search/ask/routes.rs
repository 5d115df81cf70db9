//! Finding the routes that the data has from one type of thing to another.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;

use super::cost::{self, Cost};
use super::meaning::{Link, Types, overlap};
use crate::schema::{ClassModel, Direction, Links, Model, NodeType, Summary};
use crate::term::TermId;

const MOST_STEPS: usize = 3;

/// Only this many of the commonest unfinished routes are taken a step further.
const BREADTH: usize = 12;

/// Only this many of the cheapest routes between two types are kept.
const MOST_ROUTES: usize = 3;

/// One step of a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Step {
    pub property: TermId,
    pub backwards: bool,
    pub repeated: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Route {
    pub steps: Vec<Step>,
    pub cost: Cost,
    /// Its values run against the measure that was asked for.
    pub is_inverted: bool,
}

/// Where a route is to end.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Goal {
    /// Without any, every type will do.
    pub types: Types,
    /// The very things or values, when they were named.
    pub terms: Vec<TermId>,
}

impl Goal {
    pub fn of(types: &[NodeType]) -> Self {
        Self { types: types.into(), terms: Vec::new() }
    }

    fn admits(&self, node_type: NodeType) -> bool {
        self.types.is_empty() || self.types.binary_search(&node_type).is_ok()
    }
}

/// All the links of one property, in one direction, from some types.
struct Hop {
    step: Step,
    /// The types that it leads to, and the number of links to each.
    ends: BTreeMap<NodeType, u32>,
}

/// A route that has not yet arrived.
#[derive(Clone)]
struct Partial {
    route: Route,
    at: Types,
    /// Whether it still has to take the link that was named.
    owes_link: bool,
    /// Whether each step so far leads to something that belongs to its subject alone.
    is_private: bool,
}

/// Finds routes, and remembers them for one question.
pub struct Router<'a> {
    model: &'a Model,
    classes: &'a ClassModel,
    summary: &'a Summary,
    hops: RefCell<HashMap<Types, Rc<[Hop]>>>,
    routes: RefCell<HashMap<(Types, Goal, Option<Link>), Rc<[Route]>>>,
}

/// A step costs a little more where there are few links.
fn step_cost(step: Step, links: u32) -> Cost {
    let rarity = 1.0 / (3 + links.max(1).ilog2()) as Cost;
    cost::STEP + rarity + if step.backwards { 2.0 * cost::LESS_LIKELY } else { 0.0 }
}

impl<'a> Router<'a> {
    pub fn new(model: &'a Model, classes: &'a ClassModel, summary: &'a Summary) -> Self {
        Self { model, classes, summary, hops: RefCell::default(), routes: RefCell::default() }
    }

    /// The shortest routes, the cheapest first. With a link, one of their steps is that link.
    pub fn routes(&self, from: &Types, goal: Goal, link: Option<&Link>) -> Rc<[Route]> {
        let key = (Rc::clone(from), goal, link.cloned());
        Rc::clone(self.routes.borrow_mut().entry(key).or_insert_with_key(|key| self.search(from, &key.1, link).into()))
    }

    /// The types of the resources at the subject end of a link, or with `backwards` at its object end.
    pub fn ends(&self, link: &Link, backwards: bool) -> Types {
        let predicates: Vec<TermId> =
            link.choices.iter().flat_map(|choice| self.family(choice.property).to_vec()).collect();
        let joins = self.summary.joins().iter().filter(|join| join.backwards == backwards && !join.from.is_literal());
        let mut types: Vec<NodeType> =
            joins.filter(|join| predicates.contains(&join.property)).map(|join| join.from).collect();
        types.dedup();
        types.into()
    }

    /// A breadth-first search, which ends at the first length that has a route that the goal's terms really take.
    fn search(&self, from: &Types, goal: &Goal, link: Option<&Link>) -> Vec<Route> {
        let wants_literal = goal.types.iter().all(|node_type| node_type.is_literal());
        let start =
            Partial { route: Route::default(), at: Rc::clone(from), owes_link: link.is_some(), is_private: true };
        let (mut frontier, mut found, mut is_settled) = (vec![start], Vec::<Route>::new(), false);
        for _ in 0..MOST_STEPS {
            let mut next = Vec::new();
            for partial in &frontier {
                for hop in self.hops(&partial.at).iter() {
                    let Some(mut taken) = self.take(partial, hop, link) else { continue };
                    let is_named = partial.owes_link && !taken.owes_link;
                    let takes_any_date = link.is_some_and(|link| link.takes_any_date) && goal.admits(NodeType::Date);
                    if !taken.owes_link {
                        is_settled |= self.arrive(&taken.route, hop, goal, is_named, &mut found);
                    } else if takes_any_date && hop.ends.contains_key(&NodeType::Date) {
                        let route = Route { cost: taken.route.cost + cost::UNUSUAL, ..taken.route.clone() };
                        is_settled |= self.arrive(&route, hop, &Goal::of(&[NodeType::Date]), false, &mut found);
                    }
                    // The value of a neighbour is no value of the thing itself: a city does not have its country's area.
                    let may_go_on = if wants_literal { taken.is_private && !is_named } else { true };
                    taken.at = hop.ends.keys().copied().filter(|end| !end.is_literal()).collect();
                    let is_detour = !is_named && (overlap(&taken.at, from) || overlap(&taken.at, &goal.types));
                    if may_go_on && !is_detour && !taken.at.is_empty() {
                        taken.route.cost += step_cost(hop.step, hop.ends.values().sum());
                        next.push(taken);
                    }
                }
            }
            if is_settled {
                break;
            }
            next.sort_by(|left, right| left.route.cost.total_cmp(&right.route.cost));
            next.truncate(BREADTH);
            frontier = next;
        }
        found.sort_by(|left, right| left.cost.total_cmp(&right.cost));
        let mut distinct: Vec<Route> = Vec::new();
        for route in found {
            if distinct.len() < MOST_ROUTES && distinct.iter().all(|other| other.steps != route.steps) {
                distinct.push(route);
            }
        }
        distinct
    }

    /// Extends a route by a hop, whose own cost is not yet added.
    fn take(&self, partial: &Partial, hop: &Hop, link: Option<&Link>) -> Option<Partial> {
        let mut step = hop.step;
        let is_back = |last: &Step| last.property == step.property && last.backwards != step.backwards;
        if partial.route.steps.last().is_some_and(is_back) {
            return None;
        }
        let statistics = self.model.view().predicate_statistics(step.property);
        let is_private = partial.is_private && !step.backwards && statistics.triples as f64 <= 1.5 * statistics.objects;
        let mut taken = Partial { is_private, ..partial.clone() };
        let covers = |property| property == step.property || self.family(property).contains(&step.property);
        let choices = link.filter(|_| partial.owes_link).into_iter().flat_map(|link| link.choices.iter());
        let choice = choices.into_iter().find(|choice| covers(choice.property));
        if let Some(choice) = choice {
            let turned = if choice.backwards == step.backwards { 0.0 } else { cost::UNUSUAL };
            taken.route.cost += Cost::from(choice.rank) * cost::LESS_LIKELY + turned;
            (step.property, taken.route.is_inverted, taken.owes_link) = (choice.property, choice.is_inverted, false);
        } else if self.classes.hierarchy().predicates().contains(&step.property) {
            return None;
        }
        taken.route.steps.push(step);
        Some(taken)
    }

    /// Adds the route if its last hop reaches the goal, at once or by repeating.
    /// Returns whether it did, with a link that the goal's terms really have.
    fn arrive(&self, route: &Route, hop: &Hop, goal: &Goal, is_named: bool, found: &mut Vec<Route>) -> bool {
        let Some((&last, before)) = route.steps.split_last() else { return false };
        let direct: u32 = hop.ends.iter().filter(|end| goal.admits(*end.0)).map(|end| end.1).sum();
        // Where a link was named, it is repeated only if one step cannot arrive.
        let climbing = self.summary.climbing(hop.step.property).filter(|&climbing| {
            (!is_named || direct == 0) && !goal.types.is_empty() && self.climbs_to(hop, climbing, goal)
        });
        let (step, links) = match climbing {
            Some(property) => (Step { property, repeated: true, ..last }, hop.ends.values().sum()),
            None if direct > 0 => (last, direct),
            None => return false,
        };
        let is_real = self.leads_to_any(step, &goal.terms);
        let cost = route.cost + step_cost(step, links) + if is_real { 0.0 } else { cost::UNUSUAL };
        found.push(Route { steps: [before, &[step]].concat(), cost, is_inverted: route.is_inverted });
        is_real
    }

    /// Whether further steps up a hierarchy lead from the ends of a hop to the goal.
    fn climbs_to(&self, hop: &Hop, climbing: TermId, goal: &Goal) -> bool {
        let family = self.family(climbing);
        let mut queue: Vec<NodeType> = hop.ends.keys().copied().collect();
        let mut seen: foldhash::HashSet<NodeType> = queue.iter().copied().collect();
        while let Some(from) = queue.pop() {
            for join in self.summary.joins_from(from) {
                if join.backwards == hop.step.backwards
                    && (join.property == climbing || family.contains(&join.property))
                {
                    if goal.admits(join.to) {
                        return true;
                    }
                    queue.extend(seen.insert(join.to).then_some(join.to));
                }
            }
        }
        false
    }

    /// Whether the step may end at one of the terms. That is assumed where reasoning could make it so.
    fn leads_to_any(&self, step: Step, terms: &[TermId]) -> bool {
        let (view, family) = (self.model.view(), self.family(step.property));
        let inwards = if step.backwards { Direction::Up } else { Direction::Down };
        let is_reached = |&term: &TermId| {
            family.iter().any(|&predicate| view.count(inwards.pattern(term, predicate)) > 0)
                || !self.classes.children(term).is_empty()
        };
        terms.is_empty() || terms.iter().any(is_reached) || !self.classes.property(&[step.property]).is_plain()
    }

    fn family(&self, property: TermId) -> Rc<[TermId]> {
        self.model.family(property, Links::WithEquivalents)
    }

    fn hops(&self, from: &Types) -> Rc<[Hop]> {
        let gather = || {
            let mut ends: BTreeMap<(TermId, bool), BTreeMap<NodeType, u32>> = BTreeMap::new();
            for join in from.iter().flat_map(|&node_type| self.summary.joins_from(node_type)) {
                *ends.entry((join.property, join.backwards)).or_default().entry(join.to).or_default() += join.links;
            }
            let hop = |((property, backwards), ends)| Hop { step: Step { property, backwards, repeated: false }, ends };
            ends.into_iter().map(hop).collect()
        };
        Rc::clone(self.hops.borrow_mut().entry(Rc::clone(from)).or_insert_with(gather))
    }
}
