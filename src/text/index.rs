//! The indexes that find a dictionary's terms by their text. Each is built when first needed. As the dictionary grows,
//! its new terms get a segment of their own, and segments of like size are merged.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use super::buckets::Buckets;
use super::fold::{fold_into, for_each_word, is_separator, is_word_character, name_key, push_folded};
use super::paged::{Among, Naming};
use super::{TextMethod, TextTest, is_unspaced, paged, scan};
use crate::Result;
use crate::compact::memory;
use crate::compact::sorted_distinct;
use crate::features::require_full;
use crate::term::{Dictionary, TermId, TermKind};

/// Up to this many new terms are tested one by one.
const UNINDEXED: u32 = 64;

/// Only this many bytes of a text go into its key, so long texts cost no more than short ones.
const NAME_BYTES: usize = 20;

/// How many tests for words that [prefer a scan](TextTest::preferring_scan) get one, before their index is built.
const SCANS: u32 = 4;

#[derive(Debug, Clone, Copy)]
enum Kind {
    /// Literals and local names by their start, without separators.
    Name,
    /// Literals and local names by their first letters, in their order.
    Prefix,
    /// Literals by each word.
    Word,
}

/// The text indexes of one dictionary and of all its earlier states.
#[derive(Debug, Default)]
pub struct TextIndex {
    segments: [RefCell<Vec<Buckets>>; 3],
    scans: Cell<u32>,
}

impl TextIndex {
    /// The literals that pass a test, in ascending order. Some may be in no triple any more.
    pub fn literals(&self, terms: &Dictionary, test: &TextTest) -> Result<Vec<TermId>> {
        let value = test.value.as_str();
        let mut found = match (test.method, terms.pages()) {
            (TextMethod::Exact, Some(pages)) => {
                let mut named = paged::named(pages, &name_key(value), Among::All, Naming::Own)?;
                named.retain(|&id| terms.is_literal(id));
                named
            }
            (TextMethod::Word, Some(pages)) => {
                let found = paged::with_words(pages, value)?;
                // Those are the very literals, unless the language or the order of some characters counts too.
                if test.language.is_none() && !value.contains(is_unspaced) {
                    return Ok(found);
                }
                found
            }
            (TextMethod::Exact, None) => self.candidates(terms, Kind::Name, &[single(name_hash(value.bytes()))])?,
            (TextMethod::Prefix, _) => self.candidates(terms, Kind::Prefix, &[prefix_keys(value)])?,
            (TextMethod::Substring, _) => scan::candidates(terms, value)?,
            (TextMethod::Like, _) => match value.split('*').next().filter(|start| start.len() >= 3) {
                Some(start) => self.candidates(terms, Kind::Prefix, &[prefix_keys(start)])?,
                None => scan::candidates(terms, value.split('*').max_by_key(|piece| piece.len()).unwrap_or_default())?,
            },
            (TextMethod::Word, None) if test.prefers_scan && self.may_scan() => {
                let words = value.split(|character| !is_word_character(character));
                scan::candidates(terms, words.max_by_key(|word| word.len()).unwrap_or_default())?
            }
            (TextMethod::Word, None) => {
                let mut words = Vec::new();
                for_each_word(value, |word| words.push(single(hash(word.iter().copied()))));
                self.candidates(terms, Kind::Word, &words)?
            }
        };
        let mut scratch = String::new();
        found.retain(|&id| test.admits(terms.term(id), &mut scratch));
        Ok(sorted_distinct(found))
    }

    /// The literals and the IRIs whose text or local name has the same [`name_key`] as `name`.
    pub fn named(&self, terms: &Dictionary, name: &str) -> Result<Vec<TermId>> {
        let key = name_key(name);
        if let Some(pages) = terms.pages().filter(|_| !key.is_empty()) {
            return paged::named(pages, &key, Among::All, Naming::Own);
        }
        let mut found = self.candidates(terms, Kind::Name, &[single(name_hash(key.bytes()))])?;
        found.retain(|&id| !key.is_empty() && has_text(terms, id) && name_key(terms.entry(id).1) == key);
        Ok(sorted_distinct(found))
    }

    /// The literals and the IRIs whose text or local name starts so, in no order.
    pub fn starting(&self, terms: &Dictionary, start: &str) -> Result<Vec<TermId>> {
        let (start, mut folded) = (super::fold(start), String::new());
        let mut found = self.candidates(terms, Kind::Prefix, &[prefix_keys(&start)])?;
        found.retain(|&id| {
            fold_start(terms.entry(id).1, start.len(), &mut folded);
            folded.starts_with(&start) && has_text(terms, id)
        });
        Ok(found)
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.segments.iter().map(|segments| segments.borrow().iter().map(Buckets::bytes).sum::<usize>()).sum()
    }

    fn may_scan(&self) -> bool {
        self.segments[Kind::Word as usize].borrow().is_empty() && self.scans.replace(self.scans.get() + 1) < SCANS
    }

    /// Terms among which are all that have every required key. Each segment gives those of its rarest key.
    fn candidates(&self, terms: &Dictionary, kind: Kind, required: &[RangeInclusive<u32>]) -> Result<Vec<TermId>> {
        if let Some(pages) = terms.pages() {
            // Names and words have been looked up on pages by keys of their own.
            let starts = required.first().filter(|_| matches!(kind, Kind::Prefix));
            return starts.map_or(Ok(Vec::new()), |keys| paged::starting(pages, keys));
        }
        require_full()?;
        let (mut segments, bound) = (self.segments[kind as usize].borrow_mut(), terms.bound() as u32);
        let end = |segments: &[Buckets]| segments.last().map_or(1, |segment| segment.ids.end);
        if bound > end(&segments) + UNINDEXED {
            while segments.pop_if(|last| last.ids.len() <= 2 * (bound - last.ids.end) as usize).is_some() {}
            let (ids, mut scratch) = (end(&segments)..bound, String::new());
            segments.push(Buckets::build(ids, |id, keys| keys_of(terms, id, kind, &mut scratch, keys))?);
        }
        let mut found = Vec::new();
        for segment in segments.iter() {
            if let Some(fewest) =
                required.iter().map(|keys| segment.candidates(keys)).min_by_key(ExactSizeIterator::len)
            {
                found.try_reserve(fewest.len())?;
                found.extend(fewest.filter(|id| id.get() < bound));
            }
        }
        found.extend((end(&segments)..bound).map(TermId::from_stored));
        Ok(found)
    }
}

/// Blank nodes and triple terms have no text that a person would look for.
pub(super) fn has_text(terms: &Dictionary, id: TermId) -> bool {
    terms.kind(id) == TermKind::Iri || terms.is_literal(id)
}

fn keys_of(terms: &Dictionary, id: TermId, kind: Kind, folded: &mut String, keys: &mut Vec<u32>) -> Result<()> {
    let (qualifier, text) = terms.entry(id);
    let key = match (kind, terms.qualifier_kind(qualifier)) {
        _ if !has_text(terms, id) => return Ok(()),
        (Kind::Word, TermKind::Iri) => return Ok(()),
        (Kind::Word, _) => {
            fold_into(text, folded);
            keys.try_reserve(folded.len() / 2 + 1)?;
            for_each_word(folded, |word| keys.push(hash(word.iter().copied())));
            return Ok(());
        }
        (Kind::Name, _) => {
            fold_into(text, folded);
            name_hash(folded.bytes())
        }
        (Kind::Prefix, _) => start_key(text, folded),
    };
    memory::push(keys, key)
}

/// The key under which a text is found by its first letters. `scratch` spares an allocation.
pub(super) fn start_key(text: &str, scratch: &mut String) -> u32 {
    fold_start(text, 6, scratch);
    *prefix_keys(scratch).start()
}

/// Folds the start of a text, until at least `bytes` bytes are folded.
#[inline]
fn fold_start(text: &str, bytes: usize, folded: &mut String) {
    folded.clear();
    let mut characters = text.chars();
    while folded.len() < bytes
        && let Some(character) = characters.next()
    {
        push_folded(character, folded);
    }
}

/// A quick hash, multiplied at the end so that its leading bits, which choose the bucket, depend on all the bytes.
#[inline]
fn hash(bytes: impl Iterator<Item = u8>) -> u32 {
    bytes.fold(1u32, |hash, byte| hash.wrapping_mul(33) ^ u32::from(byte)).wrapping_mul(0x9e37_79b1)
}

fn name_hash(folded: impl Iterator<Item = u8>) -> u32 {
    hash(folded.filter(|&byte| !is_separator(byte)).take(NAME_BYTES))
}

/// The keys of all texts that start so: five bits of each of the first six bytes.
fn prefix_keys(folded: &str) -> RangeInclusive<u32> {
    let bytes = &folded.as_bytes()[..folded.len().min(6)];
    let key =
        bytes.iter().zip((2..=27).rev().step_by(5)).fold(0, |key, (byte, shift)| key | u32::from(byte & 31) << shift);
    key..=key | u32::MAX >> (5 * bytes.len())
}

fn single(key: u32) -> RangeInclusive<u32> {
    key..=key
}
