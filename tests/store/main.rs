//! The dictionary, the store, the readers and snapshots, each against something plain that does the same.
#![cfg(not(target_arch = "wasm32"))]
#![allow(clippy::unwrap_used)]

mod against_a_set;
mod documents;
mod edits;
mod journal;
mod model;
mod released;
mod snapshots;
mod terms;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}
