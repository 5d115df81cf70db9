//! Term ids grouped by the leading bits of a 32-bit key.

use std::ops::{Range, RangeInclusive};

use crate::Result;
use crate::compact::{Packed, chunked, memory};
use crate::term::TermId;

/// The ids of one range, in about a quarter as many buckets as there are ids. Several keys share a bucket, so a lookup
/// gives candidates, which the caller must test.
#[derive(Debug)]
pub struct Buckets {
    pub ids: Range<u32>,
    shift: u32,
    offsets: Packed,
    /// Counted from the start of the range.
    members: Packed,
}

impl Buckets {
    /// `keys_of` appends the keys of a term.
    pub fn build(ids: Range<u32>, mut keys_of: impl FnMut(TermId, &mut Vec<u32>) -> Result<()>) -> Result<Self> {
        let shift = 32 - (ids.len() / 4).max(2).ilog2();
        let mut next = memory::filled(0u32, (1 << (32 - shift)) + 1)?;
        let (mut keys, mut ends) = (Vec::new(), memory::with_capacity(ids.len())?);
        chunked::try_for_each(ids.start as usize..ids.end as usize, &mut |part| {
            let known = keys.len();
            for id in part {
                keys_of(TermId::from_stored(id as u32), &mut keys)?;
                ends.push(keys.len() as u32);
            }
            keys[known..].iter().for_each(|key| next[(key >> shift) as usize + 1] += 1);
            Ok(())
        })?;
        (1..next.len()).for_each(|bucket| next[bucket] += next[bucket - 1]);
        let offsets = Packed::from_values(&next)?;
        let mut members = Packed::zeroed(keys.len(), ids.len() as u32)?;
        let mut start = 0;
        chunked::for_each(0..ends.len(), &mut |part| {
            for (member, &end) in (part.start as u32..).zip(&ends[part]) {
                for key in &keys[std::mem::replace(&mut start, end as usize)..end as usize] {
                    let place = &mut next[(key >> shift) as usize];
                    members.set(*place as usize, member);
                    *place += 1;
                }
            }
        });
        Ok(Self { ids, shift, offsets, members })
    }

    pub fn candidates(&self, keys: &RangeInclusive<u32>) -> impl ExactSizeIterator<Item = TermId> + '_ {
        let (first, last) = ((keys.start() >> self.shift) as usize, (keys.end() >> self.shift) as usize);
        let places = self.offsets.get(first)..self.offsets.get(last + 1);
        places.map(|place| TermId::from_stored(self.ids.start + self.members.get(place as usize)))
    }

    pub fn bytes(&self) -> usize {
        self.offsets.bytes() + self.members.bytes()
    }
}
