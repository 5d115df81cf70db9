//! Bindings for publishing pages, and for loading them whole.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::to_js;
use super::pages::{FileList, PagesRoot};
use crate::pages::WholePages;
use crate::{Error, ErrorKind, Folder, LoadOptions, Progress, PublishOptions, Result};

#[wasm_bindgen]
extern "C" {
    /// An object with the methods of [`Folder`], all synchronous.
    pub type HostFolder;

    #[wasm_bindgen(method, catch, js_name = read)]
    fn host_read(this: &HostFolder, name: &str) -> Result<Option<Vec<u8>>, js_sys::Error>;
    #[wasm_bindgen(method, catch, js_name = write)]
    fn host_write(this: &HostFolder, name: &str, content: &[u8]) -> Result<(), js_sys::Error>;
    #[wasm_bindgen(method, catch, js_name = list)]
    fn host_list(this: &HostFolder) -> Result<Vec<String>, js_sys::Error>;
    #[wasm_bindgen(method, catch, js_name = remove)]
    fn host_remove(this: &HostFolder, name: &str) -> Result<(), js_sys::Error>;
}

fn storage_error(cause: js_sys::Error) -> Error {
    Error::new(ErrorKind::Storage, String::from(cause.message()))
}

impl Folder for HostFolder {
    fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        self.host_read(name).map_err(storage_error)
    }

    fn write(&mut self, name: &str, content: &[u8]) -> Result<()> {
        self.host_write(name, content).map_err(storage_error)
    }

    fn list(&self) -> Result<Vec<String>> {
        self.host_list().map_err(storage_error)
    }

    fn remove(&mut self, name: &str) -> Result<()> {
        self.host_remove(name).map_err(storage_error)
    }
}

#[wasm_bindgen]
pub struct PagesLoader(WholePages);

#[wasm_bindgen]
impl PagesLoader {
    /// The files to push, in order.
    pub fn files(&self) -> FileList {
        self.0.files().collect()
    }

    pub fn push(&mut self, file: &[u8]) -> Result<()> {
        self.0.push(file)
    }

    pub fn triples(&self) -> usize {
        self.0.triples()
    }
}

#[wasm_bindgen]
impl Engine {
    /// This uses the engine up.
    pub fn publish(self, mut folder: HostFolder, page_bytes: Option<usize>, on_progress: &Function) -> Result<JsValue> {
        // Publishing goes on whatever becomes of a report.
        let mut report =
            |progress: &Progress| _ = to_js(progress).map(|report| on_progress.call1(&JsValue::UNDEFINED, &report));
        to_js(&self.database.publish(&mut folder, PublishOptions { page_bytes, progress: Some(&mut report) })?)
    }

    #[wasm_bindgen(js_name = pagesLoader)]
    pub fn pages_loader(&mut self, root: &PagesRoot) -> Result<PagesLoader> {
        self.database.start_loading_pages(&root.0).map(PagesLoader)
    }

    /// Like `commit`, for the loader of some pages.
    #[wasm_bindgen(js_name = commitPages)]
    pub fn commit_pages(
        &mut self,
        loader: PagesLoader,
        source: Option<String>,
        address: Option<String>,
        graph: Option<String>,
    ) -> Result<JsValue> {
        let options = LoadOptions { source, address, graph: self.optional_term(graph)?, ..LoadOptions::default() };
        to_js(&self.database.finish_loading_pages(loader.0, &options)?)
    }
}
