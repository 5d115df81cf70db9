//! Columns of numbers that take only as many bits each as the greatest needs.

use std::ops::Range;

use super::{chunked, memory};
use crate::Result;

/// Every access moves a whole 64-bit word, so this many bytes follow the last value.
const PADDING: usize = 8;

/// A column of bit-packed numbers. One that holds only zeros takes no room.
#[derive(Debug, Clone, Default)]
pub struct Packed {
    bytes: Vec<u8>,
    len: usize,
    width: u32,
    /// The greatest value that fits.
    mask: u32,
}

impl Packed {
    /// A column of `len` zeros that can be [set](Self::set) to anything up to `greatest`.
    pub fn zeroed(len: usize, greatest: u32) -> Result<Self> {
        let width = u32::BITS - greatest.leading_zeros();
        let bytes = memory::filled(0, size(len, width))?;
        Ok(Self { bytes, len, width, mask: ((1u64 << width) - 1) as u32 })
    }

    /// A column of these values.
    pub fn from_values(values: &[u32]) -> Result<Self> {
        let mut all = 0;
        chunked::for_each(0..values.len(), &mut |part| all |= values[part].iter().fold(0, |all, value| all | value));
        let mut column = Self::zeroed(values.len(), all)?;
        let (width, mut words) = (column.width, column.bytes.chunks_exact_mut(4));
        // Values gather in a register and leave it four bytes at a time.
        let mut gathered = (0u64, 0);
        chunked::for_each(0..if width == 0 { 0 } else { values.len() }, &mut |part| {
            let (mut pending, mut bits) = gathered;
            for &value in &values[part] {
                pending |= u64::from(value) << bits;
                bits += width;
                if bits >= 32
                    && let Some(word) = words.next()
                {
                    word.copy_from_slice(&(pending as u32).to_le_bytes());
                    pending >>= 32;
                    bits -= 32;
                }
            }
            gathered = (pending, bits);
        });
        if let Some(word) = words.next() {
            word.copy_from_slice(&(gathered.0 as u32).to_le_bytes());
        }
        Ok(column)
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value at `index`, which must be below the length.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn get(&self, index: usize) -> u32 {
        let (byte, shift) = self.place(index);
        match self.bytes.get(byte..).and_then(<[u8]>::first_chunk) {
            Some(word) => (u64::from_le_bytes(*word) >> shift) as u32 & self.mask,
            None => 0,
        }
    }

    /// Replaces the value at `index` with one that fits the column.
    #[cfg_attr(feature = "full", inline(always))]
    pub fn set(&mut self, index: usize, value: u32) {
        debug_assert!(index < self.len && value <= self.mask);
        let (byte, shift) = self.place(index);
        if let Some(word) = self.bytes.get_mut(byte..).and_then(<[u8]>::first_chunk_mut) {
            let others = u64::from_le_bytes(*word) & !(u64::from(self.mask) << shift);
            *word = (others | u64::from(value) << shift).to_le_bytes();
        }
    }

    /// The values of a range, at the start of `buffer`, which must have room for them.
    #[inline(never)]
    pub fn read<'a>(&self, range: Range<usize>, buffer: &'a mut [u32]) -> &'a [u32] {
        let (values, mut bit) = (&mut buffer[..range.len()], range.start as u64 * u64::from(self.width));
        let (bytes, width, mask) = (&self.bytes[..], u64::from(self.width), self.mask);
        let Some(last) = bytes.len().checked_sub(PADDING) else {
            values.fill(0);
            return values;
        };
        for value in &mut *values {
            let word = bytes[((bit / 8) as usize).min(last)..].first_chunk().copied().unwrap_or_default();
            *value = (u64::from_le_bytes(word) >> (bit % 8)) as u32 & mask;
            bit += width;
        }
        values
    }

    /// Writes values at the given indexes, which must still hold 0. The values must fit the column. It reads and writes
    /// aligned words, so that store forwarding works and writes to neighbouring indexes do not stall.
    #[inline(never)]
    pub fn scatter(&mut self, places: &[u32], values: &[u32]) {
        let (words, width) = (self.bytes.as_chunks_mut::<4>().0, u64::from(self.width));
        for (&place, &value) in places.iter().zip(values) {
            debug_assert!((place as usize) < self.len && value <= self.mask);
            let bit = u64::from(place) * width;
            let shifted = u64::from(value) << (bit % 32);
            if let Some([low, high, ..]) = words.get_mut((bit / 32) as usize..) {
                *low = (u32::from_le_bytes(*low) | shifted as u32).to_le_bytes();
                *high = (u32::from_le_bytes(*high) | (shifted >> 32) as u32).to_le_bytes();
            }
        }
    }

    /// Keeps the first `len` values and gives back the room of the rest.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.bytes.truncate(size(self.len, self.width));
        self.bytes.shrink_to_fit();
    }

    /// The first index in an ascending `range` whose value is at least `value`, or the range's end.
    #[inline]
    pub fn lower_bound(&self, range: Range<usize>, value: u32) -> usize {
        let (mut low, mut high) = (range.start, range.end);
        while low < high {
            let middle = low + (high - low) / 2;
            if self.get(middle) < value {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The part of an ascending `range` whose values equal `value`.
    #[inline]
    pub fn equal_range(&self, range: Range<usize>, value: u32) -> Range<usize> {
        if range.len() <= 8 {
            // Counting has no branch that the processor could mispredict.
            let (mut start, mut end) = (range.start, range.start);
            for own in range.map(|index| self.get(index)) {
                (start, end) = (start + usize::from(own < value), end + usize::from(own <= value));
            }
            return start..end;
        }
        let start = self.lower_bound(range.clone(), value);
        // Most runs are short, so look at the next few values before searching.
        let near = range.end.min(start + 4);
        let end = (start..near).find(|&index| self.get(index) != value);
        start..end.unwrap_or_else(|| self.lower_bound(near..range.end, value.saturating_add(1)))
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.bytes.capacity()
    }

    #[cfg_attr(feature = "full", inline(always))]
    fn place(&self, index: usize) -> (usize, u32) {
        let bit = index as u64 * u64::from(self.width);
        ((bit / 8) as usize, (bit % 8) as u32)
    }
}

fn size(len: usize, width: u32) -> usize {
    if width == 0 {
        return 0;
    }
    usize::try_from((len as u64 * u64::from(width)).div_ceil(8) + PADDING as u64).unwrap_or(usize::MAX)
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_column_holds_what_a_vector_holds(values in prop::collection::vec(any::<u32>(), 0..80), shift in 0..32u32) {
            let values: Vec<u32> = values.iter().map(|value| value >> shift).collect();
            let mut scattered = Packed::zeroed(values.len(), u32::MAX >> shift).unwrap();
            (0..values.len()).rev().for_each(|index| scattered.set(index, values[index]));
            for column in [scattered, Packed::from_values(&values).unwrap()] {
                prop_assert_eq!((0..column.len()).map(|index| column.get(index)).collect::<Vec<_>>(), values.clone());
            }
        }
    }
}
