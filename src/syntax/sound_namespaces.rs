//! The namespaces that a document has been seen to use soundly. An IRI that is one of them and a
//! plain local name needs no parsing.

use super::iri;
use crate::compact::same_text;
use crate::term::QualifierId;

#[derive(Debug, Default)]
pub struct SoundNamespaces {
    latest: [Option<(String, QualifierId)>; 8],
    next: usize,
}

impl SoundNamespaces {
    /// The namespace and the local name of such an IRI.
    #[inline(always)]
    pub fn split<'a>(&self, reference: &'a str) -> Option<(QualifierId, &'a str)> {
        let (namespace, local) = reference.split_at_checked(reference.len() - iri::plain_end(reference))?;
        Some((self.find(namespace)?, local))
    }

    #[inline(always)]
    pub fn find(&self, namespace: &str) -> Option<QualifierId> {
        for known in &self.latest {
            let (text, id) = known.as_ref()?;
            if text.len() == namespace.len() && same_text(text, namespace) {
                return Some(*id);
            }
        }
        None
    }

    /// Takes up the namespace of a valid IRI, if any plain local name may follow it.
    pub fn offer(&mut self, namespace: &str, id: QualifierId) {
        if self.find(namespace).is_none() && iri::is_open_namespace(namespace) {
            self.latest[self.next] = Some((namespace.to_owned(), id));
            self.next = (self.next + 1) % self.latest.len();
        }
    }
}
