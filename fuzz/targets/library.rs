//! What the targets for languages run against.

use std::cell::Cell;

use trefoil::query::{Guard, Settings};
use trefoil::schema::{Catalog, Model};
use trefoil::store::{BlankLabels, Store};
use trefoil::syntax::{ReadOptions, read};
use trefoil::{Error, ErrorKind};

thread_local! {
    static MODEL: Model = {
        let document = read(include_bytes!("../../docs/examples/bibliography.rdf"), ReadOptions::default()).unwrap();
        let mut store = Store::new().unwrap();
        store.merge(document.batch, Some("bibliography"), None, BlankLabels::Fresh).unwrap();
        Catalog::default().model(store.view())
    };
}

pub fn model() -> Model {
    MODEL.with(Model::clone)
}

/// Settings that stop a query which is merely expensive.
pub fn settings() -> Settings {
    let checks = Cell::new(0);
    let check = move || match checks.replace(checks.get() + 1) {
        ..50 => Ok(()),
        _ => Err(Error::new(ErrorKind::Timeout, "Too much work")),
    };
    Settings { guard: Guard::new(check), ..Settings::default() }
}
