//! Planning filters, bindings, optional patterns and negation.

use super::scope::Uses;
use super::{NO_TEXT, PlanParts, Planned, Planner, Scope, estimate};
use crate::Result;
use crate::compact::CollectVec;
use crate::features::{IS_FULL, require_full};
use crate::query::algebra::{Algebra, Step, Variable, collect};
use crate::query::evaluate::{BatchEvaluator, has_kernel};
use crate::query::execute::{self, Demand, ExistsAction, Needs};
use crate::query::explain::Describer;
use crate::query::expression::{Expression, Operator};
use crate::query::variable_set::VariableSet;

/// Calls are split off only this near the top of an expression.
const MOST_SPLIT_DEPTH: usize = 6;

/// Whether a step may do something else each time it is applied to the same solution.
pub fn is_volatile(step: &Step) -> bool {
    matches!(step, Step::Filter(value) | Step::Extend(_, value) | Step::Optional(_, Some(value)) if value.is_volatile())
}

impl Planner<'_> {
    /// Appends the steps, each planned with what those before it bind. `left` has the variables of the pattern
    /// that they are applied to.
    pub(super) fn steps(
        &mut self,
        steps: &[Step],
        mut left: Vec<Variable>,
        mut scope: Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        let mentioned: Vec<Vec<Variable>> =
            steps.iter().map(|step| collect(|found| step.mentioned(found))).collect_vec();
        let mut later = Uses::new(mentioned.iter().map(Vec::as_slice));
        let live = scope.needs.live.clone();
        for (step, own) in steps.iter().zip(&mentioned) {
            self.context.settings.guard.spend(self.variables.width() as u32 / 64 + 1)?;
            later.remove(own);
            scope.needs.live.clone_from(&live);
            scope.needs.live.unite(later.variables());
            let before = parts.len();
            self.step(step, &left, &scope, parts)?;
            scope.rows = parts[before..].iter().fold(scope.rows, |rows, part| (rows * part.rows).min(f64::MAX));
            let bound = match step {
                Step::Optional(pattern, _) => collect(|found| pattern.mentioned(found)),
                Step::Extend(variable, _) => vec![*variable],
                Step::Filter(_) | Step::Minus(_) => continue,
            };
            scope.add_possible(&bound);
            left.extend(bound);
        }
        Ok(())
    }

    /// Appends the operators of one step.
    pub(super) fn step(
        &mut self,
        step: &Step,
        left: &[Variable],
        scope: &Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        let optimize = self.context.optimizes();
        let planned = match step {
            Step::Filter(condition) => self.filter(condition, scope, parts)?,
            Step::Extend(variable, _) if optimize && !scope.is_live(*variable) && !scope.is_possible(*variable) => {
                return Ok(());
            }
            Step::Extend(variable, value) => {
                require_full()?;
                let extend = Box::new(execute::Extend(*variable, self.evaluator(value, scope, parts)?));
                let text =
                    |show: &Describer<'_>| format!("{} as {}", show.expression(value), show.slot((*variable).into()));
                self.transform(extend, 1.0, "bind", &text)
            }
            Step::Optional(pattern, condition) => {
                require_full()?;
                self.optional(pattern, condition.as_ref(), scope)?
            }
            Step::Minus(pattern) => return self.minus(pattern, left, scope).map(|planned| parts.extend(planned)),
        };
        parts.push(planned);
        Ok(())
    }

    fn filter(&mut self, condition: &Expression, scope: &Scope, parts: &mut Vec<Planned>) -> Result<Planned> {
        if IS_FULL && let Expression::Exists(pattern) = condition {
            return self.exists(pattern, ExistsAction::KeepMatched, scope);
        }
        if IS_FULL
            && let Expression::Call(Operator::Not, negated) = condition
            && let [Expression::Exists(pattern)] = &negated[..]
        {
            return self.exists(pattern, ExistsAction::DropMatched, scope);
        }
        let filter = Box::new(execute::Filter(self.evaluator(condition, scope, parts)?, scope.needs.live.clone()));
        Ok(self.transform(filter, estimate::selectivity(condition), "filter", &|show| show.expression(condition)))
    }

    /// Appends the operators that must run before an expression is evaluated, such as a test for each `EXISTS`.
    pub(super) fn evaluator(
        &mut self,
        expression: &Expression,
        scope: &Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<BatchEvaluator> {
        if expression.is_volatile() {
            require_full()?;
            parts.push(self.finish(Box::new(execute::Expand::default()), 1.0, "expand", NO_TEXT, Vec::new()));
        }
        let mut expression = expression.clone();
        self.replace_exists(&mut expression, scope, parts)?;
        if self.context.uses_indexes() && collect(|found| expression.mentioned(found)).len() > 1 {
            self.split_off_slow_calls(&mut expression, MOST_SPLIT_DEPTH, parts);
        }
        Ok(BatchEvaluator::new(expression, self.context))
    }

    /// Gives a variable to each call that has no kernel and reads one variable. The call is then computed once for each
    /// distinct term, and the kernels can do the rest.
    fn split_off_slow_calls(&mut self, expression: &mut Expression, depth: usize, parts: &mut Vec<Planned>) {
        let is_of_one_term = !expression.is_volatile() && collect(|found| expression.mentioned(found)).len() == 1;
        match expression {
            Expression::Call(operator, _)
                if is_of_one_term && !has_kernel(operator) && !matches!(operator, Operator::Test(_)) =>
            {
                let variable = self.variables.add("_:value");
                let call = std::mem::replace(expression, Expression::Variable(variable));
                let extend = Box::new(execute::Extend(variable, BatchEvaluator::new(call.clone(), self.context)));
                parts.push(self.transform(extend, 1.0, "bind", &|show| show.expression(&call)));
            }
            Expression::Call(_, arguments) if depth > 0 && arguments.len() <= 16 => {
                arguments.iter_mut().for_each(|argument| self.split_off_slow_calls(argument, depth - 1, parts));
            }
            _ => {}
        }
    }

    fn replace_exists(&mut self, expression: &mut Expression, scope: &Scope, parts: &mut Vec<Planned>) -> Result<()> {
        match expression {
            Expression::Exists(pattern) => {
                require_full()?;
                let mark = self.variables.add("_:exists");
                parts.push(self.exists(pattern, ExistsAction::Mark(mark), scope)?);
                *expression = Expression::Bound(mark);
            }
            Expression::Call(_, arguments) => {
                arguments.iter_mut().try_for_each(|argument| self.replace_exists(argument, scope, parts))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Tests each row for a solution of what `plan` appends, which sees only the variables in `reads`.
    pub(super) fn test(
        &mut self,
        (operation, action): (&'static str, ExistsAction),
        reads: Vec<Variable>,
        scope: &Scope,
        plan: PlanParts<'_, Self>,
    ) -> Result<Planned> {
        // Every row is tested, but within one row the first solution is enough.
        let demand = if scope.needs.demand == Demand::All && scope.rows > 16.0 { Demand::All } else { Demand::Limited };
        let needs = Needs { only_qualifier_of: None, live: VariableSet::default(), ignores_repeats: true, demand };
        let mut within = scope.clone();
        within.needs = needs;
        let inner = self.nested(reads, &within, plan)?;
        let rows = match action {
            ExistsAction::KeepMatched => inner.rows.min(1.0),
            ExistsAction::DropMatched => 0.5,
            ExistsAction::Mark(_) => 1.0,
        };
        let node = execute::transforming(Box::new(execute::Exists::new(inner.nested, action)));
        Ok(self.finish(node, rows, operation, NO_TEXT, vec![inner.description]))
    }

    fn exists(&mut self, pattern: &Algebra, action: ExistsAction, scope: &Scope) -> Result<Planned> {
        let mut substituted = collect(|found| pattern.mentioned(found));
        substituted.retain(|&variable| scope.is_possible(variable));
        let operation = if matches!(action, ExistsAction::DropMatched) { "not exists" } else { "exists" };
        self.test((operation, action), substituted.clone(), scope, &mut |planner, mut scope, parts| {
            scope.substituted.clone_from(&substituted);
            planner.algebra(pattern, &scope).map(|planned| parts.push(planned))
        })
    }

    fn optional(&mut self, pattern: &Algebra, condition: Option<&Expression>, scope: &Scope) -> Result<Planned> {
        let tested = collect(|found| condition.iter().for_each(|condition| condition.mentioned(found)));
        let reads = collect(|found| {
            pattern.mentioned(found);
            found.extend(&tested);
        });
        let inner = self.nested(reads, scope, &mut |planner, scope, parts| {
            let mut conjunction = planner.conjunction_of(pattern, &scope);
            let rest = match condition {
                Some(condition) if planner.context.settings.optimize => {
                    conjunction.take_filters_of(condition, &|variable| scope.is_certain(variable))
                }
                _ => condition.map(|condition| Step::Filter(condition.clone())).into_iter().collect_vec(),
            };
            let mut within = scope.keeping(&collect(|found| rest.iter().for_each(|step| step.mentioned(found))));
            within.needs.ignores_repeats &= !rest.iter().any(is_volatile);
            parts.push(planner.conjunction(conjunction, &within)?);
            within.bind(pattern);
            rest.iter().try_for_each(|step| planner.step(step, &[], &within, parts))
        })?;
        let node = Box::new(execute::Optional::new(inner.nested));
        Ok(self.finish(node, inner.rows.max(1.0), "optional", NO_TEXT, vec![inner.description]))
    }

    /// Drops the rows that agree with a solution of the pattern and share a bound variable with it.
    ///
    /// The pattern is given the row's values for the variables that it always binds. The other shared variables
    /// could change what it means, so their values are set aside and compared afterwards.
    fn minus(&mut self, pattern: &Algebra, left: &[Variable], scope: &Scope) -> Result<Option<Planned>> {
        let (mentioned, certain) = (collect(|found| pattern.mentioned(found)), collect(|found| pattern.certain(found)));
        let (shared, unshared): (Vec<_>, Vec<_>) = mentioned.into_iter().partition(|variable| left.contains(variable));
        if shared.is_empty() {
            return Ok(None);
        }
        let (given, hidden): (Vec<_>, Vec<_>) = shared.iter().partition(|variable| certain.contains(variable));
        let always_shares = given.iter().any(|&variable| scope.is_certain(variable));
        let compared = if always_shares { &hidden } else { &shared };
        let copies = compared.iter().map(|&variable| (variable, self.variables.add("_:outer"))).collect_vec();
        let planned = self.test(
            ("minus", ExistsAction::DropMatched),
            shared.clone(),
            scope,
            &mut |planner, mut scope, parts| {
                unshared.iter().chain(&hidden).for_each(|&variable| scope.unbind(variable));
                for &(variable, copy) in &copies {
                    scope.needs.live.insert_all(&[variable, copy]);
                    scope.add_possible(&[copy]);
                }
                if !copies.is_empty() {
                    require_full()?;
                    parts.push(planner.set_aside(copies.clone()));
                }
                for &(variable, copy) in copies.iter().filter(|(variable, _)| given.contains(variable)) {
                    planner.step(&Step::Extend(variable, Expression::Variable(copy)), &[], &scope, parts)?;
                }
                parts.push(planner.algebra(pattern, &scope)?);
                match copies.is_empty() {
                    true => Ok(()),
                    false => planner.step(&Step::Filter(agreement(&copies, always_shares)), &[], &scope, parts),
                }
            },
        )?;
        Ok(Some(planned))
    }

    /// Moves the value of each first variable to the second.
    pub(super) fn set_aside(&mut self, moves: Vec<(Variable, Variable)>) -> Planned {
        let hidden: Vec<Variable> = moves.iter().map(|&(variable, _)| variable).collect_vec();
        self.transform(Box::new(execute::Rename(moves)), 1.0, "hide", &|show| show.variables(&hidden))
    }
}

/// The condition that no pair of variables has two different terms, and unless `always_shares`, that some pair has the same.
fn agreement(pairs: &[(Variable, Variable)], always_shares: bool) -> Expression {
    let both_bound =
        |&(left, right): &_| Expression::Call(Operator::And, vec![Expression::Bound(left), Expression::Bound(right)]);
    let agrees = |pair: &(Variable, Variable)| {
        let is_same =
            Expression::Call(Operator::SameTerm, vec![Expression::Variable(pair.0), Expression::Variable(pair.1)]);
        Expression::Call(Operator::Or, vec![both_bound(pair).negated(), is_same])
    };
    let shares = (!always_shares).then(|| Expression::Call(Operator::Or, pairs.iter().map(both_bound).collect_vec()));
    Expression::Call(Operator::And, pairs.iter().map(agrees).chain(shares).collect_vec())
}
