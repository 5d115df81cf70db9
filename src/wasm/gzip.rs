//! Bindings for decompressing gzip.

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::syntax::gzip;

#[wasm_bindgen]
#[derive(Default)]
pub struct Gunzip(gzip::Gunzip);

#[wasm_bindgen]
impl Gunzip {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.push(bytes)
    }

    #[wasm_bindgen(js_name = nextChunk)]
    pub fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        self.0.next_chunk()
    }

    pub fn finish(&mut self) -> Result<Vec<u8>> {
        self.0.end_member()
    }

    #[wasm_bindgen(js_name = hasTrailingBytes)]
    pub fn has_trailing_bytes(&self) -> bool {
        self.0.has_trailing_bytes()
    }
}
