//! Rewriting a conjunction so that more of it can run in bulk.

use super::Scope;
use super::conjunction::Conjunction;
use crate::compact::CollectVec;
use crate::query::algebra::{Algebra, Path, Slot, Step, Variable, collect};
use crate::query::expression::Expression;

/// Bindings are put in the place of their variables only up to this many steps and this size of expression.
const MOST_STEPS: usize = 32;
const MOST_PARTS: usize = 64;

/// A path of more alternatives than this stays a path.
const MOST_BRANCHES: usize = 8;

impl Conjunction {
    /// Moves a filter on a variable from `BIND` in among the operands, with the expression in the variable's place.
    /// The variable is then computed only for the solutions that pass, and not at all if nothing else reads it.
    pub fn inline_bindings(&mut self, scope: &Scope) {
        if self.steps.len() > MOST_STEPS || !self.steps.iter().any(|step| matches!(step, Step::Extend(..))) {
            return;
        }
        let certain = self.certain();
        let is_movable = |expression: &Expression| {
            !expression.is_volatile()
                && collect(|found| expression.mentioned(found)).iter().all(|read| certain.contains(read))
        };
        // A variable can be replaced only if nothing but its one `BIND` gives it a value.
        let mut bound = collect(|found| self.operands.iter().for_each(|operand| operand.mentioned(found)));
        bound.extend(&scope.substituted);
        let mut bindings: Vec<(Variable, Expression)> = Vec::new();
        self.steps.retain(|step| {
            match step {
                Step::Filter(condition) => {
                    let inlined = inlined(condition, &bindings).filter(is_movable);
                    return inlined.map(|condition| self.filters.push(condition)).is_none();
                }
                Step::Extend(variable, value) => {
                    let value =
                        inlined(value, &bindings).filter(|value| is_movable(value) && !bound.contains(variable));
                    bindings.retain(|binding| binding.0 != *variable);
                    bindings.extend(value.map(|value| (*variable, value)));
                    bound.push(*variable);
                }
                Step::Optional(pattern, _) => {
                    let mentioned = collect(|found| pattern.mentioned(found));
                    bindings.retain(|binding| !mentioned.contains(&binding.0));
                    bound.extend(mentioned);
                }
                Step::Minus(_) => {}
            }
            true
        });
    }

    /// Turns each path that is a choice of single triples into a union, whose triples can be joined with indexes.
    pub fn expand_alternatives(&mut self) {
        for operand in &mut self.operands {
            if let Algebra::Path(start, Path::Alternative(paths), end) = operand
                && paths.len() <= MOST_BRANCHES
                && let Some(triples) = paths.iter().map(|path| as_triple(*start, path, *end)).collect()
            {
                *operand = Algebra::Union(triples);
            }
        }
    }
}

/// An expression with bindings in the place of their variables, unless it grows too large.
fn inlined(expression: &Expression, bindings: &[(Variable, Expression)]) -> Option<Expression> {
    fn replaced(expression: &Expression, bindings: &[(Variable, Expression)]) -> Expression {
        match expression {
            Expression::Variable(variable) => {
                bindings.iter().find(|binding| binding.0 == *variable).map_or(expression, |binding| &binding.1).clone()
            }
            Expression::Call(operator, arguments) => Expression::Call(
                operator.clone(),
                arguments.iter().map(|argument| replaced(argument, bindings)).collect_vec(),
            ),
            _ => expression.clone(),
        }
    }
    let is_small = |expression: &Expression| {
        let (mut parts, mut has_pattern) = (0, false);
        expression.for_each(&mut |part| {
            (parts, has_pattern) = (parts + 1, has_pattern || matches!(part, Expression::Exists(_)))
        });
        parts <= MOST_PARTS && !has_pattern
    };
    is_small(expression).then(|| replaced(expression, bindings)).filter(is_small)
}

fn as_triple(start: Slot, path: &Path, end: Slot) -> Option<Algebra> {
    match path {
        Path::Link(predicates) if predicates.len() == 1 => {
            Some(Algebra::Triple([start, Slot::Term(predicates[0]), end]))
        }
        Path::Reverse(inner) => as_triple(end, inner, start),
        _ => None,
    }
}
