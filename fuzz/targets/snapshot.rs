//! The snapshot reader. The checksums are made valid, so that it gets past them.
#![no_main]

use trefoil::snapshot;
use trefoil::store::{BlankLabels, Store};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    snapshot::reseal(&mut bytes);
    let Ok(batch) = snapshot::read(&bytes) else { return };
    let mut store = Store::new().unwrap();
    if store.merge(batch, None, None, BlankLabels::Fresh).is_ok() {
        let written = snapshot::write(store.view(), None).unwrap();
        let mut copy = Store::new().unwrap();
        copy.merge(snapshot::read(&written).unwrap(), None, None, BlankLabels::Fresh).unwrap();
        assert_eq!(copy.view().len(), store.view().len());
    }
});
