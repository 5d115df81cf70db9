//! Links the crate as a wasm module. Cargo skips LTO for a package that is also a Rust library, so this is a second one.

extern crate trefoil as _;

/// A quarter of the size of the standard library's allocator.
#[cfg(all(target_arch = "wasm32", not(feature = "full")))]
#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf = rlsf::GlobalTlsf::new();
