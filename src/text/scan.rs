//! Finding a substring in all the terms, a block of text at a time and with SIMD.

use memchr::memmem::Finder;

use crate::Result;
use crate::compact::memory;
use crate::term::{Dictionary, TermId};

/// Every term whose folded text may hold `needle`, which is folded. Folding ASCII keeps every byte
/// in its place, so whole blocks are searched at once. A term that is not ASCII is always a candidate.
pub fn candidates(terms: &Dictionary, needle: &str) -> Result<Vec<TermId>> {
    // On pages there are no blocks, and the caller's test reads every term.
    if needle.is_empty() || terms.is_paged() {
        let mut all = memory::with_capacity(terms.bound())?;
        all.extend(terms.ids());
        return Ok(all);
    }
    let (finder, mut lower, mut found) = (Finder::new(needle), Vec::new(), Vec::new());
    for block in terms.blocks() {
        let text = block.text.as_bytes();
        lower.clear();
        lower.try_reserve(text.len())?;
        lower.extend(text.iter().map(u8::to_ascii_lowercase));
        let in_lower = |from: usize| finder.find(&lower[from..]);
        let beyond_ascii = |from: usize| text[from..].iter().position(|byte| !byte.is_ascii());
        let searches: [&dyn Fn(usize) -> Option<usize>; 2] = [&in_lower, &beyond_ascii];
        for search in &searches[..if text.is_ascii() { 1 } else { 2 }] {
            let mut from = 0;
            while let Some(at) = search(from) {
                let (id, bytes) = block.locate(from + at);
                memory::push(&mut found, id)?;
                from = bytes.end;
            }
        }
    }
    Ok(found)
}
