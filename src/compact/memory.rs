//! Allocation that fails with a `limit` error. In wasm a failed ordinary allocation is a trap, so
//! whatever grows with the data reserves through here, or through `try_reserve` and `?`.

use std::collections::TryReserveError;

use crate::{Error, Result};

/// What [`ensure_headroom`] keeps free for the small allocations that cannot fail gracefully.
const HEADROOM: usize = 4 << 20;

impl From<TryReserveError> for Error {
    #[cold]
    fn from(_: TryReserveError) -> Self {
        Self::limit("Out of memory: this does not fit in the 4 GiB that WebAssembly can address")
    }
}

/// Fails when memory is nearly used up. Call it now and then while data grows in small pieces.
pub fn ensure_headroom() -> Result<()> {
    let before = extent();
    std::hint::black_box(with_capacity::<u8>(HEADROOM)?);
    // Growing the wasm memory is slow however little it grows, and memory that is never touched costs nothing.
    if extent() > before {
        drop(std::hint::black_box(with_capacity::<u8>((before / 4).clamp(8 * HEADROOM, 16 * HEADROOM))));
    }
    Ok(())
}

/// The size of the wasm memory in bytes, or 0 on another target.
fn extent() -> usize {
    #[cfg(target_arch = "wasm32")]
    return std::arch::wasm32::memory_size::<0>().saturating_mul(1 << 16);
    #[cfg(not(target_arch = "wasm32"))]
    0
}

/// An empty vector with room for exactly `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

/// A vector of `len` copies of `value`.
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// Appends one item.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}
