//! Long loops, run a chunk at a time.
//!
//! A JavaScript engine first compiles wasm without optimising it, and swaps in faster code only between
//! two calls of a function. A loop that goes over all the data in one call would never get that code.

use std::ops::Range;

/// How many items one call goes through.
pub const CHUNK: usize = 1024;

/// Calls `work` with consecutive chunks of a range, in a way that no compiler inlines.
#[inline(never)]
pub fn for_each(range: Range<usize>, work: &mut dyn FnMut(Range<usize>)) {
    let work = std::hint::black_box(work);
    range.clone().step_by(CHUNK).for_each(|start| work(start..range.end.min(start + CHUNK)));
}

/// Like [`for_each`], until the first failure.
pub fn try_for_each(range: Range<usize>, work: &mut dyn FnMut(Range<usize>) -> crate::Result<()>) -> crate::Result<()> {
    let mut outcome = Ok(());
    for_each(range, &mut |part| {
        if outcome.is_ok() {
            outcome = work(part);
        }
    });
    outcome
}
