//! A lazy list of terms on its way out.

use wasm_bindgen::prelude::*;

use super::packet::Packets;
use crate::{Result, Terms};

/// Sends terms in packets that start small, so that leaving a loop early wastes little.
#[wasm_bindgen]
pub struct TermList {
    terms: Terms,
    packet_len: usize,
}

impl From<Terms> for TermList {
    fn from(terms: Terms) -> Self {
        Self { terms, packet_len: 16 }
    }
}

#[wasm_bindgen]
impl TermList {
    /// Sends a packet, and tells whether more may follow.
    pub fn advance(&mut self) -> Result<bool> {
        let Terms { view, unstored, ids } = &mut self.terms;
        let (mut packets, mut sent) = (Packets::default(), 0);
        if let Some(term) = unstored.take() {
            packets.define_term(term.as_ref()).and_then(|number| packets.push(number))?;
        }
        self.packet_len = (self.packet_len * 4).min(4096);
        for id in ids.take(self.packet_len) {
            packets.push_id(view.dictionary(), Some(id))?;
            sent += 1;
        }
        packets.send();
        Ok(sent == self.packet_len)
    }
}
