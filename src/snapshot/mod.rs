//! The binary snapshot format, which `docs/snapshot.md` describes.
//!
//! ```
//! use trefoil::snapshot;
//! use trefoil::store::{BlankLabels, Store};
//!
//! let bytes = snapshot::write(Store::new()?.view(), None)?;
//! let mut copy = Store::new()?;
//! copy.merge(snapshot::read(&bytes)?, None, None, BlankLabels::Fresh)?;
//! assert_eq!(snapshot::write(copy.view(), None)?, bytes);
//! # Ok::<(), trefoil::Error>(())
//! ```

mod reader;
mod statements;
mod summary;
mod table;
mod terms;
mod writer;

pub(crate) use reader::read_in_scope;
pub use reader::{Reader, read};
pub use table::{MAGIC, VERSION, reseal};
pub(crate) use writer::write_verbatim;
pub use writer::{Writer, write};

/// The error for bytes that no writer can have produced.
#[cold]
fn damaged(cause: &str) -> crate::Error {
    crate::Error::new(crate::ErrorKind::Snapshot, format!("The snapshot is damaged: {cause}"))
}
