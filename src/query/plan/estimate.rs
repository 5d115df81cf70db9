//! How many rows a part of a query gives, for whichever of its variables are bound.

use crate::compact::CollectVec;
use crate::features::IS_FULL;
use crate::query::Context;
use crate::query::algebra::{Algebra, Path, Repetition, Variable, collect};
use crate::query::expression::{Comparison, Expression, Operator};
use crate::schema::Direction;
use crate::store::Pattern;
use crate::term::TermId;

/// The number of distinct values that is assumed for a variable about which nothing is known.
const USUAL_DISTINCT: f64 = 100.0;

/// The rows of a pattern with nothing bound. Each bound variable divides them by its number of distinct values.
#[derive(Debug, Clone)]
pub struct Estimate {
    rows: f64,
    /// Each variable, with its number of distinct values.
    distinct_counts: Vec<(Variable, f64)>,
    /// The work for each row beyond giving it, such as the steps of a walk.
    pub effort: f64,
}

impl Estimate {
    pub fn new(algebra: &Algebra, context: &Context) -> Self {
        let view = context.view();
        let plain = |rows: f64, distinct_counts| Self { rows, distinct_counts, effort: 1.0 };
        match algebra {
            Algebra::Triple(slots) => {
                let [subject, predicate, object] = slots.map(|slot| slot.term());
                let pattern = Pattern { subject, predicate, object };
                let (rows, effort) = count(pattern, context);
                let (subjects, objects) = match predicate.map(|predicate| view.predicate_statistics(predicate)) {
                    Some(statistics) if statistics.triples > 0 => (statistics.subjects, statistics.objects),
                    Some(_) => (rows, rows),
                    None => (view.len() as f64 / 6.0, view.len() as f64 / 2.0),
                };
                let distinct_counts = slots
                    .iter()
                    .zip([subjects, 20.0, objects])
                    .filter_map(|(slot, distinct)| Some((slot.variable()?, distinct.max(1.0))));
                let fixed = subject.is_some() || object.is_some();
                Self {
                    rows,
                    distinct_counts: distinct_counts
                        .map(|(variable, distinct)| {
                            (variable, if fixed && predicate.is_some() { distinct.max(rows) } else { distinct })
                        })
                        .collect_vec(),
                    effort,
                }
            }
            Algebra::Path(start, path, end) => {
                let [up, down] = [Direction::Up, Direction::Down].map(|direction| fan_out(path, direction, context));
                let all = (view.len() as f64 / 4.0).max(1.0) * up.min(down);
                let exact = |from: TermId, direction| match path {
                    Path::Link(predicates) => Some(
                        predicates
                            .iter()
                            .map(|&predicate| view.count(Direction::pattern(direction, from, predicate)) as f64)
                            .sum(),
                    ),
                    _ => None,
                };
                let (subjects, objects) = (all / up.max(1e-9), all / down.max(1e-9));
                let rows = match (start.term(), end.term()) {
                    (Some(_), Some(_)) => 0.5,
                    (Some(from), None) => exact(from, Direction::Up).unwrap_or(up),
                    (None, Some(to)) => exact(to, Direction::Down).unwrap_or(down),
                    (None, None) => all,
                };
                let distinct_counts = [(start, subjects), (end, objects)]
                    .into_iter()
                    .filter_map(|(slot, distinct)| Some((slot.variable()?, distinct.max(1.0))));
                Self { rows, distinct_counts: distinct_counts.collect_vec(), effort: 1.0 + up.min(down) }
            }
            Algebra::Among(variable, ids) => {
                let rows = if view.is_paged() { spread(ids) } else { ids.len() } as f64;
                Self { effort: 0.3, ..plain(rows, vec![(*variable, (rows * 2.0).max(USUAL_DISTINCT))]) }
            }
            Algebra::Values(..) | Algebra::Select(_) if !IS_FULL => plain(1.0, Vec::new()),
            Algebra::Values(variables, _, len) => {
                plain(*len as f64, variables.iter().map(|&variable| (variable, (*len as f64).max(1.0))).collect_vec())
            }
            Algebra::Union(operands) => {
                let each: Vec<Self> = operands.iter().map(|operand| Self::new(operand, context)).collect_vec();
                let rows: f64 = each.iter().map(|operand| operand.rows).sum();
                let distinct = |variable| {
                    rows / each.iter().map(|operand| operand.rows(&|other| other == variable)).sum::<f64>().max(1e-9)
                };
                let distinct_counts = collect(|found| algebra.mentioned(found))
                    .into_iter()
                    .map(|variable| (variable, distinct(variable).max(1.0)));
                Self {
                    rows,
                    distinct_counts: distinct_counts.collect_vec(),
                    effort: each.iter().map(|operand| operand.effort).sum(),
                }
            }
            Algebra::Join(operands) => {
                operands.iter().fold(plain(1.0, Vec::new()), |joined, operand| joined.join(Self::new(operand, context)))
            }
            Algebra::Steps(inner, _) | Algebra::Graph(_, inner) => Self::new(inner, context),
            Algebra::Select(select) => {
                let inner = Self::new(&select.pattern, context);
                let groups =
                    select.grouping.as_ref().map(|grouping| inner.combinations(&|key| grouping.keys.contains(&key)));
                let rows = groups.map_or(inner.rows, |groups| groups.min(inner.rows).max(1.0));
                let rows = rows.min(select.limit.map_or(f64::MAX, |limit| limit as f64));
                plain(rows, select.columns.iter().map(|column| (column.1, rows.max(1.0))).collect_vec())
            }
        }
    }

    fn join(mut self, other: Self) -> Self {
        self.rows = (self.rows * other.rows).min(1e30);
        self.effort += other.effort;
        for (variable, distinct) in other.distinct_counts {
            match self.distinct_counts.iter_mut().find(|own| own.0 == variable) {
                Some(own) => (self.rows, own.1) = (self.rows / own.1.max(distinct), own.1.min(distinct)),
                None => self.distinct_counts.push((variable, distinct)),
            }
        }
        self
    }

    /// How many combinations of values some of the variables can have.
    pub fn combinations(&self, is_chosen: &dyn Fn(Variable) -> bool) -> f64 {
        self.distinct_counts.iter().filter(|distinct| is_chosen(distinct.0)).map(|distinct| distinct.1).product()
    }

    #[inline]
    pub fn rows(&self, is_bound: &dyn Fn(Variable) -> bool) -> f64 {
        self.distinct_counts
            .iter()
            .filter(|distinct| is_bound(distinct.0))
            .fold(self.rows, |rows, distinct| rows / distinct.1)
    }
}

/// What some ascending ids count as on pages, where a lookup costs little once that of a nearby id has been made.
fn spread(ids: &[TermId]) -> usize {
    ids.chunk_by(|left, right| left.index() / 4096 == right.index() / 4096).count() + ids.len() / 64
}

/// The number of a pattern's matches, and the effort for each. Under entailment the matches are derived and counted.
/// If that takes more than a small budget, they are assumed to be many.
fn count(pattern: Pattern, context: &Context) -> (f64, f64) {
    let (stated, graph) = (context.view().count(pattern) as f64, context.active_graph(None));
    let Some(entailed) = graph.entailed().filter(|_| !graph.is_as_stated(pattern.predicate)) else {
        return (stated, 1.0);
    };
    let budget = std::cell::Cell::new(2000u32);
    let spend = || budget.get().checked_sub(1).map(|left| budget.set(left)).ok_or_else(|| crate::Error::limit(""));
    let derived = entailed
        .matches(pattern, &spend)
        .map_or(stated.max(context.view().len() as f64 / 10.0), |triples| triples.len() as f64);
    (derived, 5.0)
}

/// The number of terms that a path leads to from one term.
fn fan_out(path: &Path, direction: Direction, context: &Context) -> f64 {
    let inner = |path: &Path| fan_out(path, direction, context);
    match path {
        Path::Link(predicates) => {
            let statistics = predicates.iter().map(|&predicate| context.view().predicate_statistics(predicate));
            statistics
                .map(|own| {
                    own.triples as f64 / if direction == Direction::Up { own.subjects } else { own.objects }.max(1.0)
                })
                .sum::<f64>()
                .max(0.1)
        }
        Path::Except(_) | Path::Nearest(_) => {
            if direction == Direction::Up {
                3.0
            } else {
                10.0
            }
        }
        Path::Reverse(path) => fan_out(path, direction.reversed(), context),
        Path::Sequence(paths) => paths.iter().map(inner).product::<f64>().min(1e9),
        Path::Alternative(paths) => paths.iter().map(inner).sum(),
        Path::Repeat(path, Repetition::AtMostOnce) => 1.0 + inner(path),
        // On pages a walk takes a round trip for each level, whichever way it goes, unless it spreads very widely.
        Path::Repeat(path, _) if context.view().is_paged() => inner(path).max(10.0),
        Path::Repeat(path, _) => (4.0 * inner(path).max(1.0).powi(3)).min(1e6),
    }
}

/// The way to walk a path whose ends are both known.
pub fn narrower_direction(path: &Path, context: &Context) -> Direction {
    if fan_out(path, Direction::Up, context) <= fan_out(path, Direction::Down, context) {
        Direction::Up
    } else {
        Direction::Down
    }
}

/// The share of rows that a filter is taken to keep.
pub fn selectivity(condition: &Expression) -> f64 {
    match condition {
        Expression::Call(Operator::Compare(Comparison::Equal) | Operator::SameTerm, _) => 0.1,
        Expression::Call(Operator::Not, inner) => 1.0 - inner.first().map_or(0.5, selectivity),
        _ => 0.3,
    }
}
