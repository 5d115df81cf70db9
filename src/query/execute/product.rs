//! The product of plans that share no unbound variable.

use super::{Nested, Operator};
use crate::Result;
use crate::query::Context;
use crate::query::batch::Batch;

/// For each input row, solves each factor once and gives every combination of their solutions.
/// A factor is solved only as far as the combinations that are asked for need it.
pub struct Product {
    factors: Vec<Factor>,
    input: Batch,
    row: usize,
    /// Whether the factors are open on that row.
    is_started: bool,
}

struct Factor {
    plan: Nested,
    /// Its solutions so far, and whether those are all.
    rows: Batch,
    is_complete: bool,
    /// Its row in the current combination.
    current: usize,
}

impl Factor {
    /// Whether it has a row with this number, which is at most one past the rows so far.
    fn has_row(&mut self, row: usize, wanted: usize, context: &Context) -> Result<bool> {
        if row == self.rows.len() && !self.is_complete {
            match self.plan.next(wanted, context)? {
                Some(found) => self.rows.append(&found.rows)?,
                None => self.is_complete = true,
            }
        }
        Ok(row < self.rows.len())
    }
}

impl Product {
    pub fn new(plans: Vec<Nested>) -> Self {
        let factor = |plan| Factor { plan, rows: Batch::default(), is_complete: false, current: 0 };
        Self { factors: plans.into_iter().map(factor).collect(), input: Batch::default(), row: 0, is_started: false }
    }

    /// Moves to the current row's next combination, like an odometer. Returns false if there is none.
    fn advance(&mut self, wanted: usize, context: &Context) -> Result<bool> {
        if !std::mem::replace(&mut self.is_started, true) {
            for factor in &mut self.factors {
                factor.plan.open(&self.input, self.row..self.row + 1);
                (factor.rows, factor.is_complete, factor.current) = (Batch::default(), false, 0);
                if !factor.has_row(0, wanted, context)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        for factor in self.factors.iter_mut().rev() {
            if factor.has_row(factor.current + 1, wanted, context)? {
                factor.current += 1;
                return Ok(true);
            }
            factor.current = 0;
        }
        Ok(false)
    }
}

impl Operator for Product {
    fn open(&mut self, input: Batch) {
        (self.input, self.row, self.is_started) = (input, 0, false);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        while self.row < self.input.len() {
            let (parent, mut picks, mut len) = (self.row as u32, vec![Vec::new(); self.factors.len()], 0);
            while len < wanted {
                if !self.advance(wanted, context)? {
                    (self.row, self.is_started) = (self.row + 1, false);
                    break;
                }
                picks.iter_mut().zip(&self.factors).for_each(|(picks, factor)| picks.push(factor.current as u32));
                len += 1;
            }
            context.spend_on_rows(len)?;
            if len > 0 {
                let factors = self.factors.iter().zip(&picks).map(|(factor, picks)| factor.rows.gather(picks));
                return Ok(Some(factors.fold(self.input.gather(&vec![parent; len]), Batch::merge)));
            }
        }
        Ok(None)
    }
}
