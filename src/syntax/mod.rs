//! Reading and writing RDF documents.
//!
//! ```
//! use trefoil::syntax::{ReadOptions, read};
//!
//! let document = read(b"<http://example.org/a> a <http://example.org/Book> .", ReadOptions::default())?;
//! assert_eq!((document.format.name(), document.batch.len()), ("turtle", 1));
//! # Ok::<(), trefoil::Error>(())
//! ```

mod byte_set;
mod decode;
mod foreign;
mod format;
#[cfg(feature = "full")]
pub(crate) mod gzip;
mod html;
pub mod iri;
mod jsonld;
pub(crate) mod names;
mod namespace_cache;
mod pending;
mod rdfxml;
mod reader;
mod sink;
mod turtle;
mod write;

pub use decode::Encoding;
pub use format::Format;
pub use reader::{Document, ReadOptions, Reader, read};
pub use sink::{Warning, Warnings};
pub(crate) use write::write_ntriples_term;
pub use write::{Extent, Writer, escape};
