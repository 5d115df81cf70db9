//! The dictionary, the store and snapshots, each against a plain structure that does the same.
#![allow(clippy::unwrap_used)]

mod against_a_set;
mod model;
mod snapshots;
mod terms;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}
