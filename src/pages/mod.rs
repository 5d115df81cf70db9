//! Pages: a store's indexes cut into small static files, so that a search fetches only what it touches.
//!
//! `docs/pages-format.md` describes the files. The tables themselves belong to the modules that read them: the
//! dictionary, the store and the text indexes each have a paged form behind the same methods as in memory. This module
//! ties those together, to publish a store, to open pages for reading, and to load them whole.

#[cfg(feature = "full")]
mod folder;
#[cfg(feature = "full")]
mod load;
#[cfg(feature = "full")]
mod manifest;
mod open;
mod root;
#[cfg(feature = "full")]
mod tables;

pub use open::OpenPages;
pub use root::Root;
#[cfg(feature = "full")]
pub use {folder::Folder, load::WholePages, manifest::Manifest, tables::write_triples};
