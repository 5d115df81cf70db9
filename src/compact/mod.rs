//! Data structures that save memory, and allocation that can fail. Nothing here knows of RDF.

pub mod bytes;
pub mod chunked;
mod collect;
mod id;
mod id_set;
pub mod memory;
mod packed;
pub mod paged;
mod pool;
mod seen;
mod short_text;
mod slots;
mod sort;
pub mod spelling;

pub use collect::CollectVec;
pub use id::{TermId, most_first, sorted_distinct};
pub use id_set::{IdRanks, IdSet, sorted_ids};
pub use packed::Packed;
pub use pool::{Pool, TextBlock};
pub use seen::Seen;
pub use short_text::{push_text, same_text};
pub use slots::seed_hashes;
pub use sort::SharedSort;
