//! The namespaces of recent IRIs. An IRI that is one of them and a plain local name needs no parsing, and its
//! namespace no lookup in the dictionary.

use super::iri;
use crate::compact::same_text;
use crate::term::QualifierId;

const SLOT_BITS: u32 = 7;

/// A direct-mapped cache: each namespace has one slot, from which a later one may evict it.
#[derive(Debug)]
pub struct NamespaceCache {
    slots: Box<[(String, Option<QualifierId>); 1 << SLOT_BITS]>,
}

impl Default for NamespaceCache {
    fn default() -> Self {
        Self { slots: Box::new(std::array::from_fn(|_| Default::default())) }
    }
}

/// Namespaces share their starts, so this hashes only the length and the last bytes.
#[inline(always)]
fn slot_of(namespace: &str) -> usize {
    let end = namespace.as_bytes().last_chunk().map_or(0, |end| u64::from_le_bytes(*end));
    ((end ^ namespace.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SLOT_BITS)) as usize
}

impl NamespaceCache {
    /// The namespace and the local name of an IRI, if the namespace is cached and the local name is plain.
    #[inline(always)]
    pub fn split<'a>(&self, reference: &'a str) -> Option<(QualifierId, &'a str)> {
        let (namespace, local) = reference.split_at_checked(reference.len() - iri::plain_end(reference))?;
        Some((self.find(namespace)?, local))
    }

    #[inline(always)]
    pub fn find(&self, namespace: &str) -> Option<QualifierId> {
        let (cached, id) = &self.slots[slot_of(namespace)];
        id.filter(|_| same_text(cached, namespace))
    }

    /// Caches the namespace of a valid IRI, if any plain local name may follow it.
    pub fn offer(&mut self, namespace: &str, id: QualifierId) {
        if self.find(namespace).is_none() && iri::is_open_namespace(namespace) {
            let slot = &mut self.slots[slot_of(namespace)];
            namespace.clone_into(&mut slot.0);
            slot.1 = Some(id);
        }
    }
}
