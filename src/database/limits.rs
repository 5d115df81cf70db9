//! Stopping a query or a search that takes too long, or that nobody waits for any more.

use std::cell::Cell;
use std::rc::Rc;

use crate::platform::monotonic_ms;
use crate::query::Guard;
use crate::{Error, ErrorKind};

/// How often `cancelled` is asked.
const POLL_MS: f64 = 10.0;

/// When to give up, with an error of the kind [`ErrorKind::Timeout`]. The default is never.
#[derive(Clone, Default)]
pub struct Limits {
    /// The most milliseconds for one run through the results.
    pub timeout_ms: Option<f64>,
    /// Asked every few milliseconds whether to stop.
    pub cancelled: Option<Rc<dyn Fn() -> bool>>,
}

/// The moment from which a timeout counts. Clones share it.
#[derive(Clone)]
pub(super) struct Stopwatch(Rc<Cell<f64>>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Rc::new(Cell::new(monotonic_ms())))
    }

    pub fn restart(&self) {
        self.0.set(monotonic_ms());
    }
}

impl Limits {
    /// A guard that enforces these limits, with time counted on a stopwatch.
    pub(super) fn guard(&self, stopwatch: &Stopwatch) -> Guard {
        let Self { timeout_ms, cancelled } = self.clone();
        let (started, last_asked) = (Rc::clone(&stopwatch.0), Cell::new(stopwatch.0.get()));
        Guard::new(move || {
            let now = monotonic_ms();
            if let Some(timeout) = timeout_ms
                && now - started.get() >= timeout
            {
                let message = format!("The query was stopped after {} ms", timeout as u64);
                return Err(Error::new(ErrorKind::Timeout, message));
            }
            if let Some(cancelled) = &cancelled
                && now - last_asked.get() > POLL_MS
            {
                last_asked.set(now);
                if cancelled() {
                    return Err(Error::new(ErrorKind::Timeout, "The query was cancelled"));
                }
            }
            Ok(())
        })
    }
}
