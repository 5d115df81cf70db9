//! Bindings for reading pages.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::Engine;
use crate::compact::CollectVec;
use crate::compact::paged::{PageFile, damaged, unpack};
use crate::database::MissingFiles;
use crate::pages::Root;
use crate::{Database, Result};

/// Files by their names and sizes.
#[wasm_bindgen(getter_with_clone)]
pub struct FileList {
    #[wasm_bindgen(readonly)]
    pub names: Vec<String>,
    #[wasm_bindgen(readonly)]
    pub sizes: Vec<u32>,
}

impl FromIterator<PageFile> for FileList {
    fn from_iter<I: IntoIterator<Item = PageFile>>(files: I) -> Self {
        let (names, sizes) = files.into_iter().map(|file| (file.name(), file.bytes)).unzip();
        Self { names, sizes }
    }
}

/// The root of some pages, read and checked.
#[wasm_bindgen]
pub struct PagesRoot(pub(super) Root);

#[wasm_bindgen]
impl PagesRoot {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, file: &[u8]) -> Result<PagesRoot> {
        Root::read(name, file).map(Self)
    }

    /// Every file but the root and the manifest.
    pub fn files(&self) -> FileList {
        self.0.files().collect()
    }
}

/// Throws unless a file is the one that its name stands for.
#[wasm_bindgen(js_name = checkPage)]
pub fn check_page(name: &str, file: &[u8]) -> Result<()> {
    unpack(file, PageFile::hash_of(name).ok_or_else(|| damaged("that is not the name of a page"))?).map(drop)
}

#[wasm_bindgen]
pub struct Missing(MissingFiles);

#[wasm_bindgen]
impl Missing {
    pub fn names(&self) -> Vec<String> {
        self.0.names.clone()
    }
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = onPages)]
    pub fn on_pages(root: &PagesRoot, max_memory: f64) -> Result<Engine> {
        Database::on_pages(root.0.clone(), max_memory as usize).map(|database| Self { database })
    }

    #[wasm_bindgen(js_name = beginPass)]
    pub fn begin_pass(&mut self) -> Result<bool> {
        self.database.begin_pass()
    }

    #[wasm_bindgen(js_name = endPass)]
    pub fn end_pass(&mut self) -> Result<Option<Missing>> {
        Ok(self.database.end_pass()?.map(Missing))
    }

    pub fn wanting(&mut self, names: Vec<String>) -> Result<Missing> {
        self.database.wanting(&names).map(Missing)
    }

    pub fn supply(&mut self, missing: &Missing, files: Vec<Uint8Array>) -> Result<()> {
        let files: Vec<Vec<u8>> = files.iter().map(Uint8Array::to_vec).collect_vec();
        self.database.supply(&missing.0, &files.iter().map(Vec::as_slice).collect_vec())
    }
}
