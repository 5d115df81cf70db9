//! A sort that a deadline can interrupt, which the standard library's sorts do not allow.

use std::cmp::Ordering;

use crate::Result;
use crate::compact::memory;

/// The numbers below `len` in the order that `compare` gives. It is stable, no comparison can
/// make it panic, and an error from one ends it.
pub fn sorted(len: usize, compare: &mut dyn FnMut(usize, usize) -> Result<Ordering>) -> Result<Vec<u32>> {
    let (mut order, mut merged) = (memory::with_capacity(len)?, memory::with_capacity(len)?);
    order.extend(0..len as u32);
    let mut width = 1;
    while width < len {
        for pair in order.chunks(width.saturating_mul(2)) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([first, after_first @ ..], [second, after_second @ ..]) = (left, right) {
                if compare(*first as usize, *second as usize)?.is_le() {
                    merged.push(*first);
                    left = after_first;
                } else {
                    merged.push(*second);
                    right = after_second;
                }
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut order, &mut merged);
        merged.clear();
        width = width.saturating_mul(2);
    }
    Ok(order)
}
