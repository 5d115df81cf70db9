//! A sorted set whose clones share all that they have not changed.

use crate::compact::CollectVec;
use std::rc::Rc;

/// A chunk is split when it is longer than both this and four times the square root of the set's size. A write copies
/// one chunk and the list of chunks, and that bound keeps their costs alike.
const CHUNK: usize = 128;

/// Sorted keys in short, non-empty chunks. A write copies only the list of chunks and one chunk,
/// and only if a clone still holds them.
#[derive(Debug, Clone)]
pub(super) struct ChunkedSet<K> {
    chunks: Rc<Vec<Rc<Vec<K>>>>,
    len: usize,
}

/// The place of a key, or the end. It is valid until the set changes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    chunk: u32,
    index: u32,
}

impl<K> Default for ChunkedSet<K> {
    fn default() -> Self {
        Self { chunks: Rc::default(), len: 0 }
    }
}

impl<K: Copy + Ord> ChunkedSet<K> {
    pub fn from_sorted(keys: &[K]) -> Self {
        Self { chunks: Rc::new(keys.chunks(CHUNK).map(|chunk| Rc::new(chunk.to_vec())).collect_vec()), len: keys.len() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The place of the first key that is not `before`, which must hold for the keys up to some point and for none after it.
    pub fn seek(&self, before: impl Fn(&K) -> bool) -> Position {
        let chunk = self.chunks.partition_point(|chunk| chunk.last().is_some_and(&before));
        let index = self.chunks.get(chunk).map_or(0, |keys| keys.partition_point(&before));
        Position { chunk: chunk as u32, index: index as u32 }
    }

    /// The key at a place. The place is advanced to the next key.
    #[inline]
    pub fn step(&self, position: &mut Position) -> Option<K> {
        let chunk = self.chunks.get(position.chunk as usize)?;
        let key = *chunk.get(position.index as usize)?;
        position.index += 1;
        if position.index as usize == chunk.len() {
            *position = Position { chunk: position.chunk + 1, index: 0 };
        }
        Some(key)
    }

    pub fn iter_from(&self, mut position: Position) -> impl Iterator<Item = K> + '_ {
        std::iter::from_fn(move || self.step(&mut position))
    }

    pub fn iter(&self) -> impl Iterator<Item = K> + '_ {
        self.iter_from(Position::default())
    }

    /// The first key that is not `before`.
    pub fn first(&self, before: impl Fn(&K) -> bool) -> Option<K> {
        self.step(&mut self.seek(before))
    }

    /// The number of keys from `start` up to `end`.
    pub fn distance(&self, start: Position, end: Position) -> usize {
        let between = self.chunks.iter().take(end.chunk as usize).skip(start.chunk as usize);
        between.map(|chunk| chunk.len()).sum::<usize>() + end.index as usize - start.index as usize
    }

    #[inline]
    pub fn contains(&self, key: K) -> bool {
        !self.is_empty() && self.first(|other| *other < key) == Some(key)
    }

    pub fn insert(&mut self, key: K) {
        let position = self.seek(|other| *other < key);
        if self.step(&mut { position }) == Some(key) {
            return;
        }
        self.len += 1;
        let chunks = Rc::make_mut(&mut self.chunks);
        let Some(last) = chunks.len().checked_sub(1) else {
            return chunks.push(Rc::new(vec![key]));
        };
        let at = last.min(position.chunk as usize);
        let index = if at == position.chunk as usize { position.index as usize } else { chunks[at].len() };
        match Rc::get_mut(&mut chunks[at]) {
            Some(chunk) => chunk.insert(index, key),
            // The chunk is shared. Copying it around the new key takes one copy, where a clone and an insert take two.
            None => chunks[at] = Rc::new([&chunks[at][..index], &[key], &chunks[at][index..]].concat()),
        }
        let chunk = Rc::make_mut(&mut chunks[at]);
        if chunk.len() > CHUNK && chunk.len() > 4 * self.len.isqrt() {
            let upper = chunk.split_off(chunk.len() / 2);
            chunk.shrink_to_fit();
            chunks.insert(at + 1, Rc::new(upper));
        }
    }

    pub fn remove(&mut self, key: K) {
        let position = self.seek(|other| *other < key);
        if self.step(&mut { position }) != Some(key) {
            return;
        }
        self.len -= 1;
        let chunks = Rc::make_mut(&mut self.chunks);
        let chunk = Rc::make_mut(&mut chunks[position.chunk as usize]);
        chunk.remove(position.index as usize);
        if chunk.is_empty() {
            chunks.remove(position.chunk as usize);
        }
    }

    pub fn bytes(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.capacity() * size_of::<K>() + 32).sum()
    }
}

/// A set of pairs serves as a map from a number to a count or stamp, in which 0 means absent.
impl ChunkedSet<(u32, u64)> {
    pub fn value(&self, key: u32) -> u64 {
        self.first(|entry| entry.0 < key).filter(|entry| entry.0 == key).map_or(0, |entry| entry.1)
    }

    pub fn update(&mut self, key: u32, change: impl FnOnce(u64) -> u64) {
        let old = self.value(key);
        self.remove((key, old));
        let new = change(old);
        if new != 0 {
            self.insert((key, new));
        }
    }
}
