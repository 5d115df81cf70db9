//! Bringing nested joins and steps into one form, in which as much as possible can be reordered.

use super::scope::Uses;
use super::steps::is_volatile;
use crate::compact::CollectVec;
use crate::query::algebra::{Algebra, Step, Variable, collect};
use crate::query::expression::{Expression, Operator};

/// Operands and filters that may run in any order, and then steps that run in theirs.
#[derive(Debug, Clone, Default)]
pub struct Conjunction {
    pub operands: Vec<Algebra>,
    /// Each reads only variables that are always bound, by an operand or from outside.
    pub filters: Vec<Expression>,
    pub steps: Vec<Step>,
}

impl Conjunction {
    /// The algebra exactly as it was written.
    pub fn verbatim(algebra: &Algebra) -> Self {
        match algebra {
            Algebra::Join(operands) => Self { operands: operands.clone(), ..Self::default() },
            Algebra::Steps(first, steps) => {
                Self { operands: vec![(**first).clone()], filters: Vec::new(), steps: steps.clone() }
            }
            _ => Self { operands: vec![algebra.clone()], ..Self::default() },
        }
    }

    /// `constants` are variables that have values wherever they are read.
    pub fn new(algebra: &Algebra, constants: &[Variable]) -> Self {
        match algebra {
            Algebra::Join(operands) => Self::join(operands, constants),
            Algebra::Steps(first, steps) => {
                let mut conjunction = Self::new(first, constants);
                for step in steps {
                    let rest = match step {
                        Step::Filter(condition) => {
                            conjunction.take_filters_of(condition, &|variable| constants.contains(&variable))
                        }
                        _ => vec![step.clone()],
                    };
                    conjunction.steps.extend(rest);
                }
                conjunction
            }
            _ => Self::verbatim(algebra),
        }
    }

    /// The variables that the operands always bind.
    pub fn certain(&self) -> Vec<Variable> {
        collect(|found| self.operands.iter().for_each(|operand| operand.certain(found)))
    }

    /// The variables that the steps read or bind, and that the operands may leave unbound.
    /// A value for one of them from outside would change what the steps do.
    pub fn sensitive(&self) -> Vec<Variable> {
        let mut variables = collect(|found| self.steps.iter().for_each(|step| step.mentioned(found)));
        if !variables.is_empty() {
            let certain = self.certain();
            variables.retain(|variable| certain.binary_search(variable).is_err());
        }
        variables
    }

    /// Adds to the filters each part of a condition that reads only variables which the operands always bind,
    /// or which are given from outside. Returns the other parts as steps.
    pub fn take_filters_of(&mut self, condition: &Expression, is_given: &dyn Fn(Variable) -> bool) -> Vec<Step> {
        let (certain, mut waiting, mut rest) = (self.certain(), vec![condition], Vec::new());
        let is_bound = |variable: &Variable| certain.binary_search(variable).is_ok() || is_given(*variable);
        while let Some(part) = waiting.pop() {
            match part {
                Expression::Call(Operator::And, parts) => waiting.extend(parts.iter().rev()),
                _ if !part.is_volatile() && collect(|found| part.mentioned(found)).iter().all(is_bound) => {
                    self.filters.push(part.clone());
                }
                _ => rest.push(Step::Filter(part.clone())),
            }
        }
        rest
    }

    /// An operand's steps are put off until after the whole join, so that required patterns go
    /// before optional ones, unless another operand has a variable that they are sensitive to.
    fn join(operands: &[Algebra], constants: &[Variable]) -> Self {
        let (mut joined, mut uses) = (Self::default(), None);
        for operand in operands {
            let part = Self::new(operand, constants);
            let is_movable = part.steps.is_empty() || {
                let uses = uses.get_or_insert_with(|| {
                    let each = operands.iter().map(|other| collect(|found| other.mentioned(found))).collect_vec();
                    Uses::new(each.iter().map(Vec::as_slice))
                });
                !part.steps.iter().any(is_volatile)
                    && part.sensitive().iter().all(|&variable| uses.count(variable) == 1)
            };
            if is_movable {
                joined.operands.extend(part.operands);
                joined.filters.extend(part.filters);
                joined.steps.extend(part.steps);
            } else {
                joined.operands.push(operand.clone());
            }
        }
        joined
    }

    pub fn into_algebra(self) -> Algebra {
        let steps = self.filters.into_iter().map(Step::Filter).chain(self.steps);
        steps.fold(Algebra::Join(self.operands), Algebra::then)
    }
}
