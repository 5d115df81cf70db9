//! The operators that combine others.

use super::{Node, Operator, Row, Unbound, too_many};
use crate::Result;
use crate::query::Context;
use crate::query::algebra::{Slot, Variable};
use crate::term::TermId;

/// Nested loops: each operator runs once for every solution of those before it.
pub struct Chain {
    operators: Vec<Node>,
    /// How many are open. With no operator, whether the one empty solution is still to come.
    depth: usize,
}

impl Chain {
    pub fn new(operators: Vec<Node>) -> Self {
        Self { operators, depth: 0 }
    }

    /// Moves to the next solution of the first `len` operators.
    #[inline(always)]
    fn advance(&mut self, len: usize, row: &mut Row, context: &Context) -> Result<bool> {
        while self.depth > 0 {
            if !self.operators[self.depth - 1].next(row, context)? {
                self.depth -= 1;
            } else if self.depth == len {
                return Ok(true);
            } else {
                self.operators[self.depth].open(row, context)?;
                self.depth += 1;
            }
        }
        Ok(false)
    }
}

impl Operator for Chain {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.depth = 1;
        self.operators.first_mut().map_or(Ok(()), |first| first.open(row, context))
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if self.operators.is_empty() {
            return Ok(std::mem::take(&mut self.depth) == 1);
        }
        self.advance(self.operators.len(), row, context)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        let last = match &mut self.operators[..] {
            [] => return Ok(1),
            [only] => return only.count(row, context),
            operators => operators.len() - 1,
        };
        let mut count = 0u64;
        while self.advance(last, row, context)? {
            self.operators[last].open(row, context)?;
            count = count.checked_add(self.operators[last].count(row, context)?).ok_or_else(too_many)?;
        }
        Ok(count)
    }
}

pub struct Union {
    operands: Vec<Node>,
    current: usize,
}

impl Union {
    pub fn new(operands: Vec<Node>) -> Self {
        Self { operands, current: 0 }
    }

    fn open_current(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.operands.get_mut(self.current).map_or(Ok(()), |operand| operand.open(row, context))
    }
}

impl Operator for Union {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.current = 0;
        self.open_current(row, context)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        while let Some(operand) = self.operands.get_mut(self.current) {
            if operand.next(row, context)? {
                return Ok(true);
            }
            self.current += 1;
            self.open_current(row, context)?;
        }
        Ok(false)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        let mut count = 0u64;
        while let Some(operand) = self.operands.get_mut(self.current) {
            count = count.checked_add(operand.count(row, context)?).ok_or_else(too_many)?;
            self.current += 1;
            self.open_current(row, context)?;
        }
        Ok(count)
    }
}

/// Stops after one solution, where more could not change the answer.
pub struct FirstOnly {
    inner: Node,
    variables: Vec<Variable>,
    unbound: Unbound,
    given: bool,
}

impl FirstOnly {
    pub fn new(inner: Node, variables: Vec<Variable>) -> Self {
        Self { inner, variables, unbound: Unbound::default(), given: false }
    }
}

impl Operator for FirstOnly {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.given = false;
        self.unbound.note(&self.variables, row);
        self.inner.open(row, context)
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if std::mem::replace(&mut self.given, true) {
            self.unbound.reset(row);
            return Ok(false);
        }
        self.inner.next(row, context)
    }
}

/// Hides values from outside that would change the meaning of what is inside, as they do for a
/// filter or an optional part, and joins with them afterwards.
pub struct Isolate {
    inner: Node,
    /// Each variable, its value outside, and the value that the inner operator last gave it.
    hidden: Vec<(Variable, Option<TermId>, Option<TermId>)>,
}

impl Isolate {
    pub fn new(inner: Node, hidden: &[Variable]) -> Self {
        Self { inner, hidden: hidden.iter().map(|&variable| (variable, None, None)).collect() }
    }
}

impl Operator for Isolate {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.hidden.iter_mut().for_each(|(variable, outer, _)| *outer = row[variable.index()].take());
        self.inner.open(row, context)?;
        self.hidden
            .iter_mut()
            .for_each(|(variable, outer, inner)| *inner = std::mem::replace(&mut row[variable.index()], *outer));
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        self.hidden.iter().for_each(|(variable, _, inner)| row[variable.index()] = *inner);
        loop {
            let found = self.inner.next(row, context)?;
            let agrees = |(variable, outer, _): &(Variable, Option<TermId>, _)| {
                outer.zip(row[variable.index()]).is_none_or(|pair| pair.0 == pair.1)
            };
            if !found || self.hidden.iter().all(agrees) {
                for (variable, outer, inner) in &mut self.hidden {
                    *inner = row[variable.index()];
                    row[variable.index()] = outer.or(*inner);
                }
                return Ok(found);
            }
        }
    }
}

/// Gives the name of each graph that `GRAPH` is to read, in a variable that the patterns inside consult.
pub struct GraphLoop {
    name: Slot,
    active: Variable,
    left: Vec<TermId>,
}

impl GraphLoop {
    pub fn new(name: Slot, active: Variable) -> Self {
        Self { name, active, left: Vec::new() }
    }
}

impl Operator for GraphLoop {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        self.left = match self.name.get(row) {
            Some(name) => Some(name).filter(|&name| context.has_graph(name)).into_iter().collect(),
            None => context.named_graphs(),
        };
        self.left.reverse();
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        row[self.active.index()] = self.left.pop();
        context.tick().map(|()| row[self.active.index()].is_some())
    }
}
