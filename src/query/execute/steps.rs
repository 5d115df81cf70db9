//! The operators that test or extend the solution at hand.

use super::{Node, Operator, Row};
use crate::Result;
use crate::compact::Seen;
use crate::query::Context;
use crate::query::algebra::{Variable, collect};
use crate::query::expression::Evaluator;
use crate::term::TermId;

pub struct Filter {
    condition: Evaluator,
    /// If the outcome depends on one variable alone: that, and the values that have failed and passed.
    memo: Option<(Variable, [Seen; 2])>,
    due: bool,
}

impl Filter {
    pub fn new(condition: Evaluator) -> Self {
        let is_pure = condition.plans.is_empty() && !condition.expression.is_volatile();
        let memo = match collect(|found| condition.expression.mentioned(found))[..] {
            [only] if is_pure => Some((only, Default::default())),
            _ => None,
        };
        Self { condition, memo, due: false }
    }
}

impl Operator for Filter {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        let memo = self.memo.as_mut().and_then(|(variable, outcomes)| Some((row[variable.index()]?, outcomes)));
        self.due = match memo.filter(|(value, _)| value.get() < TermId::FIRST_LOCAL) {
            Some((value, [failed, _])) if failed.contains(value) => false,
            Some((value, [_, passed])) if passed.contains(value) => true,
            Some((value, outcomes)) => {
                self.condition.holds(row, context).inspect(|&holds| _ = outcomes[usize::from(holds)].insert(value))?
            }
            None => self.condition.holds(row, context)?,
        };
        Ok(())
    }

    fn next(&mut self, _: &mut Row, _: &Context) -> Result<bool> {
        Ok(std::mem::take(&mut self.due))
    }
}

/// Binds a variable. If that has a value already, the two must agree.
pub struct Extend {
    variable: Variable,
    value: Evaluator,
    before: Option<TermId>,
    due: bool,
}

impl Extend {
    pub fn new(variable: Variable, value: Evaluator) -> Self {
        Self { variable, value, before: None, due: false }
    }
}

impl Operator for Extend {
    fn open(&mut self, row: &mut Row, _: &Context) -> Result<()> {
        (self.before, self.due) = (row[self.variable.index()], true);
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if !std::mem::take(&mut self.due) {
            row[self.variable.index()] = self.before;
            return Ok(false);
        }
        let value = self.value.id(row, context)?;
        row[self.variable.index()] = self.before.or(value);
        Ok(self.before.zip(value).is_none_or(|(before, value)| before == value))
    }
}

pub struct Optional {
    inner: Node,
    matched: bool,
    spent: bool,
}

impl Optional {
    pub fn new(inner: Node) -> Self {
        Self { inner, matched: false, spent: false }
    }
}

impl Operator for Optional {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        (self.matched, self.spent) = (false, false);
        self.inner.open(row, context)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if self.spent {
            return Ok(false);
        }
        self.spent = !self.inner.next(row, context)?;
        Ok(!std::mem::replace(&mut self.matched, true) || !self.spent)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        Ok(self.inner.count(row, context)?.max(1))
    }
}

pub struct Minus {
    inner: Node,
    /// The variables of both sides that the right one always binds, and those that it may.
    certain: Vec<Variable>,
    possible: Vec<Variable>,
    /// What the inner operator must not see.
    hidden: Vec<Variable>,
    scratch: Vec<Option<TermId>>,
    due: bool,
}

impl Minus {
    pub fn new(inner: Node, certain: Vec<Variable>, possible: Vec<Variable>, hidden: Vec<Variable>) -> Self {
        Self { inner, certain, possible, hidden, scratch: Vec::new(), due: false }
    }
}

impl Operator for Minus {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        let shares = self.certain.iter().any(|variable| row[variable.index()].is_some());
        self.due = true;
        if !shares && self.possible.iter().all(|variable| row[variable.index()].is_none()) {
            return Ok(());
        }
        row.clone_into(&mut self.scratch);
        self.hidden.iter().for_each(|variable| self.scratch[variable.index()] = None);
        self.inner.open(&mut self.scratch, context)?;
        while self.due && self.inner.next(&mut self.scratch, context)? {
            let mut pairs = self
                .possible
                .iter()
                .filter_map(|variable| row[variable.index()].zip(self.scratch[variable.index()]))
                .peekable();
            self.due = !((shares || pairs.peek().is_some()) && pairs.all(|(left, right)| left == right));
        }
        Ok(())
    }

    fn next(&mut self, _: &mut Row, _: &Context) -> Result<bool> {
        Ok(std::mem::take(&mut self.due))
    }
}
