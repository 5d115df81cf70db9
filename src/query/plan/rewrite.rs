//! Bringing nested joins and steps into one form, in which as much as possible can be reordered.

use crate::Result;
use crate::compact::sorted_distinct;
use crate::query::Context;
use crate::query::algebra::{Algebra, Select, Step, Variable, collect};
use crate::query::expression::{Comparison, Expression, Function, Operator};
use crate::term::value::TypedValue;
use crate::term::{Term, TermId, TermKind};
use crate::text::{TextMethod, TextTest};

/// Operands and filters that may run in any order, and then steps that run in theirs.
#[derive(Debug, Default)]
pub struct Conjunction {
    pub operands: Vec<Algebra>,
    /// Each reads only variables that some operand always binds.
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
                let certain = [&conjunction.certain(), constants].concat();
                steps.iter().for_each(|step| conjunction.add(step, &certain));
                conjunction
            }
            _ => Self::verbatim(algebra),
        }
    }

    pub fn certain(&self) -> Vec<Variable> {
        collect(|found| self.operands.iter().for_each(|operand| operand.certain(found)))
    }

    /// The variables that the steps read or bind, and that the operands may leave unbound.
    /// A value for one of them from outside would change what the steps do.
    pub fn sensitive(&self) -> Vec<Variable> {
        let (mut variables, certain) =
            (collect(|found| self.steps.iter().for_each(|step| step.mentioned(found))), self.certain());
        variables.retain(|variable| certain.binary_search(variable).is_err());
        variables
    }

    fn add(&mut self, step: &Step, certain: &[Variable]) {
        match step {
            Step::Filter(Expression::Call(Operator::And, parts)) => {
                parts.iter().for_each(|part| self.add(&Step::Filter(part.clone()), certain))
            }
            Step::Filter(condition)
                if !condition.is_volatile()
                    && collect(|found| condition.mentioned(found))
                        .iter()
                        .all(|variable| certain.contains(variable)) =>
            {
                self.filters.push(condition.clone());
            }
            _ => self.steps.push(step.clone()),
        }
    }

    /// An operand's steps are put off until after the whole join, so that required patterns go
    /// before optional ones, unless another operand has a variable that they are sensitive to.
    fn join(operands: &[Algebra], constants: &[Variable]) -> Self {
        let mut joined = Self::default();
        for (place, operand) in operands.iter().enumerate() {
            let part = Self::new(operand, constants);
            let sensitive = part.sensitive();
            let others = || {
                collect(|found| {
                    operands
                        .iter()
                        .enumerate()
                        .filter(|other| other.0 != place)
                        .for_each(|other| other.1.mentioned(found))
                })
            };
            let is_movable =
                |step: &Step| !matches!(step, Step::Filter(value) | Step::Extend(_, value) if value.is_volatile());
            if part.steps.is_empty()
                || part.steps.iter().all(is_movable) && others().iter().all(|variable| !sensitive.contains(variable))
            {
                joined.operands.extend(part.operands);
                joined.filters.extend(part.filters);
                joined.steps.extend(part.steps);
            } else {
                joined.operands.push(operand.clone());
            }
        }
        joined
    }

    /// Adds, for each filter that an index can narrow down, the set of terms that might pass it.
    pub fn add_candidates(&mut self, context: &Context) -> Result<()> {
        for filter in &self.filters {
            let Expression::Call(operator, arguments) = filter else { continue };
            let candidates = match (operator, &arguments[..]) {
                (
                    Operator::Compare(Comparison::Equal) | Operator::SameTerm | Operator::In,
                    [Expression::Variable(variable), terms @ ..],
                )
                | (
                    Operator::Compare(Comparison::Equal) | Operator::SameTerm,
                    [terms @ .., Expression::Variable(variable)],
                ) => {
                    let ids = terms.iter().map(|term| only_itself(term).map(|term| context.id(term.as_ref())));
                    ids.collect::<Option<Result<Vec<_>>>>().transpose()?.map(|ids| (*variable, ids))
                }
                (Operator::Function(function), [text, Expression::Constant(sought), ..]) => {
                    match self.text_test(function, text, sought, arguments.get(2), context) {
                        Some((variable, test)) => Some((variable, context.model.literals(&test)?)),
                        None => None,
                    }
                }
                _ => None,
            };
            if let Some((variable, ids)) = candidates {
                self.operands.push(Algebra::Among(variable, sorted_distinct(ids).into()));
            }
        }
        Ok(())
    }

    /// A test that every literal passes for which the function holds, if it would save work.
    fn text_test(
        &self,
        function: &Function,
        text: &Expression,
        sought: &Term,
        flags: Option<&Expression>,
        context: &Context,
    ) -> Option<(Variable, TextTest)> {
        let variable = match text {
            Expression::Call(Operator::Function(Function::LCase | Function::UCase), inner) => inner.first()?,
            _ => text,
        };
        let (&Expression::Variable(variable), sought) = (variable, sought.as_ref().literal_text()?) else {
            return None;
        };
        let is_plain_pattern = sought.chars().all(|c| c.is_alphanumeric() || c == ' ')
            && flags.is_none_or(
                |flags| matches!(flags, Expression::Constant(flags) if flags.as_ref().literal_text() == Some("i")),
            );
        (matches!(function, Function::Contains | Function::StrStarts | Function::StrEnds)
            || *function == Function::Regex && is_plain_pattern)
            .then_some(())?;
        // Scanning all the text costs about as much as testing one term in thirty.
        let is_many = |operand: &Algebra| match operand {
            Algebra::Triple(slots) => {
                let [subject, predicate, object] = slots.map(|slot| slot.term());
                context.view().count(crate::store::Pattern { subject, predicate, object })
                    > context.view().dictionary().bound() / 30
            }
            _ => false,
        };
        let is_stored = self
            .operands
            .iter()
            .any(|operand| matches!(operand, Algebra::Triple(slots) if slots[2] == variable.into()));
        (is_stored && sought.len() > 2 && self.operands.iter().all(is_many))
            .then(|| (variable, TextTest::new(TextMethod::Substring, sought)))
    }

    fn into_algebra(self) -> Algebra {
        let steps = self.filters.into_iter().map(Step::Filter).chain(self.steps);
        steps.fold(Algebra::Join(self.operands), Algebra::then)
    }
}

/// A constant that equals no term but itself.
fn only_itself(expression: &Expression) -> Option<&Term> {
    let Expression::Constant(term) = expression else { return None };
    (term.as_ref().kind() == TermKind::Iri
        || matches!(TypedValue::of(term.as_ref()), TypedValue::String(_) | TypedValue::Tagged(..)))
    .then_some(term)
}

/// Splits a query into queries whose product it is, with no column in two of them.
///
/// `only_value` tells the value of a variable that has the same in every solution. Patterns that
/// meet only in such variables are independent too.
pub fn independent_parts(
    select: &Select,
    only_value: &mut dyn FnMut(Variable) -> Result<Option<TermId>>,
) -> Result<Vec<Select>> {
    let conjunction = Conjunction::new(&select.pattern, &[]);
    let is_plain = select.grouping.is_none() && select.order.is_empty() && select.offset == 0 && select.limit.is_none();
    if !is_plain || !conjunction.steps.is_empty() {
        return Ok(vec![select.clone()]);
    }
    let operands = conjunction.operands.iter().map(|operand| collect(|found| operand.mentioned(found)));
    let uses: Vec<Vec<Variable>> =
        operands.chain(conjunction.filters.iter().map(|filter| collect(|found| filter.mentioned(found)))).collect();
    let (all, mut fixed): (Vec<usize>, Vec<(Variable, TermId)>) = ((0..uses.len()).collect(), Vec::new());
    let split = |fixed: &[(Variable, _)]| {
        super::order::components(&all, &|item| &uses[item], &|variable| fixed.iter().any(|entry| entry.0 == variable))
    };
    for variable in conjunction.certain() {
        let is_shared = uses.iter().filter(|own| own.contains(&variable)).count() > 1;
        fixed.extend(if is_shared { only_value(variable)? } else { None }.map(|value| (variable, value)));
    }
    let mut unclaimed = select.columns.clone();
    let mut parts: Vec<Select> = Vec::new();
    for items in split(&fixed) {
        let mut part = Conjunction::default();
        for &item in &items {
            match conjunction.operands.get(item) {
                Some(operand) => part.operands.push(operand.clone()),
                None => part.filters.push(conjunction.filters[item - conjunction.operands.len()].clone()),
            }
        }
        let is_used = |variable: Variable| items.iter().any(|&item| uses[item].contains(&variable));
        part.operands.extend(
            fixed
                .iter()
                .filter(|entry| is_used(entry.0))
                .map(|&(variable, value)| Algebra::Among(variable, [value].into())),
        );
        let columns = unclaimed.extract_if(.., |column| is_used(column.0)).collect();
        parts.push(Select { columns, distinct: select.distinct, ..Select::new(part.into_algebra(), &[]) });
    }
    // A part without columns only scales another, and a column that nothing binds can go anywhere.
    let scaling: Vec<Algebra> = parts.extract_if(.., |part| part.columns.is_empty()).map(|part| part.pattern).collect();
    if let Some(first) = parts.first_mut() {
        first.pattern = Algebra::Join([vec![first.pattern.clone()], scaling].concat());
        first.columns.append(&mut unclaimed);
    }
    Ok(if parts.len() > 1 { parts } else { vec![select.clone()] })
}
