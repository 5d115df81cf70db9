//! What a query asks for, whatever its language.

use std::rc::Rc;

use super::expression::{Aggregate, Expression};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::schema::entailment::Nearest;
use crate::term::TermId;

/// A variable, by its number within one query.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub u32);

impl Variable {
    /// The number, for use as an index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The variables of one query, with the names that a plan shows.
#[derive(Debug, Clone, Default)]
pub struct Variables {
    names: Vec<String>,
}

impl Variables {
    /// A new variable.
    pub fn add(&mut self, name: &str) -> Variable {
        self.names.push(name.to_owned());
        Variable(self.names.len() as u32 - 1)
    }

    /// The name of a variable.
    pub fn name(&self, variable: Variable) -> &str {
        self.names.get(variable.index()).map_or("", String::as_str)
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.names.len()
    }
}

/// A field of a pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// This term.
    Term(TermId),
    /// A variable.
    Variable(Variable),
}

impl Slot {
    /// The constant, or the variable's value in a row that is indexed by variable.
    #[inline(always)]
    pub fn get(self, row: &[Option<TermId>]) -> Option<TermId> {
        match self {
            Self::Term(id) => Some(id),
            Self::Variable(variable) => row[variable.index()],
        }
    }

    /// The variable, if it is one.
    pub fn variable(self) -> Option<Variable> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    /// The term, if it is one.
    pub fn term(self) -> Option<TermId> {
        if let Self::Term(id) = self { Some(id) } else { None }
    }
}

impl From<Variable> for Slot {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

/// A property path.
#[derive(Debug, Clone)]
pub enum Path {
    /// One triple with any of these predicates.
    Link(Rc<[TermId]>),
    /// One triple with none of these predicates.
    Except(Vec<TermId>),
    /// One of SeRQL's direct relations.
    Nearest(Nearest),
    /// The inverse of a path.
    Reverse(Box<Path>),
    /// Paths that are taken one after another.
    Sequence(Vec<Path>),
    /// Any one of these paths.
    Alternative(Vec<Path>),
    /// A path that is repeated. Each term that it reaches is given once.
    Repeat(Box<Path>, Repetition),
}

impl Path {
    /// This path repeated. Nested repetitions are merged into one, which saves a walk from every term reached.
    #[must_use]
    pub fn repeated(self, repetition: Repetition) -> Self {
        match self {
            Self::Repeat(inner, own) => Self::Repeat(inner, if own == repetition { own } else { Repetition::Any }),
            _ => Self::Repeat(Box::new(self), repetition),
        }
    }
}

/// How often a path is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Repetition {
    /// `?`
    AtMostOnce,
    /// `*`
    Any,
    /// `+`
    AtLeastOnce,
}

/// A key of an ordering.
#[derive(Debug, Clone)]
pub struct SortKey {
    /// What is compared.
    pub expression: Expression,
    /// Whether the greatest comes first.
    pub descending: bool,
}

/// A bag of solutions. Triples and paths read the graph of the nearest [`Algebra::Graph`] around them.
#[derive(Debug, Clone)]
pub enum Algebra {
    /// The triples that match a subject, a predicate and an object.
    Triple([Slot; 3]),
    /// The ends of a path.
    Path(Slot, Path, Slot),
    /// One solution for each of these terms, which are in ascending order.
    Among(Variable, Rc<[TermId]>),
    /// `VALUES`: its variables, the cells of its rows end to end, and the number of rows.
    Values(Vec<Variable>, Rc<[Option<TermId>]>, usize),
    /// The compatible combinations of the operands' solutions. With no operand, one empty solution.
    Join(Vec<Algebra>),
    /// The solutions of all the operands.
    Union(Vec<Algebra>),
    /// The solutions of a pattern, changed by each step in turn.
    Steps(Box<Algebra>, Vec<Step>),
    /// `GRAPH`: the solutions within the named graph, or with a variable, within each named graph.
    Graph(Slot, Box<Algebra>),
    /// A subquery. Only its columns are seen from outside.
    Select(Box<Select>),
}

/// Something done to each solution.
#[derive(Debug, Clone)]
pub enum Step {
    /// Keeps the solution if the condition is true.
    Filter(Expression),
    /// Extends the solution by each match that meets the condition, or keeps it as it is if there is none.
    Optional(Algebra, Option<Expression>),
    /// Drops the solution if one of the pattern is compatible with it and shares a variable.
    Minus(Algebra),
    /// Binds a variable, unless the expression fails.
    Extend(Variable, Expression),
}

/// A pattern and what is done to all its solutions, in the order of the fields.
#[derive(Debug, Clone)]
pub struct Select {
    /// The solutions.
    pub pattern: Algebra,
    /// Their grouping, if they are grouped.
    pub grouping: Option<Grouping>,
    /// Their order.
    pub order: Vec<SortKey>,
    /// Each inner variable that is kept, and the variable that it is outside.
    pub columns: Vec<(Variable, Variable)>,
    /// Whether repeated rows are dropped.
    pub distinct: bool,
    /// The number of rows to skip.
    pub offset: u64,
    /// The greatest number of rows to give.
    pub limit: Option<u64>,
}

/// One solution for each group.
#[derive(Debug, Clone)]
pub struct Grouping {
    /// The variables to group by. With none, there is exactly one group.
    pub keys: Vec<Variable>,
    /// The aggregates, each with the variable that gets its result.
    pub aggregates: Vec<(Variable, Aggregate)>,
    /// What is then done to each group's solution.
    pub steps: Vec<Step>,
    /// Solutions that the groups are joined with, after the leading filters of the steps.
    pub values: Option<Algebra>,
}

impl Select {
    /// All solutions of a pattern, with these variables under their own names.
    pub fn new(pattern: Algebra, variables: &[Variable]) -> Self {
        let columns = variables.iter().map(|&variable| (variable, variable)).collect_vec();
        Self { pattern, grouping: None, order: Vec::new(), columns, distinct: false, offset: 0, limit: None }
    }
}

impl Algebra {
    /// One empty solution.
    pub const UNIT: Self = Self::Join(Vec::new());

    /// Adds a step.
    #[must_use]
    pub fn then(self, step: Step) -> Self {
        match self {
            Self::Steps(first, mut steps) => {
                steps.push(step);
                Self::Steps(first, steps)
            }
            _ => Self::Steps(Box::new(self), vec![step]),
        }
    }

    /// Adds to `found` the variables that every solution binds.
    pub fn certain(&self, found: &mut Vec<Variable>) {
        match self {
            Self::Triple(_) | Self::Path(..) | Self::Among(..) => self.mentioned(found),
            Self::Values(variables, cells, _) => {
                let is_full = |column: usize| cells.iter().skip(column).step_by(variables.len()).all(Option::is_some);
                found.extend((0..variables.len()).filter(|&column| is_full(column)).map(|column| variables[column]));
            }
            Self::Join(operands) => operands.iter().for_each(|operand| operand.certain(found)),
            Self::Union(operands) => {
                let mut each = operands.iter().map(|operand| collect(|found| operand.certain(found)));
                let first = each.next().unwrap_or_default();
                found.extend(each.fold(first, |common, own| {
                    common.into_iter().filter(|variable| own.contains(variable)).collect_vec()
                }));
            }
            Self::Steps(first, steps) => {
                first.certain(found);
                for step in steps {
                    if let Step::Filter(Expression::Bound(variable)) = step {
                        found.push(*variable);
                    }
                }
            }
            Self::Graph(name, inner) => {
                found.extend(name.variable());
                inner.certain(found);
            }
            Self::Select(select) => {
                let mut inner = collect(|found| select.pattern.certain(found));
                inner.retain(|variable| {
                    select.grouping.as_ref().is_none_or(|grouping| grouping.keys.contains(variable))
                });
                found.extend(select.columns.iter().filter(|column| inner.contains(&column.0)).map(|column| column.1));
            }
        }
    }

    /// Adds to `found` every variable that it may bind or read, except those inside a [`Select`].
    pub fn mentioned(&self, found: &mut Vec<Variable>) {
        match self {
            Self::Triple(slots) => found.extend(slots.iter().filter_map(|slot| slot.variable())),
            Self::Path(start, _, end) => found.extend([start, end].iter().filter_map(|slot| slot.variable())),
            Self::Among(variable, _) => found.push(*variable),
            Self::Values(variables, ..) => found.extend(variables),
            Self::Join(operands) | Self::Union(operands) => {
                operands.iter().for_each(|operand| operand.mentioned(found))
            }
            Self::Steps(first, steps) => {
                first.mentioned(found);
                steps.iter().for_each(|step| step.mentioned(found));
            }
            Self::Graph(name, inner) => {
                found.extend(name.variable());
                inner.mentioned(found);
            }
            Self::Select(select) => found.extend(select.columns.iter().map(|column| column.1)),
        }
    }
}

impl Step {
    /// Adds to `found` every variable that it may bind or read.
    pub fn mentioned(&self, found: &mut Vec<Variable>) {
        match self {
            Self::Filter(expression) => expression.mentioned(found),
            Self::Optional(pattern, condition) => {
                pattern.mentioned(found);
                condition.iter().for_each(|condition| condition.mentioned(found));
            }
            Self::Minus(pattern) => pattern.mentioned(found),
            Self::Extend(variable, expression) => {
                found.push(*variable);
                expression.mentioned(found);
            }
        }
    }
}

/// The variables that `gather` finds, each once, in ascending order.
pub fn collect(gather: impl FnOnce(&mut Vec<Variable>)) -> Vec<Variable> {
    let mut found = Vec::new();
    gather(&mut found);
    found.large_sort();
    found.dedup();
    found
}
