//! A growing set of strings, numbered in order of arrival and stored end to end.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::slots::Slots;
use super::{Packed, TermId, push_text, same_text};
use super::{chunked, memory};
use crate::compact::CollectVec;
use crate::features::{IS_FULL, require_full};
use crate::{Error, Result};

const BLOCK: usize = 1024;

/// A hash table for fewer strings than this takes at most half a megabyte.
const SMALL_TABLE: usize = 1 << 17;

/// Distinct pairs of a small tag and a string, numbered from 1.
///
/// A clone is cheap and never sees what is added later: full blocks are shared, and the open one is
/// copied on the next write. Clones also share the hash table. That is sound because a slot is only
/// a hint, which each pool checks against its own text.
///
/// In the small module a pool holds only the fixed vocabulary, so no block is ever full.
#[derive(Debug, Clone)]
pub struct Pool {
    full: Vec<Rc<FullBlock>>,
    open: Rc<OpenBlock>,
    slots: Rc<RefCell<Slots>>,
}

#[derive(Debug)]
struct FullBlock {
    text: String,
    /// Where each string starts, and then where the last one ends.
    bounds: Packed,
    tags: Packed,
}

#[derive(Debug, Clone)]
struct OpenBlock {
    text: String,
    bounds: Vec<u32>,
    tags: Vec<u32>,
}

impl Default for Pool {
    fn default() -> Self {
        // Number 0 is taken by an empty string that is never found.
        let open = OpenBlock { text: String::new(), bounds: vec![0, 0], tags: vec![0] };
        Self { full: Vec::new(), open: Rc::new(open), slots: Rc::default() }
    }
}

impl Pool {
    /// One more than the greatest number.
    #[inline]
    pub fn bound(&self) -> usize {
        self.full.len() * BLOCK + self.open.tags.len()
    }

    /// The tag and text of a number. An unknown number has tag 0 and no text.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn get(&self, number: u32) -> (u32, &str) {
        let (block, at) = (number as usize / BLOCK, number as usize % BLOCK);
        if IS_FULL && let Some(block) = self.full.get(block) {
            let range = block.bounds.get(at) as usize..block.bounds.get(at + 1) as usize;
            return (block.tags.get(at), block.text.get(range).unwrap_or_default());
        }
        match self.open.bounds.get(at..at + 2) {
            Some(&[start, end]) if block == self.full.len() => {
                (self.open.tags[at], self.open.text.get(start as usize..end as usize).unwrap_or_default())
            }
            _ => (0, ""),
        }
    }

    /// Brings the text of some numbers into the cache. In a loop this short, the cache misses overlap.
    #[inline(never)]
    pub(crate) fn prefetch(&self, numbers: &[Option<TermId>]) {
        let mut all = 0;
        for number in numbers.iter().map(|&number| TermId::number_of(number) as usize) {
            if let Some(block) = self.full.get(number / BLOCK) {
                all |= block.text.as_bytes().get(block.bounds.get(number % BLOCK) as usize).copied().unwrap_or(0);
            }
        }
        std::hint::black_box(all);
    }

    /// The tag of a number.
    #[inline]
    pub fn tag(&self, number: u32) -> u32 {
        match self.full.get(number as usize / BLOCK) {
            Some(block) if IS_FULL => block.tags.get(number as usize % BLOCK),
            _ => self.open.tags.get(number as usize - self.full.len() * BLOCK).copied().unwrap_or(0),
        }
    }

    /// Whether a number stands for this tag and text.
    #[inline]
    pub fn holds(&self, number: u32, tag: u32, text: &str) -> bool {
        let (own_tag, own_text) = self.get(number);
        own_tag == tag && same_text(own_text, text) && (1..self.bound()).contains(&(number as usize))
    }

    /// The number of a pair that is there.
    #[inline]
    pub fn find(&self, tag: u32, text: &str) -> Option<u32> {
        let slots = self.slots.borrow();
        slots.find(slots.hash(tag, text), |number| self.holds(number, tag, text)).ok()
    }

    /// Like [`Self::find`] for each pair, and faster, since the cache misses of all of them overlap.
    pub(crate) fn find_all(&self, pairs: &[(u32, &str)]) -> Vec<Option<TermId>> {
        let slots = self.slots.borrow();
        let hashes: Vec<u64> = pairs.iter().map(|&(tag, text)| slots.hash(tag, text)).collect_vec();
        slots.prefetch(&hashes);
        let find = |(&(tag, text), hash)| slots.find(hash, |number| self.holds(number, tag, text)).ok();
        pairs.iter().zip(hashes).map(|pair| TermId::new(find(pair)?)).collect_vec()
    }

    /// The number of a pair, which is added if it is new.
    pub fn intern(&mut self, tag: u32, text: &str) -> Result<u32> {
        self.reserve(1)?;
        let slots = self.slots.borrow();
        let found = slots.find(slots.hash(tag, text), |number| self.holds(number, tag, text));
        drop(slots);
        found.or_else(|vacancy| {
            let number = self.append(tag, text)?;
            self.slots.borrow_mut().fill(&vacancy, number);
            Ok(number)
        })
    }

    /// Like [`Self::intern`] for each pair, and faster, since the cache misses of all of them overlap.
    pub fn intern_all(&mut self, pairs: &[(u32, &str)], numbers: &mut Vec<TermId>) -> Result<()> {
        self.reserve(pairs.len())?;
        numbers.try_reserve(pairs.len())?;
        let shared = Rc::clone(&self.slots);
        let mut slots = shared.borrow_mut();
        let hashes: Vec<u64> = pairs.iter().map(|&(tag, text)| slots.hash(tag, text)).collect_vec();
        slots.prefetch(&hashes);
        for (&(tag, text), hash) in pairs.iter().zip(hashes) {
            let number = match slots.find(hash, |number| self.holds(number, tag, text)) {
                Ok(number) => number,
                Err(vacancy) => self.append(tag, text).inspect(|&number| slots.fill(&vacancy, number))?,
            };
            numbers.push(TermId::from_stored(number));
        }
        Ok(())
    }

    /// Makes room in the hash table for `more` pairs.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        if self.slots.borrow().has_room(more) { Ok(()) } else { self.rehash(more) }
    }

    #[cold]
    fn rehash(&mut self, more: usize) -> Result<()> {
        // Each rehash reads all the text again, so a table that is still small grows fourfold.
        let growth = if self.bound() < SMALL_TABLE { self.bound() * 2 } else { self.bound() / 2 };
        let mut slots = Slots::with_room(self.bound() + more.max(growth))?;
        let mut hashes = Vec::new();
        chunked::for_each(1..self.bound(), &mut |numbers| {
            hashes.clear();
            hashes
                .extend(numbers.clone().map(|number| self.get(number as u32)).map(|(tag, text)| slots.hash(tag, text)));
            slots.prefetch(&hashes);
            for (&hash, number) in hashes.iter().zip(numbers) {
                if let Err(vacancy) = slots.find(hash, |_| false) {
                    slots.fill(&vacancy, number as u32);
                }
            }
        });
        self.slots = Rc::new(RefCell::new(slots));
        Ok(())
    }

    #[cfg_attr(feature = "full", inline(always))]
    fn append(&mut self, tag: u32, text: &str) -> Result<u32> {
        if self.open.tags.len() == BLOCK {
            require_full()?;
            self.close_block()?;
        }
        let number = self.bound() as u32;
        let open = Rc::make_mut(&mut self.open);
        let end =
            u32::try_from(open.text.len() + text.len()).map_err(|_| Error::limit("Too much text for one store"))?;
        open.text.try_reserve(text.len())?;
        push_text(&mut open.text, text);
        open.bounds.push(end);
        open.tags.push(tag);
        Ok(number)
    }

    #[cold]
    fn close_block(&mut self) -> Result<()> {
        if self.bound() + BLOCK >= TermId::FIRST_LOCAL as usize {
            return Err(Error::limit("Too many terms for one store"));
        }
        memory::ensure_headroom()?;
        self.full.try_reserve(1)?;
        let open = Rc::make_mut(&mut self.open);
        let (bounds, tags) = (Packed::from_values(&open.bounds)?, Packed::from_values(&open.tags)?);
        let mut next = String::new();
        next.try_reserve_exact(open.text.len().min(1 << 18) * 5 / 4)?;
        let mut text = std::mem::replace(&mut open.text, next);
        text.shrink_to_fit();
        self.full.push(Rc::new(FullBlock { text, bounds, tags }));
        open.bounds.truncate(1);
        open.tags.clear();
        Ok(())
    }

    /// Calls `visit` with each number, tag and text, and frees the text on the way.
    pub fn drain(mut self, mut visit: impl FnMut(u32, u32, &str) -> Result<()>) -> Result<()> {
        self.slots = Rc::default();
        let spent = Rc::new(FullBlock { text: String::new(), bounds: Packed::default(), tags: Packed::default() });
        for number in 1..self.bound() {
            if number % BLOCK == 0 {
                self.full[number / BLOCK - 1] = Rc::clone(&spent);
            }
            let (tag, text) = self.get(number as u32);
            visit(number as u32, tag, text)?;
        }
        Ok(())
    }

    /// All the text, in blocks that can be scanned without a stop at each string.
    pub fn blocks(&self) -> impl Iterator<Item = TextBlock<'_>> {
        let full = self.full.iter().map(|block| (block.text.as_str(), Bounds::Packed(&block.bounds)));
        let open = (self.open.text.as_str(), Bounds::Plain(&self.open.bounds));
        full.chain([open]).enumerate().map(|(at, (text, bounds))| TextBlock { text, bounds, first: at * BLOCK })
    }

    /// The memory held by the text and its bounds.
    pub fn text_bytes(&self) -> usize {
        let block = |block: &Rc<FullBlock>| {
            block.text.capacity() + block.bounds.bytes() + block.tags.bytes() + size_of::<FullBlock>()
        };
        let open = self.open.text.capacity() + (self.open.bounds.capacity() + self.open.tags.capacity()) * 4;
        self.full.iter().map(block).sum::<usize>() + open
    }

    /// The memory held by the hash table.
    pub fn table_bytes(&self) -> usize {
        self.slots.borrow().bytes()
    }
}

/// The strings of consecutive numbers, end to end.
#[derive(Debug, Clone, Copy)]
pub struct TextBlock<'a> {
    /// The text, with nothing between one string and the next.
    pub text: &'a str,
    bounds: Bounds<'a>,
    first: usize,
}

#[derive(Debug, Clone, Copy)]
enum Bounds<'a> {
    Packed(&'a Packed),
    Plain(&'a [u32]),
}

impl TextBlock<'_> {
    /// The id of the string that holds the byte at `offset`, and the bytes of that string.
    pub fn locate(&self, offset: usize) -> (TermId, Range<usize>) {
        let offset = offset.min(self.text.len().saturating_sub(1)) as u32;
        let (next, range) = match self.bounds {
            Bounds::Packed(bounds) => {
                let next = bounds.lower_bound(1..bounds.len() - 1, offset + 1);
                (next, bounds.get(next - 1)..bounds.get(next))
            }
            Bounds::Plain(bounds) => {
                let next = bounds.partition_point(|&bound| bound <= offset).min(bounds.len() - 1).max(1);
                (next, bounds[next - 1]..bounds.get(next).copied().unwrap_or(0))
            }
        };
        (TermId::from_stored((self.first + next - 1) as u32), range.start as usize..range.end as usize)
    }
}
