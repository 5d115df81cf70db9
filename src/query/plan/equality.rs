//! An equality in a filter as a hash join, where nothing else connects two parts of a conjunction.

use super::conjunction::Conjunction;
use super::estimate::Estimate;
use super::order::components;
use super::{Planned, Planner, Scope};
use crate::Result;
use crate::query::algebra::{Algebra, Step, Variable, collect};
use crate::query::execute::{self, Demand, Needs, TableSource};
use crate::query::expression::{Comparison, Expression, Operator};
use crate::query::variable_set::VariableSet;

/// Larger conjunctions are not searched for such joins, since each one found starts the search anew.
const MOST_ITEMS: usize = 64;

pub struct EqualityJoin {
    /// The part that is solved once and put in a hash table, and its side of the equality.
    build: (Conjunction, Expression),
    /// All the rest, whose solutions are looked up in that table.
    probe: (Conjunction, Expression),
    /// The filters that read from both parts. The equality is among them.
    filters: Vec<Expression>,
}

fn sides(filter: &Expression) -> Option<[&Expression; 2]> {
    let Expression::Call(Operator::Compare(Comparison::Equal) | Operator::SameTerm, arguments) = filter else {
        return None;
    };
    let [left, right] = &arguments[..] else { return None };
    let is_constant = |side: &Expression| matches!(side, Expression::Constant(_));
    (!is_constant(left) && !is_constant(right)).then_some([left, right])
}

fn variables_of(expression: &Expression) -> Vec<Variable> {
    collect(|found| expression.mentioned(found))
}

impl Planner<'_> {
    /// Finds the part to build a table of. It must not depend on values from outside.
    pub(super) fn equality_join(&self, conjunction: &Conjunction, scope: &Scope) -> Option<EqualityJoin> {
        let Conjunction { operands, filters, .. } = conjunction;
        if operands.len() + filters.len() > MOST_ITEMS || filters.iter().all(|filter| sides(filter).is_none()) {
            return None;
        }
        let mentioned: Vec<_> = operands.iter().map(|operand| collect(|found| operand.mentioned(found))).collect();
        let all: Vec<usize> = (0..operands.len()).collect();
        let mut best: Option<((usize, f64), _, _, _)> = None;
        for part in components(&all, &|operand| &mentioned[operand], &|_| false) {
            let pattern = Algebra::Join(part.iter().map(|&operand| operands[operand].clone()).collect());
            let own = collect(|found| pattern.mentioned(found));
            let is_within = |side: &Expression, is_inside: bool| {
                let read = variables_of(side);
                !read.is_empty() && read.iter().all(|variable| own.contains(variable) == is_inside)
            };
            let both_ways = filters.iter().filter_map(sides).flat_map(|[left, right]| [[left, right], [right, left]]);
            let links: Vec<_> =
                both_ways.filter(|[build, probe]| is_within(build, true) && is_within(probe, false)).collect();
            let Some(&link) = links.first().filter(|_| own.iter().all(|&variable| !scope.is_possible(variable))) else {
                continue;
            };
            // Taking out a part that links several others would leave those as a product.
            let cost = (links.len(), Estimate::new(&pattern, self.context).rows(&|_| false));
            if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                best = Some((cost, part, own, link));
            }
        }
        let (_, part, own, [build_key, probe_key]) = best?;
        let (mut build, mut probe, mut rest) = (Conjunction::default(), Conjunction::default(), Vec::new());
        for (number, operand) in operands.iter().enumerate() {
            if part.contains(&number) { &mut build } else { &mut probe }.operands.push(operand.clone());
        }
        for filter in filters {
            let read = variables_of(filter);
            match read.iter().filter(|variable| own.contains(variable)).count() {
                0 => probe.filters.push(filter.clone()),
                inside if inside == read.len() => build.filters.push(filter.clone()),
                _ => rest.push(filter.clone()),
            }
        }
        Some(EqualityJoin { build: (build, build_key.clone()), probe: (probe, probe_key.clone()), filters: rest })
    }

    pub(super) fn hash_join(&mut self, join: EqualityJoin, scope: &mut Scope, parts: &mut Vec<Planned>) -> Result<()> {
        let EqualityJoin { build: (build, build_key), probe: (probe, probe_key), filters } = join;
        let hashes_text = !matches!((&build_key, &probe_key), (Expression::Variable(_), Expression::Variable(_)));
        let (key, live) = (self.variables.add("_:key"), scope.needs.live.clone());
        scope.needs.live.insert_all(&collect(|found| filters.iter().for_each(|filter| filter.mentioned(found))));
        self.join(probe, scope, parts)?;
        self.join_key(key, (&probe_key, hashes_text), scope, parts)?;

        let (certain, mut kept) =
            (build.certain(), collect(|found| build.operands.iter().for_each(|own| own.mentioned(found))));
        kept.retain(|&variable| scope.is_live(variable));
        let needs = Needs {
            only_qualifier_of: None,
            live: VariableSet::from(&kept[..]),
            ignores_repeats: scope.needs.ignores_repeats,
            demand: Demand::All,
        };
        let (mut within, mut build_parts) = (Scope::new(scope.graph, needs), Vec::new());
        self.join(build, &mut within, &mut build_parts)?;
        self.join_key(key, (&build_key, hashes_text), &within, &mut build_parts)?;
        let Planned { node, description, .. } = self.chain(build_parts);
        let columns = kept.iter().chain([&key]).map(|&variable| (variable, variable)).collect();
        let table = Box::new(execute::Table::new(TableSource::Plan { node, columns, graph: scope.graph }, vec![key]));
        parts.push(self.finish(table, 1.0, "hash join", &|show| show.expression(&build_key), vec![description]));

        scope.add_possible(&kept);
        scope.add_certain(&certain);
        filters.into_iter().try_for_each(|filter| self.step(&Step::Filter(filter), &[], scope, parts))?;
        scope.needs.live = live;
        Ok(())
    }

    fn join_key(
        &mut self,
        key: Variable,
        (side, hashes_text): (&Expression, bool),
        scope: &Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        let operator =
            Box::new(execute::JoinKey { variable: key, evaluator: self.evaluator(side, scope, parts)?, hashes_text });
        parts.push(self.transform(operator, 1.0, "join key", &|show| show.expression(side)));
        Ok(())
    }
}
