//! The quickest way to a few triples about a subject or with an object, for `engine/lookup.ts`.
//!
//! The caller writes two IRIs into an inbox, and gets back only the terms that it does not have.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use super::Engine;
use super::packet::Packets;
use super::triples::FEW;
use crate::store::Pattern;
use crate::term::TermRef;

/// The room for each of the two IRIs.
const ROOM: usize = 1024;

thread_local! {
    static INBOX: RefCell<[[u8; ROOM]; 2]> = const { RefCell::new([[0; ROOM]; 2]) };
    static PACKETS: RefCell<Packets> = RefCell::default();
}

/// The address of the inbox, which never moves.
#[wasm_bindgen]
pub fn inbox() -> usize {
    INBOX.with(|inbox| inbox.as_ptr() as usize)
}

#[wasm_bindgen]
impl Engine {
    /// Sends the far end of each triple with the inbox's near end and predicate, whose lengths are given.
    /// False means that the general way must be taken.
    #[wasm_bindgen(js_name = farEnds)]
    pub fn far_ends(&self, near_len: usize, predicate_len: usize, from_subject: bool) -> bool {
        let view = self.database.view();
        let find = |bytes: Option<&[u8]>| view.find(TermRef::iri(simdutf8::basic::from_utf8(bytes?).ok()?));
        let ids =
            INBOX.with_borrow(|[near, predicate]| find(near.get(..near_len)).zip(find(predicate.get(..predicate_len))));
        PACKETS.with_borrow_mut(|packets| {
            packets.restart();
            if let Some((near, predicate)) = ids {
                let pattern = if from_subject {
                    Pattern::new(near, predicate, None)
                } else {
                    Pattern::new(None, predicate, near)
                };
                for (number, triple) in view.triples(pattern).enumerate() {
                    let far = if from_subject { triple.object } else { triple.subject };
                    if number == FEW
                        || view.has_named_graphs()
                        || packets.push_id(view.dictionary(), Some(far)).is_err()
                    {
                        return false;
                    }
                }
            }
            packets.send();
            true
        })
    }
}
