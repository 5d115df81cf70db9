//! What a search reads, for a caller that has to fetch its data from elsewhere.

use super::resolve::{Alternative, Condition, Demand, Ranking, SortBy};
use super::route::{Route, is_inherited};
use super::sparql::{name_pattern, words_pattern};
use super::{Constraint, Operator, Order, Search, Sort, Test};
use crate::compact::sorted_distinct;
use crate::query::algebra::Path;
use crate::query::expression::Comparison;
use crate::term::{TermId, TermRef};
use crate::text::TextMethod;

/// One way to take a step of a path.
#[derive(Debug, Clone, Default)]
pub struct Leg {
    /// Any of these is followed.
    pub predicates: Vec<TermId>,
    /// From object to subject.
    pub backwards: bool,
    /// Once or more.
    pub repeated: bool,
}

/// The triples that a search needs beside the schema. A path is a list of steps, and a step is any of its legs.
#[derive(Debug, Clone, Default)]
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the package asks endpoints"))]
pub struct Reads {
    /// The last step of each constraint that tests values.
    pub constraints: Vec<Leg>,
    /// Each path after `show`.
    pub show: Vec<Vec<Vec<Leg>>>,
    /// The path after `sort`, which is empty without one.
    pub sort: Vec<Vec<Leg>>,
    /// The predicates of which every triple is needed, since no query can do the search's work on them.
    /// If there are any, they are all that it reads but names, and it can run on the copy.
    pub whole: Vec<TermId>,
    /// For each value that may be a name, a SPARQL condition on a label or an IRI in `?name`.
    pub names: Vec<String>,
    /// Whether a hit may pass by its own local name.
    pub names_hits: bool,
    /// For each `[~ words]`, a SPARQL condition on a text in `?name`.
    pub texts: Vec<String>,
}

fn legs(path: &Path) -> Vec<Leg> {
    match path {
        Path::Alternative(paths) => paths.iter().flat_map(legs).collect(),
        Path::Reverse(step) => legs(step).into_iter().map(|leg| Leg { backwards: true, ..leg }).collect(),
        Path::Repeat(step, _) => legs(step).into_iter().map(|leg| Leg { repeated: true, ..leg }).collect(),
        Path::Link(predicates) => vec![Leg { predicates: predicates.to_vec(), ..Leg::default() }],
        // The only sequence within a step leads to the text of a label, and names are fetched with their texts.
        Path::Sequence(_) | Path::Except(_) | Path::Nearest(_) => Vec::new(),
    }
}

fn steps(route: &Route) -> Vec<Vec<Leg>> {
    route.iter().map(|step| legs(&step.path)).collect()
}

impl Reads {
    fn add_values(&mut self, constraints: &[Constraint], order: &Order) {
        let counted = if let Some(Sort::Count(counted)) = &order.sort { Some(&**counted) } else { None };
        for constraint in constraints.iter().chain(counted) {
            match &constraint.test {
                Test::Exists => {}
                Test::Nested(_, inner, order) => self.add_values(inner, order),
                Test::Values(Operator::Compare(comparison), _) if *comparison != Comparison::Equal => {}
                Test::Values(Operator::HasWords, values) if constraint.path.is_empty() => {
                    self.texts.extend(values.iter().map(|value| words_pattern("?name", &value.text)));
                }
                Test::Values(operator, values) => self.names.extend(values.iter().map(|value| {
                    let is_the_iri = || format!("STR(?name) = {}", TermRef::string(&value.text));
                    if value.is_iri { is_the_iri() } else { name_pattern("?name", *operator, &value.text) }
                })),
            }
        }
    }
}

impl Condition {
    /// Whether it is `label ~ …` or `label` with a wildcard.
    fn reads_local_names(&self) -> bool {
        let Demand::Values(alternatives, _) = &self.demand else { return false };
        let is_partial = |one: &Alternative| one.text.as_ref().is_some_and(|(method, _)| *method != TextMethod::Exact);
        self.route.last().is_some_and(|step| step.is_label) && alternatives.iter().any(is_partial)
    }
}

impl Ranking {
    fn condition(&self) -> Option<&Condition> {
        self.by.as_ref().map(|(SortBy::Value(by) | SortBy::Count(by))| by)
    }
}

impl Search {
    /// Its conditions at every depth, with those of `show` and `sort`.
    fn all_conditions(&self) -> Vec<Condition> {
        let shown = self.show.iter().cloned().map(Condition::exists);
        let mut all: Vec<Condition> = self
            .conditions
            .iter()
            .chain(&self.narrowing)
            .chain(self.ranking.condition())
            .cloned()
            .chain(shown)
            .collect();
        let mut next = 0;
        while let Some(condition) = all.get(next) {
            let inner = match &condition.demand {
                Demand::Values(..) => Vec::new(),
                Demand::Nested(_, inner) => inner.clone(),
                Demand::First(_, inner, ranking) => inner.iter().chain(ranking.condition()).cloned().collect(),
            };
            all.extend(inner);
            next += 1;
        }
        all
    }

    /// What it reads, with its properties resolved.
    pub fn reads(&self) -> Reads {
        let conditions = self.all_conditions();
        let tested = conditions.iter().filter(|condition| matches!(condition.demand, Demand::Values(..)));
        let mut whole = Vec::new();
        if self.needs_reasoning(&conditions)
            || matches!(self.ranking.by, Some(SortBy::Count(_)))
            || !self.narrowing.is_empty()
        {
            let followed = conditions.iter().flat_map(|condition| steps(&condition.route)).flatten();
            whole.extend(followed.flat_map(|leg| leg.predicates).chain(self.typing.iter().copied()));
            whole.extend(self.class_model.sources().filter(|_| self.class_model.has_expressions()));
        }
        let mut reads = Reads {
            constraints: tested.filter_map(|condition| steps(&condition.route).pop()).flatten().collect(),
            show: self.show.iter().map(steps).collect(),
            sort: self.ranking.condition().map(|by| steps(&by.route)).unwrap_or_default(),
            whole: sorted_distinct(whole),
            names_hits: conditions.iter().any(|condition| condition.is_on_hit() || condition.reads_local_names()),
            ..Reads::default()
        };
        reads.add_values(&self.syntax.constraints, &self.syntax.order);
        reads.add_values(&self.syntax.narrowing, &Order::default());
        reads
    }

    /// Whether a restriction or a definition may decide a hit, or a related hit.
    fn needs_reasoning(&self, conditions: &[Condition]) -> bool {
        if !self.class_model.has_expressions() {
            return false;
        }
        let is_defined = |classes: &[TermId]| classes.iter().any(|&class| self.class_model.is_defined(class));
        let depends = |condition: &Condition| match &condition.demand {
            Demand::Values(alternatives, _) => alternatives.iter().any(|one| is_defined(&one.resources)),
            Demand::Nested(classes, _) | Demand::First(classes, ..) => classes.as_deref().is_some_and(is_defined),
        };
        is_defined(&self.below(&[&self.classes[..], &self.siblings()].concat()))
            || conditions.iter().any(|condition| is_inherited(&condition.route) || depends(condition))
    }
}
