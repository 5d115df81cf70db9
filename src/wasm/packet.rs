//! Terms on their way out: numbers in one array and text in one string, for `engine/packet.ts`.
//!
//! A packet holds *entries*, each of which defines a term or a qualifier that the reader has not
//! seen, and *cells*, which refer to terms by their number within the result, from 1.

use std::cell::RefCell;

use foldhash::HashMap;
use wasm_bindgen::prelude::*;

use crate::compact::{memory, push_text};
use crate::store::Quad;
use crate::term::{Dictionary, Qualifier, QualifierId, TermId, TermKind, TermRef};
use crate::{Error, Result};

/// A packet should be sent once it holds this many cells or this much text.
const FULL_CELLS: usize = 1 << 15;
const FULL_TEXT: usize = 1 << 20;

/// JavaScript engines refuse strings not much longer than this.
const MAX_TEXT: usize = 500 << 20;

/// After this many terms both sides forget them, so that JavaScript can free the terms of a long result as it goes.
const REMEMBERED: u32 = 1 << 10;

/// In place of a qualifier's number, 0 stands for an IRI and 1 for a blank node, whose text is sent whole. This
/// stands for a triple term. It takes the three terms before it as its parts, and their numbers become free again.
const TRIPLE: u32 = 2;
const FIRST_QUALIFIER: u32 = 3;

#[derive(Default)]
struct Contents {
    /// Pairs of a head and the length of the text. The head of a term is twice its qualifier's
    /// number. The head of a qualifier is twice its kind, and one.
    entries: Vec<u32>,
    cells: Vec<u32>,
    text: String,
}

/// The latest packet, which JavaScript reads in place before it calls again.
#[derive(Default)]
struct Outbox {
    contents: Contents,
    /// The address and length of the entries, the cells and the text; then 1 if numbering starts anew.
    header: [usize; 7],
}

thread_local! {
    static OUTBOX: RefCell<Outbox> = RefCell::default();
}

/// The address of the header, which never moves.
#[wasm_bindgen]
pub fn outbox() -> usize {
    OUTBOX.with_borrow(|outbox| outbox.header.as_ptr() as usize)
}

/// Writes the packets of one result. A packet holds each distinct term once.
#[derive(Default)]
pub struct Packets {
    contents: Contents,
    terms: HashMap<TermId, u32>,
    qualifiers: HashMap<QualifierId, u32>,
    /// The latest qualifier of a term that is in no dictionary.
    unstored_qualifier: Option<(TermKind, String, u32)>,
    term_count: u32,
    qualifier_count: u32,
    continues: bool,
}

impl Packets {
    /// The number of a term of the result's one dictionary. It adds no cell.
    #[inline]
    pub fn define(&mut self, terms: &Dictionary, id: TermId) -> Result<u32> {
        self.terms.try_reserve(1)?;
        let number = *self.terms.entry(id).or_insert(self.term_count + 1);
        if number > self.term_count {
            let (qualifier, text) = terms.entry(id);
            let Qualifier { kind, text: shared } = terms.qualifier(qualifier);
            if !kind.is_literal() {
                return self.define_entry(kind as u32, [shared, text]);
            }
            if terms.qualifier(qualifier).is_triple() {
                return self.define_term(terms.term(id));
            }
            let qualifier_number = *self.qualifiers.entry(qualifier).or_insert(self.qualifier_count);
            if qualifier_number == self.qualifier_count {
                self.define_qualifier(kind, shared)?;
            }
            self.define_entry(FIRST_QUALIFIER + qualifier_number, ["", text])?;
        }
        Ok(number)
    }

    /// The number of a term that is in no dictionary. It is sent each time, and adds no cell.
    pub fn define_term(&mut self, term: TermRef<'_>) -> Result<u32> {
        let (kind, qualifier, text) = term.parts();
        if !kind.is_literal() {
            return self.define_entry(kind as u32, [qualifier, text]);
        }
        if let Some(parts) = term.as_triple() {
            parts.into_iter().try_for_each(|part| self.define_term(part).map(drop))?;
            self.term_count -= 3;
            return self.define_entry(TRIPLE, ["", ""]);
        }
        let number = match &self.unstored_qualifier {
            Some(latest) if latest.0 == kind && latest.1 == qualifier => latest.2,
            _ => {
                self.unstored_qualifier = Some((kind, qualifier.to_owned(), self.qualifier_count));
                self.define_qualifier(kind, qualifier)?
            }
        };
        self.define_entry(FIRST_QUALIFIER + number, ["", text])
    }

    /// Like [`Self::define_term`], for a term with an id of the query's own, which is sent once.
    pub fn define_as(&mut self, id: TermId, term: TermRef<'_>) -> Result<u32> {
        self.terms.try_reserve(1)?;
        let number = *self.terms.entry(id).or_insert(self.term_count + 1);
        if number > self.term_count { self.define_term(term) } else { Ok(number) }
    }

    /// Adds the four cells of a quad.
    #[inline]
    pub fn push_quad(&mut self, terms: &Dictionary, Quad { triple, graph }: Quad) -> Result<()> {
        [Some(triple.subject), Some(triple.predicate), Some(triple.object), graph]
            .into_iter()
            .try_for_each(|id| self.push_id(terms, id))
    }

    /// Adds a cell for a term, or 0 for none.
    #[inline]
    pub fn push_id(&mut self, terms: &Dictionary, id: Option<TermId>) -> Result<()> {
        let number = id.map_or(Ok(0), |id| self.define(terms, id))?;
        self.push(number)
    }

    /// Adds a cell with a term's number, or any other number that the reader expects there.
    #[inline]
    pub fn push(&mut self, cell: u32) -> Result<()> {
        memory::push(&mut self.contents.cells, cell)
    }

    /// Whether it is time to send.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.contents.cells.len() >= FULL_CELLS || self.contents.text.len() >= FULL_TEXT
    }

    /// Puts the packet in the outbox and starts the next.
    pub fn send(&mut self) {
        let mut contents = std::mem::take(&mut self.contents);
        contents.measure_in_utf16();
        let Contents { entries, cells, text } = &contents;
        let header = [
            entries.as_ptr() as usize,
            entries.len(),
            cells.as_ptr() as usize,
            cells.len(),
            text.as_ptr() as usize,
            text.len(),
            usize::from(!self.continues),
        ];
        self.contents = OUTBOX.with_borrow_mut(|outbox| {
            outbox.header = header;
            std::mem::replace(&mut outbox.contents, contents).emptied()
        });
        self.continues = true;
        if self.term_count > REMEMBERED {
            self.restart();
        }
    }

    /// Makes it ready for another result, with the room that it has.
    pub fn restart(&mut self) {
        self.terms.clear();
        self.qualifiers.clear();
        (self.unstored_qualifier, self.term_count, self.qualifier_count, self.continues) = Default::default();
        self.contents = std::mem::take(&mut self.contents).emptied();
    }

    fn define_qualifier(&mut self, kind: TermKind, text: &str) -> Result<u32> {
        self.contents.append(kind as u32 * 2 + 1, ["", text])?;
        self.qualifier_count += 1;
        Ok(self.qualifier_count - 1)
    }

    #[inline]
    fn define_entry(&mut self, qualifier: u32, text: [&str; 2]) -> Result<u32> {
        self.contents.append(qualifier * 2, text)?;
        self.term_count += 1;
        Ok(self.term_count)
    }
}

impl Contents {
    /// Keeps its room, unless that is more than a packet usually needs.
    fn emptied(mut self) -> Self {
        self.entries.clear();
        self.cells.clear();
        self.text.clear();
        if self.text.capacity() > FULL_TEXT || self.cells.capacity() > FULL_CELLS { Self::default() } else { self }
    }

    #[inline]
    fn append(&mut self, head: u32, parts: [&str; 2]) -> Result<()> {
        let len = parts[0].len() + parts[1].len();
        if self.text.len() + len > MAX_TEXT {
            return Err(Error::limit("The result holds more text than JavaScript takes at once"));
        }
        self.entries.try_reserve(2)?;
        self.text.try_reserve(len)?;
        self.entries.extend([head, len as u32]);
        parts.iter().for_each(|part| push_text(&mut self.text, part));
        Ok(())
    }

    /// JavaScript cuts the decoded string by UTF-16 units, where the entries have counted bytes.
    fn measure_in_utf16(&mut self) {
        if self.text.is_ascii() {
            return;
        }
        let mut rest = self.text.as_bytes();
        for [_, len] in self.entries.as_chunks_mut().0 {
            let (text, after) = rest.split_at(*len as usize);
            *len = text.iter().map(|&byte| u32::from(byte & 0xc0 != 0x80) + u32::from(byte >= 0xf0)).sum();
            rest = after;
        }
    }
}
