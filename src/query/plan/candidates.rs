//! Starting from the terms that can pass a filter, where an index knows them.
//!
//! The candidates become one more operand of the conjunction, and the filter still runs. So they may include
//! terms that do not pass.

use std::ops::Range;

use super::conjunction::Conjunction;
use super::order::Search;
use super::{Planner, Scope};
use crate::Result;
use crate::compact::{memory, sorted_distinct};
use crate::query::algebra::{Algebra, Slot, Variable};
use crate::query::execute::Demand;
use crate::query::expression::{Comparison, Expression, Function, Operator, Rank};
use crate::query::term_order::{OrderSearch, Prefix};
use crate::store::Pattern;
use crate::term::value::TypedValue;
use crate::term::{Term, TermId};

/// A predicate's objects are sorted only for a query whose cost is at least one for this many of its triples.
const TRIPLES_PER_COST: f64 = 8.0;

/// Candidates are of no use if they are more than one in this many of the objects.
const LEAST_NARROWING: usize = 4;

/// What a filter asks of one variable.
enum Restriction<'a> {
    /// The variable stands in this relation to a constant.
    Compare(Comparison, &'a Term),
    /// Its text starts in some way. With the flag, that is the text under `STR`, which IRIs and numbers have too.
    Text(Prefix, bool),
    Any(Vec<Restriction<'a>>),
}

/// A variable's text, or a part of it from its start, maybe in another case.
struct TextOf {
    variable: Variable,
    through_str: bool,
    changes_case: bool,
    is_whole: bool,
}

fn text_of(expression: &Expression) -> Option<TextOf> {
    let (function, arguments) = match expression {
        &Expression::Variable(variable) => {
            return Some(TextOf { variable, through_str: false, changes_case: false, is_whole: true });
        }
        Expression::Call(Operator::Function(function), arguments) => (function, arguments),
        _ => return None,
    };
    let inner = text_of(arguments.first()?)?;
    match function {
        Function::Str => Some(TextOf { through_str: true, ..inner }),
        Function::LCase | Function::UCase => Some(TextOf { changes_case: true, ..inner }),
        Function::SubStr if arguments.get(1)?.as_count() == Some(1) => Some(TextOf { is_whole: false, ..inner }),
        Function::StrBefore => Some(TextOf { is_whole: false, ..inner }),
        _ => None,
    }
}

fn text_restriction(subject: &Expression, mut prefix: Prefix) -> Option<(Variable, Restriction<'static>)> {
    let text = text_of(subject)?;
    prefix.is_whole &= text.is_whole;
    prefix.ignores_case |= text.changes_case;
    Some((text.variable, Restriction::Text(prefix, text.through_str)))
}

fn comparison_restriction<'a>(
    comparison: Comparison,
    subject: &Expression,
    constant: &'a Expression,
) -> Option<(Variable, Restriction<'a>)> {
    let Expression::Constant(term) = constant else { return None };
    match subject {
        Expression::Variable(variable) => Some((*variable, Restriction::Compare(comparison, term))),
        _ if comparison == Comparison::Equal => {
            let text = term.as_ref().literal_text()?.to_owned();
            text_restriction(subject, Prefix { text, is_whole: true, ignores_case: false })
        }
        _ => None,
    }
}

/// The text that every match of an anchored regular expression starts with.
fn regex_prefix(pattern: &str, flags: &str) -> Option<Prefix> {
    let pattern = pattern
        .strip_prefix('^')
        .filter(|rest| !rest.contains('|') && flags.chars().all(|flag| "is".contains(flag)))?;
    let (text, rest) = pattern.split_at(pattern.find(|own| r"\.[](){}*+?^$".contains(own)).unwrap_or(pattern.len()));
    let mut text = text.to_owned();
    if rest.starts_with(['*', '?', '{']) {
        text.pop();
    }
    Some(Prefix { text, is_whole: false, ignores_case: flags.contains('i') })
}

fn any_of<'a>(
    each: &mut dyn Iterator<Item = Option<(Variable, Restriction<'a>)>>,
) -> Option<(Variable, Restriction<'a>)> {
    let (variables, alternatives): (Vec<Variable>, Vec<_>) = each.collect::<Option<Vec<_>>>()?.into_iter().unzip();
    let variable = *variables.first()?;
    variables.iter().all(|&other| other == variable).then_some((variable, Restriction::Any(alternatives)))
}

fn restriction(filter: &Expression) -> Option<(Variable, Restriction<'_>)> {
    let Expression::Call(operator, arguments) = filter else { return None };
    match (operator, &arguments[..]) {
        (Operator::Compare(_) | Operator::SameTerm, [left, right]) => {
            let comparison = if let Operator::Compare(comparison) = operator { *comparison } else { Comparison::Equal };
            comparison_restriction(comparison, left, right)
                .or_else(|| comparison_restriction(comparison.mirrored(), right, left))
        }
        (Operator::In, [subject, list @ ..]) => {
            any_of(&mut list.iter().map(|item| comparison_restriction(Comparison::Equal, subject, item)))
        }
        (Operator::Or, _) => any_of(&mut arguments.iter().map(restriction)),
        (Operator::Function(Function::StrStarts), [subject, Expression::Constant(start)]) => {
            let text = start.as_ref().literal_text()?.to_owned();
            text_restriction(subject, Prefix { text, is_whole: false, ignores_case: false })
        }
        (Operator::Function(Function::Regex), [subject, pattern, flags @ ..]) => text_restriction(
            subject,
            regex_prefix(pattern.as_string()?, flags.first().map_or(Some(""), Expression::as_string)?)?,
        ),
        _ => None,
    }
}

impl<'a> Restriction<'a> {
    /// Adds the terms that pass, if they are constants that equal no term but themselves.
    fn constants(&self, found: &mut Vec<&'a Term>) -> bool {
        match self {
            Self::Compare(Comparison::Equal, term) => {
                found.push(term);
                matches!(
                    TypedValue::of(term.as_ref()),
                    TypedValue::Resource | TypedValue::String(_) | TypedValue::Tagged(..)
                )
            }
            Self::Any(alternatives) => alternatives.iter().all(|alternative| alternative.constants(found)),
            _ => false,
        }
    }

    /// Adds the ranges of an order that hold all the terms that pass.
    fn ranges(&self, search: &OrderSearch<'_>, found: &mut Vec<Range<usize>>) -> Result<()> {
        search.context.tick()?;
        match self {
            Self::Compare(comparison, term) => found.push(search.comparing(*comparison, term.as_ref())),
            Self::Text(prefix, through_str) => {
                search.starting(Rank::Text, prefix, found)?;
                if *through_str {
                    search.starting(Rank::Iri, prefix, found)?;
                    found.push(search.of_ranks(Rank::Number, Rank::Boolean));
                }
            }
            Self::Any(alternatives) => {
                alternatives.iter().try_for_each(|alternative| alternative.ranges(search, found))?
            }
        }
        Ok(())
    }
}

/// The positions that lie in both some range of the left and some range of the right.
fn intersection(left: &[Range<usize>], right: &[Range<usize>]) -> Vec<Range<usize>> {
    let overlaps =
        left.iter().flat_map(|own| right.iter().map(|other| own.start.max(other.start)..own.end.min(other.end)));
    overlaps.filter(|overlap| !overlap.is_empty()).collect()
}

impl Planner<'_> {
    /// The predicate of a triple pattern that every solution matches, and whose object is this variable.
    pub(super) fn predicate_of(&self, operands: &[Algebra], variable: Variable) -> Option<TermId> {
        operands.iter().find_map(|operand| match operand {
            &Algebra::Triple([_, Slot::Term(predicate), Slot::Variable(object)]) if object == variable => {
                Some(predicate).filter(|_| self.context.is_as_stated(predicate))
            }
            _ => None,
        })
    }

    /// Whether a query of some cost touches enough of a predicate to justify sorting its objects.
    pub(super) fn is_worth_sorting(&self, predicate: TermId, cost: f64) -> bool {
        cost * TRIPLES_PER_COST >= self.context.view().count(Pattern::new(None, predicate, None)) as f64
    }

    /// Adds an operand for each variable whose filters leave it few enough terms.
    pub(super) fn add_candidates(&self, conjunction: &mut Conjunction, scope: &Scope) -> Result<()> {
        let filters = conjunction.filters.clone();
        let mut searched: Vec<(Variable, Vec<Restriction<'_>>)> = Vec::new();
        for (variable, restriction) in filters.iter().filter_map(restriction).filter(|own| !scope.is_certain(own.0)) {
            let mut constants = Vec::new();
            if restriction.constants(&mut constants) {
                let ids = constants.iter().map(|term| self.context.id(term.as_ref())).collect::<Result<_>>()?;
                conjunction.operands.push(Algebra::Among(variable, sorted_distinct(ids).into()));
            } else if let Some((_, others)) = searched.iter_mut().find(|other| other.0 == variable) {
                others.push(restriction);
            } else {
                searched.push((variable, vec![restriction]));
            }
        }
        // With a limit, a few rows may be all that is ever read.
        let may_sort = self.context.uses_indexes() && scope.needs.demand != Demand::Limited;
        for (variable, restrictions) in searched.into_iter().filter(|_| may_sort) {
            let Some(predicate) = self.predicate_of(&conjunction.operands, variable) else { continue };
            let mut search = Search::new(conjunction, scope, self.context);
            let cost = search.estimate(&search.all())?.0 * scope.rows;
            if self.is_worth_sorting(predicate, cost)
                && let Some(ids) = self.search_objects(predicate, &restrictions)?
            {
                conjunction.operands.push(Algebra::Among(variable, ids.into()));
            }
        }
        Ok(())
    }

    /// The objects of a predicate that may meet all the restrictions, in ascending order, unless they are too many.
    fn search_objects(&self, predicate: TermId, restrictions: &[Restriction<'_>]) -> Result<Option<Vec<TermId>>> {
        let Some(order) = self.context.value_order(predicate)? else { return Ok(None) };
        let (search, mut ranges) =
            (OrderSearch { ids: &order.ids, context: self.context }, vec![0..order.ids.len(); 1]);
        for restriction in restrictions {
            let mut own = Vec::new();
            restriction.ranges(&search, &mut own)?;
            own.retain(|range| !range.is_empty());
            // Leaving a restriction out only makes for more candidates.
            if ranges.len().saturating_mul(own.len()) <= 1 << 16 {
                ranges = intersection(&ranges, &own);
            }
        }
        let len = ranges.iter().map(Range::len).fold(0, usize::saturating_add);
        if len > order.ids.len().div_ceil(LEAST_NARROWING) {
            return Ok(None);
        }
        let mut ids = memory::with_capacity(len)?;
        ranges.into_iter().for_each(|range| ids.extend_from_slice(&order.ids[range]));
        Ok(Some(sorted_distinct(ids)))
    }
}
