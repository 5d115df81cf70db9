//! Splitting a query into independent ones.

use super::conjunction::Conjunction;
use crate::Result;
use crate::query::algebra::{Algebra, Select, Variable, collect};
use crate::term::TermId;

/// Splits a query into queries whose product it is, with no column in two of them.
///
/// `only_value` tells the value of a variable that has the same in every solution. Patterns that
/// share only such variables are independent too.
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
    // A part without columns only repeats the rows of another, so it is joined with the first part. That part also
    // gets the columns that nothing binds.
    let scaling: Vec<Algebra> = parts.extract_if(.., |part| part.columns.is_empty()).map(|part| part.pattern).collect();
    if let Some(first) = parts.first_mut() {
        first.pattern = Algebra::Join([vec![first.pattern.clone()], scaling].concat());
        first.columns.append(&mut unclaimed);
    }
    Ok(if parts.len() > 1 { parts } else { vec![select.clone()] })
}
