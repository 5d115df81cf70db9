//! The triples and their indexes.
//!
//! Most triples sit in an immutable base of three sorted permutations, and recent edits in a small overlay. Both are
//! shared by reference, so a [`View`] is cheap to clone and never changes.

mod base;
mod base_builder;
mod batch;
mod changes;
mod chunked_set;
mod column_index;
mod counting_sort;
mod cursor;
mod merge;
mod origins;
mod overlay;
pub(crate) mod paged;
mod reclaim;
mod rows;
mod selection;
mod sizes;
mod sorted_rows;
mod sources;
mod state;
mod statistics;
mod triple;
mod view;
mod write;

pub use base::Run;
pub use batch::Batch;
pub(crate) use changes::Moment;
pub(crate) use column_index::{ColumnIndex, Field, Pair, gallop};
pub use cursor::Cursor;
pub use merge::{BlankLabels, Merged};
pub use selection::{Choice, Filter, Matches};
pub(crate) use sizes::Sizes;
pub use sources::{Source, SourceId, Sources};
pub use state::Stamp;
pub use statistics::{MemoryUse, PredicateStatistics};
pub use triple::{GraphScope, Origin, Pattern, Quad, Scope, Statement, Triple};
pub use view::View;
pub use write::{Checkpoint, Store};
