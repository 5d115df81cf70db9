//! `BNODE(label)`, which gives the same node for a label within one solution, and another node in the next.
//!
//! Solutions have no identity of their own: two may be equal, and an operator sees only the variables that it reads.
//! So [`identify_solutions`] binds a hidden variable to a fresh blank node in each solution, and passes it to each
//! call as a second argument.

use std::rc::Rc;

use super::{Expression, Function, Operator, Value};
use crate::query::algebra::{Algebra, Select, Step, Variable, Variables};
use crate::term::Term;

/// The node for a label in the solution that a blank node identifies.
pub(super) fn labelled_blank(label: &str, solution: &str) -> Value<'static> {
    let hash = xxhash_rust::xxh3::xxh3_128(label.as_bytes());
    Value::Owned(Term::blank(&format!("{solution}l{hash:x}")))
}

/// Prepares the calls of `BNODE(label)` in a query. A front end calls this once, when the query is complete.
pub(crate) fn identify_solutions(select: &mut Select, variables: &mut Variables) {
    in_pattern(&mut select.pattern, variables);
    if let Some(grouping) = &mut select.grouping {
        in_steps(&mut grouping.steps, variables);
    }
}

fn in_pattern(pattern: &mut Algebra, variables: &mut Variables) {
    match pattern {
        Algebra::Join(operands) | Algebra::Union(operands) => {
            operands.iter_mut().for_each(|operand| in_pattern(operand, variables));
        }
        Algebra::Steps(first, steps) => {
            in_pattern(first, variables);
            in_steps(steps, variables);
        }
        Algebra::Graph(_, inner) => in_pattern(inner, variables),
        Algebra::Select(select) => identify_solutions(select, variables),
        _ => {}
    }
}

fn in_steps(steps: &mut Vec<Step>, variables: &mut Variables) {
    let mut solution = None;
    for mut step in std::mem::take(steps) {
        let had_identity = solution.is_some();
        match &mut step {
            Step::Filter(expression) | Step::Extend(_, expression) => {
                in_expression(expression, &mut solution, variables);
            }
            Step::Minus(pattern) => in_pattern(pattern, variables),
            Step::Optional(pattern, _) => {
                in_pattern(pattern, variables);
                // One solution may become several here.
                solution = None;
            }
        }
        if let Some(solution) = solution.filter(|_| !had_identity) {
            steps.push(Step::Extend(solution, Expression::function(Function::BNode, Vec::new())));
        }
        steps.push(step);
    }
}

fn in_expression(expression: &mut Expression, solution: &mut Option<Variable>, variables: &mut Variables) {
    match expression {
        Expression::Call(operator, arguments) => {
            arguments.iter_mut().for_each(|argument| in_expression(argument, solution, variables));
            if matches!(operator, Operator::Function(Function::BNode)) && arguments.len() == 1 {
                arguments.push(Expression::Variable(*solution.get_or_insert_with(|| variables.add("_:solution"))));
            }
        }
        Expression::Exists(pattern) => in_pattern(Rc::make_mut(pattern), variables),
        _ => {}
    }
}
