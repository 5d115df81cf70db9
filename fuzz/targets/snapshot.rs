//! The snapshot reader. The checksums are made valid, so that it gets past them.
#![no_main]

use trefoil::{Database, snapshot};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    snapshot::reseal(&mut bytes);
    let Ok(database) = Database::from_snapshot(&bytes) else { return };
    let copy = Database::from_snapshot(&database.snapshot(None).unwrap()).unwrap();
    assert_eq!(copy.len(), database.len());
});
