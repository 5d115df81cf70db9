//! Links the crate as a wasm module. Cargo skips LTO for a package that is also a Rust library, so this is a second one.

extern crate trefoil as _;
