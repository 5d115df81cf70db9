//! The product of groups that share no unbound variable. Each is solved once.

use super::{Node, Operator, Row, Unbound, too_many};
use crate::Result;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::term::TermId;

struct Factor {
    node: Node,
    variables: Vec<Variable>,
    unbound: Unbound,
    /// The solutions so far, end to end, and their number.
    kept: Vec<Option<TermId>>,
    len: usize,
    /// Once the node has no more, the kept solution that comes next.
    replay: Option<usize>,
}

impl Factor {
    fn advance(&mut self, keep: bool, row: &mut Row, context: &Context) -> Result<bool> {
        let variables = &self.unbound.0;
        if let Some(next) = &mut self.replay {
            let found = *next < self.len;
            if found {
                variables
                    .iter()
                    .zip(&self.kept[*next * variables.len()..])
                    .for_each(|(variable, value)| row[variable.index()] = *value);
            }
            *next = if found { *next + 1 } else { 0 };
            return Ok(found);
        }
        if !self.node.next(row, context)? {
            self.replay = Some(0);
            return Ok(false);
        }
        if keep {
            self.kept.try_reserve(variables.len())?;
            self.kept.extend(variables.iter().map(|variable| row[variable.index()]));
            self.len += 1;
        }
        Ok(true)
    }
}

/// Turns like an odometer. The first factor goes round once, so it is not kept.
pub struct Product {
    factors: Vec<Factor>,
    started: bool,
}

impl Product {
    /// Each factor comes with the variables that it may bind.
    pub fn new(factors: Vec<(Node, Vec<Variable>)>) -> Self {
        let factor = |(node, variables)| Factor {
            node,
            variables,
            unbound: Unbound::default(),
            kept: Vec::new(),
            len: 0,
            replay: None,
        };
        Self { factors: factors.into_iter().map(factor).collect(), started: false }
    }

    fn turn(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        if !std::mem::replace(&mut self.started, true) {
            for (place, factor) in self.factors.iter_mut().enumerate() {
                (factor.len, factor.replay) = (0, None);
                factor.kept.clear();
                factor.node.open(row, context)?;
                if !factor.advance(place > 0, row, context)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        for (place, factor) in self.factors.iter_mut().enumerate().rev() {
            if factor.advance(place > 0, row, context)? {
                return Ok(true);
            }
            if place > 0 {
                factor.advance(true, row, context)?;
            }
        }
        Ok(false)
    }
}

impl Operator for Product {
    fn open(&mut self, row: &mut Row, _: &Context) -> Result<()> {
        self.started = false;
        self.factors.iter_mut().for_each(|factor| factor.unbound.note(&factor.variables, row));
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        context.tick()?;
        let found = self.turn(row, context)?;
        if !found {
            self.factors.iter().for_each(|factor| factor.unbound.reset(row));
        }
        Ok(found)
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        let mut product = Some(1u64);
        for factor in &mut self.factors {
            factor.node.open(row, context)?;
            match factor.node.count(row, context)? {
                0 => return Ok(0),
                count => product = product.and_then(|product| product.checked_mul(count)),
            }
        }
        product.ok_or_else(too_many)
    }
}
