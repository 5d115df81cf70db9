//! RDF terms: their forms, the dictionary that numbers them, prefixes and literal values.

pub(crate) mod blank;
mod decoded;
mod dictionary;
mod language;
mod model;
pub(crate) mod paged;
mod prefixes;
mod triple;
pub mod value;
pub mod vocabulary;

pub(crate) use decoded::{Decoded, DecodedTerms, EXACT_LIMIT, MAX_SCALE, ValueKind};
pub(crate) use dictionary::check_size;
pub use dictionary::{Dictionary, MAX_TERM_BYTES, Qualifier, QualifierId, append_text};
pub(crate) use language::{is_valid_language, split_direction};
pub use model::{Term, TermKind, TermRef, split_iri};
pub use prefixes::Prefixes;
pub(crate) use prefixes::unknown_prefix;
pub(crate) use triple::TRIPLE_TERM;

pub use crate::compact::{TermId, most_first};
#[cfg(feature = "full")]
pub use crate::released::term::*;
