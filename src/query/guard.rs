//! Stopping a query from outside.

use std::cell::Cell;

use crate::Result;

/// The check is made once for this many steps.
const STEPS: u32 = 1024;

/// Counts steps of work, and now and then asks whether to go on.
#[derive(Default)]
pub struct Guard {
    left: Cell<u32>,
    check: Option<Box<dyn Fn() -> Result<()>>>,
}

impl Guard {
    /// A guard that ends the query with whatever error `check` returns.
    pub fn new(check: impl Fn() -> Result<()> + 'static) -> Self {
        Self { left: Cell::new(STEPS), check: Some(Box::new(check)) }
    }

    /// Counts one step.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn tick(&self) -> Result<()> {
        self.spend(1)
    }

    /// Counts many steps.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn spend(&self, steps: u32) -> Result<()> {
        match self.left.get().checked_sub(steps) {
            Some(left) => {
                self.left.set(left);
                Ok(())
            }
            None => self.check(),
        }
    }

    #[cold]
    fn check(&self) -> Result<()> {
        self.left.set(STEPS);
        self.check.as_ref().map_or(Ok(()), |check| check())
    }
}
