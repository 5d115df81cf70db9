//! Building a segment. Words are numbered as they come, and a counting sort then groups the texts by word.

use super::{Segment, Text, Totals};
use crate::Result;
use crate::compact::{Packed, Pool, chunked, memory};
use crate::term::Dictionary;
use crate::text::tokens::for_each_token;
use crate::text::vocabulary::Vocabulary;

/// A text counts as no longer than this many words.
const MAX_LENGTH: u32 = 1023;

/// A chunk is packed when it has this many words, which keeps the memory of a build small.
const CHUNK_WORDS: usize = 1 << 13;

/// In a chunk, this follows the words of each text. No word has this number.
const END_OF_TEXT: u32 = 0;

/// Takes texts in the order of their resources.
#[derive(Default)]
pub struct SegmentBuilder {
    words: Pool,
    /// The words of all texts, each as twice its number in `words`, plus one if the text is no name.
    chunks: Vec<Packed>,
    open_chunk: Vec<u32>,
    /// How often each of those values occurs.
    counts: Vec<u32>,
    resources: Vec<u32>,
    terms: Vec<u32>,
    shapes: Vec<u32>,
    totals: Totals,
    scratch: String,
}

impl SegmentBuilder {
    /// Adds a text, unless it has no word.
    pub fn add(&mut self, text: Text, terms: &Dictionary) -> Result<()> {
        let (content, before, mut outcome) = (text.content(terms), self.open_chunk.len(), Ok(()));
        let list = u32::from(!text.field.is_name());
        for_each_token(&content, &mut self.scratch, &mut |word, _| {
            let noted = self.words.intern(0, word).and_then(|word| memory::push(&mut self.open_chunk, 2 * word + list));
            if noted.is_err() {
                outcome = noted;
            }
        });
        outcome?;
        let length = ((self.open_chunk.len() - before) as u32).min(MAX_LENGTH);
        if length == 0 {
            return Ok(());
        }
        memory::push(&mut self.open_chunk, END_OF_TEXT)?;
        memory::push(&mut self.resources, text.resource.get())?;
        memory::push(&mut self.terms, text.term.get())?;
        memory::push(&mut self.shapes, length * 4 + text.field as u32)?;
        self.totals.add(text.field, length, 1);
        if self.open_chunk.len() >= CHUNK_WORDS { self.close_chunk() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<Segment> {
        self.close_chunk()?;
        let pack = |column: Vec<u32>| Packed::from_values(&column);
        let (resources, terms, shapes) = (pack(self.resources)?, pack(self.terms)?, pack(self.shapes)?);

        let mut sorted = memory::with_capacity(self.words.bound())?;
        sorted.extend((1..self.words.bound() as u32).map(|number| (self.words.get(number).1, number as usize)));
        sorted.sort_unstable();
        let vocabulary = Vocabulary::new(&mut sorted.iter().map(|entry| entry.0))?;

        // Each count gives way to the place where the next posting of its list goes.
        let (mut next_places, mut starts, mut total) = (self.counts, memory::with_capacity(2 * sorted.len() + 1)?, 0);
        for list in sorted.into_iter().flat_map(|(_, number)| [2 * number, 2 * number + 1]) {
            starts.push(total);
            total += std::mem::replace(&mut next_places[list], total);
        }
        starts.push(total);

        let (mut postings, mut text) = (Packed::zeroed(total as usize, resources.len() as u32)?, 0);
        for chunk in self.chunks {
            chunked::for_each(0..chunk.len(), &mut |part| {
                for list in part.map(|at| chunk.get(at)) {
                    if list == END_OF_TEXT {
                        text += 1;
                    } else {
                        postings.set(next_places[list as usize] as usize, text);
                        next_places[list as usize] += 1;
                    }
                }
            });
        }
        Ok(Segment { vocabulary, starts: pack(starts)?, postings, resources, terms, shapes, totals: self.totals })
    }

    fn close_chunk(&mut self) -> Result<()> {
        self.counts.try_reserve(2 * self.words.bound() - self.counts.len())?;
        self.counts.resize(2 * self.words.bound(), 0);
        self.open_chunk.iter().for_each(|&list| self.counts[list as usize] += 1);
        memory::push(&mut self.chunks, Packed::from_values(&self.open_chunk)?)?;
        self.open_chunk.clear();
        Ok(())
    }
}
