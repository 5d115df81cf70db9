//! Finding the routes that the data has from one type of thing to another.

use std::cell::RefCell;

use std::rc::Rc;

use foldhash::HashMap;

use super::cost::{self, Cost};
use super::meaning::{Choice, Link, Types, Wanted, overlap};
use super::route::{Goal, Route, Step};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::schema::{ClassModel, Direction, Join, Links, Model, NodeType, Summary};
use crate::store::Pattern;
use crate::term::TermId;
use crate::term::vocabulary::{OWL_SYMMETRIC_PROPERTY, RDF_TYPE};

const MOST_STEPS: usize = 3;

/// Only this many of the commonest unfinished routes are taken a step further.
const BREADTH: usize = 12;

/// A type with more joins than this is linked to nearly everything, so a route that goes on from it means nothing.
const MOST_JOINS: usize = 600;

/// Only this many of the cheapest routes between two types are kept.
const MOST_ROUTES: usize = 3;

/// All the links of one property, in one direction, from some types.
struct Hop {
    step: Step,
    /// The types that it leads to, each with its number of links.
    ends: Vec<(NodeType, u32)>,
}

impl Hop {
    fn links_to(&self, goal: &Goal) -> u32 {
        self.ends.iter().filter(|end| goal.admits(end.0)).map(|end| end.1).sum()
    }

    fn links(&self) -> u32 {
        self.ends.iter().map(|end| end.1).sum()
    }
}

/// A route that has not yet arrived.
#[derive(Clone)]
struct Partial {
    route: Route,
    at: Types,
    /// Whether it still has to take the link that was named.
    owes_link: bool,
}

/// Where to start, where to end, and which link to take.
type Question = (Types, Goal, Option<Link>);

/// Finds routes, and remembers them for one question.
pub struct Router<'a> {
    model: &'a Model,
    classes: &'a ClassModel,
    summary: &'a Summary,
    routes: RefCell<HashMap<Question, Rc<[Route]>>>,
}

/// Whether a predicate links classes or concepts to wider ones, either way.
pub fn is_hierarchy(classes: &ClassModel, predicate: TermId) -> bool {
    let hierarchy = classes.hierarchy();
    hierarchy.predicates().contains(&predicate) || hierarchy.reversed_predicates().contains(&predicate)
}

/// A step costs a little more where there are few links.
fn step_cost(step: Step, links: u32) -> Cost {
    let rarity = 0.05 * 10u32.saturating_sub(links.max(1).ilog2()) as Cost;
    cost::STEP + rarity + if step.backwards { cost::LESS_LIKELY } else { 0.0 }
}

impl<'a> Router<'a> {
    pub fn new(model: &'a Model, classes: &'a ClassModel, summary: &'a Summary) -> Self {
        Self { model, classes, summary, routes: RefCell::default() }
    }

    /// The shortest routes, the cheapest first. With a link, one of their steps is that link.
    pub fn routes(&self, from: &Types, goal: Goal, link: Option<&Link>) -> Rc<[Route]> {
        let key = (Rc::clone(from), goal, link.cloned());
        Rc::clone(self.routes.borrow_mut().entry(key).or_insert_with_key(|key| self.search(from, &key.1, link).into()))
    }

    /// The types of the resources at the subject end of a link, or with `backwards` at its object end.
    pub fn ends(&self, link: &Link, backwards: bool) -> Types {
        let ends = self.predicates(link).into_iter().flat_map(|(predicate, _)| self.summary.ends(predicate, backwards));
        let mut types: Vec<NodeType> = ends.filter(|end| !end.is_literal()).collect_vec();
        types.shared_sort();
        types.dedup();
        types.into()
    }

    /// The route from some things to the value that a question asks for.
    pub fn route_to_answer(&self, from: &Types, asked: &Link) -> Option<Route> {
        let types: &[NodeType] = if asked.wants == Wanted::Time { &[NodeType::Number, NodeType::Date] } else { &[] };
        let routes = self.routes(from, Goal::of(types), Some(asked));
        let is_dated = |step: &Step| self.summary.ends(step.property, true).any(|end| end == NodeType::Date);
        let is_wanted = |route: &&Route| asked.wants != Wanted::Place || !route.steps.last().is_some_and(is_dated);
        routes.iter().find(is_wanted).cloned()
    }

    /// Each predicate that states a link, with the likeliest choice that it falls under.
    fn predicates(&self, link: &Link) -> Vec<(TermId, Choice)> {
        let mut predicates: Vec<(TermId, Choice)> = Vec::new();
        for &choice in link.choices.iter() {
            for &predicate in self.family(choice.property).iter().chain([&choice.property]) {
                if predicates.iter().all(|known| known.0 != predicate) {
                    predicates.push((predicate, choice));
                }
            }
        }
        predicates
    }

    /// A breadth-first search, which ends at the first length that has a route that the goal's terms really take.
    fn search(&self, from: &Types, goal: &Goal, link: Option<&Link>) -> Vec<Route> {
        let named = link.map(|link| self.predicates(link)).unwrap_or_default();
        let takes_any_date = link.is_some_and(|link| link.wants == Wanted::Time) && goal.admits(NodeType::Date);
        let dates = Goal::of(&[NodeType::Date]);
        let mut frontier = vec![Partial { route: Route::default(), at: Rc::clone(from), owes_link: link.is_some() }];
        let (mut found, mut is_settled) = (Vec::<Route>::new(), false);
        for _ in 0..MOST_STEPS {
            let mut next = Vec::new();
            for partial in &frontier {
                let is_hub = partial.at.iter().map(|&at| self.summary.joins_from(at).len()).sum::<usize>() > MOST_JOINS;
                let choice_for = |property| named.iter().find(|named| partial.owes_link && named.0 == property);
                let is_of_use = |join: &Join| {
                    let is_date = takes_any_date && join.to == NodeType::Date;
                    !is_hub || !partial.owes_link || is_date || choice_for(join.property).is_some()
                };
                for hop in self.hops(&partial.at, &is_of_use) {
                    let choice = choice_for(hop.step.property).map(|named| named.1);
                    let Some(mut route) = self.extend(&partial.route, hop.step, choice) else { continue };
                    let owes_link = partial.owes_link && choice.is_none();
                    if !owes_link {
                        is_settled |= self.arrive(&route, &hop, goal, choice.is_some(), &mut found);
                    } else if takes_any_date {
                        let route = Route { cost: route.cost + cost::FAR_FETCHED, ..route.clone() };
                        is_settled |= self.arrive(&route, &hop, &dates, false, &mut found);
                    }
                    if !is_hub && let Some(at) = self.way_on(&hop, from, goal, choice.is_some()) {
                        // Words that name a link seldom leave another one unsaid.
                        route.cost += step_cost(hop.step, hop.links())
                            + if link.is_some() && !goal.is_literal() { cost::FAR_FETCHED } else { 0.0 };
                        next.push(Partial { route, at, owes_link });
                    }
                }
            }
            if is_settled {
                break;
            }
            next.shared_sort_by(|left, right| left.route.cost.total_cmp(&right.route.cost));
            next.truncate(BREADTH);
            frontier = next;
        }
        found.shared_sort_by(|left, right| left.cost.total_cmp(&right.cost));
        // Who admires X is not whom X admires, even when nobody does.
        let straight = found.iter().filter(|route| !route.is_turned).map(|route| route.steps.len()).min();
        found.retain(|route| !route.is_turned || straight.is_none_or(|steps| route.steps.len() < steps));
        let mut distinct: Vec<Route> = Vec::new();
        for route in found {
            if distinct.len() < MOST_ROUTES && distinct.iter().all(|other| other.steps != route.steps) {
                distinct.push(route);
            }
        }
        distinct
    }

    /// Adds a step to a route, with what naming it costs but not yet its own cost. A route does not turn back, and
    /// takes no link of the class hierarchy unless that was named.
    fn extend(&self, route: &Route, mut step: Step, choice: Option<Choice>) -> Option<Route> {
        let turns_back =
            route.steps.last().is_some_and(|last| last.property == step.property && last.backwards != step.backwards);
        if turns_back || choice.is_none() && is_hierarchy(self.classes, step.property) {
            return None;
        }
        let mut route = route.clone();
        if let Some(choice) = choice {
            route.is_turned = choice.backwards != step.backwards;
            let turned = if route.is_turned { cost::UNUSUAL } else { 0.0 };
            route.cost += Cost::from(choice.rank) * cost::LESS_LIKELY + turned;
            (step.property, route.is_inverted) = (choice.property, choice.is_inverted);
        }
        step.backwards &= self.model.view().count(Pattern::new(step.property, RDF_TYPE, OWL_SYMMETRIC_PROPERTY)) == 0;
        route.steps.push(step);
        Some(route)
    }

    /// The types from which a route may go on after a hop.
    fn way_on(&self, hop: &Hop, from: &Types, goal: &Goal, is_named: bool) -> Option<Types> {
        // A value is reached only through what belongs to its subject alone: a city does not have its country's area.
        if goal.is_literal() {
            let statistics = self.model.view().predicate_statistics(hop.step.property);
            if is_named || hop.step.backwards || statistics.triples as f64 > 1.5 * statistics.objects {
                return None;
            }
        }
        let at: Types = hop.ends.iter().map(|end| end.0).filter(|end| !end.is_literal()).collect_vec().into();
        let is_detour = !is_named && (overlap(&at, from) || overlap(&at, &goal.all_types));
        (!is_detour && !at.is_empty()).then_some(at)
    }

    /// Adds the route if its last hop reaches the goal, at once or by repeating.
    /// Returns whether it did, with a link that the goal's terms really have, or that their kinds may have.
    fn arrive(&self, route: &Route, hop: &Hop, goal: &Goal, is_named: bool, found: &mut Vec<Route>) -> bool {
        let Some((&last, before)) = route.steps.split_last() else { return false };
        let direct = hop.links_to(goal);
        // Where a link was named, it is repeated only if one step cannot arrive.
        let climbing = self.summary.climbing(hop.step.property).filter(|&climbing| {
            (!is_named || direct == 0 && climbing == last.property)
                && !goal.is_literal()
                && self.climbs_to(hop, climbing, goal)
        });
        let (step, links) = match climbing {
            Some(property) => (Step { property, repeated: true, ..last }, hop.links()),
            None if direct > 0 => (last, direct),
            None => return false,
        };
        let is_real = self.leads_to_any(step, &goal.terms);
        let cost = route.cost + step_cost(step, links) + if is_real { 0.0 } else { cost::UNUSUAL };
        found.push(Route { steps: [before, &[step]].concat(), cost, ..*route });
        is_real
            || goal
                .terms
                .iter()
                .any(|&term| self.classes.hierarchy().degree(self.model.view(), term, Direction::Down) > 0)
    }

    /// Whether further steps up a hierarchy lead from the ends of a hop to the goal.
    fn climbs_to(&self, hop: &Hop, climbing: TermId, goal: &Goal) -> bool {
        let family = self.family(climbing);
        let mut queue: Vec<NodeType> = hop.ends.iter().map(|end| end.0).collect_vec();
        let mut seen: foldhash::HashSet<NodeType> = queue.iter().copied().collect();
        while let Some(from) = queue.pop() {
            for join in self.summary.joins_from(from).iter() {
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

    /// Whether the step may end at one of the terms. That is assumed where restrictions could make it so.
    fn leads_to_any(&self, step: Step, terms: &[TermId]) -> bool {
        if terms.is_empty() {
            return true;
        }
        let property = self.classes.property(&[step.property]).direct();
        let inwards = if step.backwards { Direction::Up } else { Direction::Down };
        let is_reached =
            |&term: &TermId| property.hops().iter().any(|hop| hop.stated.degree(self.model.view(), term, inwards) > 0);
        property.is_inherited() || terms.iter().any(is_reached)
    }

    fn family(&self, property: TermId) -> Rc<[TermId]> {
        self.model.family(property, Links::WithEquivalents)
    }

    fn hops(&self, from: &Types, is_of_use: &dyn Fn(&Join) -> bool) -> Vec<Hop> {
        let lists = from.iter().map(|&node_type| self.summary.joins_from(node_type)).collect_vec();
        let mut joins: Vec<&Join> =
            lists.iter().flat_map(|list| &list[..]).filter(|join| is_of_use(join)).collect_vec();
        joins.shared_sort_by_key(|join| (join.property, join.backwards, join.to));
        let hop = |joins: &[&Join]| {
            let step = Step { property: joins[0].property, backwards: joins[0].backwards, repeated: false };
            let by_type = joins.chunk_by(|left, right| left.to == right.to);
            Hop {
                step,
                ends: by_type.map(|joins| (joins[0].to, joins.iter().map(|join| join.links).sum())).collect_vec(),
            }
        };
        joins
            .chunk_by(|left, right| (left.property, left.backwards) == (right.property, right.backwards))
            .map(hop)
            .collect_vec()
    }
}
