//! A lazy list of terms on its way out.

use wasm_bindgen::prelude::*;

use super::packet::Packets;
use crate::Result;
use crate::store::View;
use crate::term::{Term, TermId};

#[wasm_bindgen]
pub struct TermList {
    view: View,
    /// A start that the store does not know, which goes before the rest.
    stranger: Option<Term>,
    ids: Box<dyn Iterator<Item = TermId>>,
    stride: usize,
}

impl TermList {
    pub(super) fn new(view: &View, ids: impl IntoIterator<Item = TermId> + 'static) -> Self {
        Self { view: view.clone(), stranger: None, ids: Box::new(ids.into_iter()), stride: 16 }
    }

    pub(super) fn of_stranger(view: &View, term: Term) -> Self {
        Self { stranger: Some(term), ..Self::new(view, None) }
    }
}

#[wasm_bindgen]
impl TermList {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        let (mut packets, mut sent) = (Packets::default(), 0);
        if let Some(term) = self.stranger.take() {
            packets.define_term(term.as_ref()).and_then(|number| packets.push(number))?;
        }
        self.stride = (self.stride * 4).min(4096);
        for id in self.ids.by_ref().take(self.stride) {
            packets.push_id(self.view.dictionary(), Some(id))?;
            sent += 1;
        }
        packets.send();
        Ok(sent == self.stride)
    }
}
