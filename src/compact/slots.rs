//! The hash table that finds a string's number, at four bytes a slot.

use std::hash::Hasher;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::SharedSeed;
use foldhash::fast::FoldHasher;

use super::memory;
use crate::Result;

static SEED: AtomicU64 = AtomicU64::new(0x9e37_79b9_7f4a_7c15);

/// Seeds the dictionaries made from now on, so that a document cannot be built to collide in them.
pub fn seed_hashes(seed: u64) {
    SEED.store(seed, Ordering::Relaxed);
}

/// Open addressing with linear probing. A slot holds a number in its low bits and as much of the
/// hash as fits above it, which spares nearly all comparisons of text. 0 is an empty slot.
#[derive(Debug)]
pub(super) struct Slots {
    slots: Vec<u32>,
    used: usize,
    seed: u64,
}

/// The empty slot in which a new number would be stored.
pub(super) struct Vacancy {
    index: usize,
    check: u32,
}

impl Default for Slots {
    fn default() -> Self {
        Self { slots: vec![0; 16], used: 0, seed: SEED.load(Ordering::Relaxed) }
    }
}

impl Slots {
    /// A table with room for `entries`.
    pub fn with_room(entries: usize) -> Result<Self> {
        let len = (entries + entries / 4 + 8).checked_next_power_of_two().unwrap_or(usize::MAX);
        Ok(Self { slots: memory::filled(0, len)?, ..Self::default() })
    }

    /// Whether `more` entries would leave a fifth of the slots empty.
    #[inline]
    pub fn has_room(&self, more: usize) -> bool {
        self.used + more + 1 < self.slots.len() - self.slots.len() / 5
    }

    #[cfg_attr(feature = "full", inline(always))]
    pub fn hash(&self, tag: u32, text: &str) -> u64 {
        let seed = self.seed ^ u64::from(tag).wrapping_mul(0x2545_f491_4f6c_dd1d);
        let mut hasher = FoldHasher::with_seed(seed, SharedSeed::global_fixed());
        hasher.write(text.as_bytes());
        // Mixes the bits again, since the fast hash of similar short strings would cluster under linear probing.
        let hash = hasher.finish();
        (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    }

    /// Reads the first slot of each hash. No read waits for another, so their cache misses overlap.
    #[inline(never)]
    pub fn prefetch(&self, hashes: &[u64]) {
        let mask = self.slots.len() - 1;
        std::hint::black_box(hashes.iter().fold(0, |all, &hash| all | self.slots[hash as usize & mask]));
    }

    /// The number with this hash that `is_it` accepts, or else the place for a new one.
    #[inline]
    pub fn find(&self, hash: u64, mut is_it: impl FnMut(u32) -> bool) -> Result<u32, Vacancy> {
        let mask = self.slots.len() - 1;
        let check = (hash >> 32) as u32 & !(mask as u32);
        let mut index = hash as usize & mask;
        loop {
            let slot = self.slots[index];
            if slot == 0 {
                return Err(Vacancy { index, check });
            }
            if (slot ^ check) as usize <= mask && is_it(slot ^ check) {
                return Ok(slot ^ check);
            }
            index = (index + 1) & mask;
        }
    }

    /// Enters a number, which must be above 0 and at most one more than the entries so far.
    #[inline]
    pub fn fill(&mut self, vacancy: &Vacancy, number: u32) {
        self.slots[vacancy.index] = vacancy.check | number;
        self.used += 1;
    }

    pub fn bytes(&self) -> usize {
        self.slots.capacity() * 4
    }
}
