//! RDF terms: their forms, the dictionary that numbers them, prefixes and literal values.

mod dictionary;
mod id;
mod id_set;
mod model;
mod packed;
mod pool;
mod prefixes;
mod seen;
mod short_text;
mod slots;
pub mod spelling;
pub mod value;
pub mod vocabulary;

pub use dictionary::{Dictionary, MAX_TERM_BYTES, Qualifier, QualifierId, append_text};
pub use id::{TermId, most_first};
pub use id_set::{IdRanks, IdSet};
pub use model::{Term, TermKind, TermRef, split_iri};
pub use packed::Packed;
pub use pool::{Pool, TextBlock};
pub use prefixes::Prefixes;
pub use seen::Seen;
pub use short_text::{push_text, same_text};
pub use slots::seed_hashes;
