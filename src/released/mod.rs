//! The paths that earlier releases made public, for items that have since moved or been renamed.
//!
//! Each module here is named after the one that re-exports it. Nothing else in the crate uses these aliases.

#![allow(deprecated, missing_docs)]

mod concept;
pub mod value;

pub mod root {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub mod memory {
        pub use crate::compact::memory::{ensure_headroom, filled, push, with_capacity};
    }
}

pub mod term {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub use crate::compact::{IdRanks, IdSet, Packed, Pool, Seen, TextBlock, push_text, same_text, seed_hashes};

    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub mod spelling {
        pub use crate::compact::spelling::nearest;

        pub fn unknown_prefix<'a>(
            prefix: &str,
            local: &str,
            known: impl IntoIterator<Item = &'a str>,
            remedy: &str,
        ) -> crate::Error {
            crate::term::unknown_prefix(prefix, local, known, remedy)
        }
    }
}

pub mod language {
    #[doc(hidden)]
    #[deprecated(note = "use `Database::search`")]
    pub mod concept {
        pub use crate::released::concept::*;
    }
}

impl crate::text::TextTest {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    #[must_use]
    pub fn impatient(self) -> Self {
        self.preferring_scan()
    }
}
