//! Expressions, ordering and aggregates.

mod aggregate;
#[cfg(feature = "full")]
mod blank_nodes;
#[cfg(feature = "full")]
mod call;
#[cfg(feature = "full")]
mod cast;
#[cfg(feature = "full")]
mod dates;
mod evaluate;
mod function;
mod order;
mod regex;
#[cfg(feature = "full")]
mod strings;
mod value;

use std::rc::Rc;

pub use aggregate::{Aggregate, AggregateFunction};
#[cfg(feature = "full")]
pub(crate) use blank_nodes::identify_solutions;
pub(super) use evaluate::Evaluator;
pub use function::{Function, is_cast};
pub(super) use order::{OrderKey, Rank};
pub(super) use regex::RegexCache;
pub(super) use value::Value;

use super::algebra::{Algebra, Variable};
use crate::term::value::{Arithmetic, Numeric, TypedValue};
use crate::term::{Term, TermId};

/// The order relations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Comparison {
    /// Whether it holds for two values in this order.
    #[inline]
    pub fn admits(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    /// The same relation with its two sides swapped.
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::Equal => Self::Equal,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
        }
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        ["=", "<", "<=", ">", ">="][self as usize]
    }
}

/// A test of one term that a front end brings along.
pub trait TermTest: std::fmt::Display {
    /// Whether the term passes.
    fn passes(&self, term: crate::term::TermRef<'_>) -> bool;
}

/// What is done with the arguments.
#[derive(Clone)]
pub enum Operator {
    /// True if any argument is true.
    Or,
    /// True if all arguments are true.
    And,
    /// The negation.
    Not,
    /// A relation between two values.
    Compare(Comparison),
    /// Whether two arguments are the same term.
    SameTerm,
    /// Whether the first argument equals any other.
    In,
    /// Arithmetic on two numbers, or on dates, times and durations.
    Arithmetic(Arithmetic),
    /// The second argument if the first is true, else the third.
    If,
    /// The first argument that does not fail.
    Coalesce,
    /// A function of SPARQL, or a cast.
    Function(Function),
    /// The namespace of an IRI.
    Namespace,
    /// The local name of an IRI.
    LocalName,
    /// A front end's own test.
    Test(Rc<dyn TermTest>),
}

impl std::fmt::Debug for Operator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name())
    }
}

impl Operator {
    /// How a plan shows it.
    pub fn name(&self) -> String {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Not => "!",
            Self::Compare(comparison) => comparison.symbol(),
            Self::SameTerm => "sameTerm",
            Self::In => "IN",
            Self::Arithmetic(operator) => ["+", "-", "*", "/"][*operator as usize],
            Self::If => "IF",
            Self::Coalesce => "COALESCE",
            Self::Namespace => "namespace",
            Self::LocalName => "localName",
            Self::Function(function) => return function.to_string(),
            Self::Test(test) => return test.to_string(),
        }
        .to_owned()
    }
}

/// A value computed from a row. As in SPARQL, it may fail for one row without ending the query.
#[derive(Debug, Clone)]
pub enum Expression {
    /// A term.
    Constant(Term),
    /// A variable's value.
    Variable(Variable),
    /// Whether a variable has a value.
    Bound(Variable),
    /// Whether a pattern has a solution, with the row's values in place of its variables.
    Exists(Rc<Algebra>),
    /// Whether a variable is one of these terms, which are in ascending order.
    Among(Variable, Rc<[TermId]>),
    /// An operator with its arguments.
    Call(Operator, Vec<Expression>),
}

impl Expression {
    /// A call of a function.
    pub fn function(function: Function, arguments: Vec<Self>) -> Self {
        Self::Call(Operator::Function(function), arguments)
    }

    /// The negation.
    #[must_use]
    pub fn negated(self) -> Self {
        Self::Call(Operator::Not, vec![self])
    }

    /// The text of a constant that is plain text.
    pub(super) fn as_string(&self) -> Option<&str> {
        let Self::Constant(term) = self else { return None };
        if let TypedValue::String(text) = TypedValue::of(term.as_ref()) { Some(text) } else { None }
    }

    /// The value of a constant that is an integer and not negative.
    pub(super) fn as_count(&self) -> Option<usize> {
        let Self::Constant(term) = self else { return None };
        let TypedValue::Number(Numeric::Integer(count)) = TypedValue::of(term.as_ref()) else { return None };
        count.try_into().ok()
    }

    /// Calls `visit` with it and all its parts.
    pub fn for_each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        if let Self::Call(_, arguments) = self {
            arguments.iter().for_each(|argument| argument.for_each(visit));
        }
    }

    /// Adds to `found` the variables that it reads.
    pub fn mentioned(&self, found: &mut Vec<Variable>) {
        self.for_each(&mut |part| match part {
            Self::Variable(variable) | Self::Bound(variable) | Self::Among(variable, _) => found.push(*variable),
            Self::Exists(pattern) => pattern.mentioned(found),
            _ => {}
        });
    }

    /// Whether it may give another value for the same row.
    pub fn is_volatile(&self) -> bool {
        let mut volatile = false;
        self.for_each(&mut |part| {
            volatile |= matches!(
                part,
                Self::Call(
                    Operator::Function(Function::Rand | Function::BNode | Function::Uuid | Function::StrUuid),
                    _
                )
            );
        });
        volatile
    }
}
