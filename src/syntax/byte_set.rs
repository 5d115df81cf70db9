//! Scanning the short runs that documents are made of, sixteen bytes at a time.

/// A set of ASCII bytes, as a table that SIMD can look up. A byte's low four bits choose a row, and its high four
/// bits a bit of that row.
#[derive(Debug, Clone, Copy)]
pub struct ByteSet {
    rows: [u8; 16],
}

impl ByteSet {
    pub const fn of(bytes: &[u8]) -> Self {
        Self { rows: [0; 16] }.and(bytes)
    }

    /// The letters and digits, and some more bytes.
    pub const fn alphanumeric_and(bytes: &[u8]) -> Self {
        Self::of(bytes).and_range(b'0', b'9').and_range(b'A', b'Z').and_range(b'a', b'z')
    }

    const fn and(self, bytes: &[u8]) -> Self {
        match bytes {
            [first, rest @ ..] => self.and_range(*first, *first).and(rest),
            [] => self,
        }
    }

    pub const fn and_range(mut self, mut first: u8, last: u8) -> Self {
        while first <= last {
            self.rows[first as usize % 16] |= 1 << (first / 16);
            first += 1;
        }
        self
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        u32::from(self.rows[usize::from(byte % 16)]) >> (byte / 16) & 1 == 1
    }

    /// How many bytes at the start are members.
    #[inline(always)]
    pub fn run(&self, bytes: &[u8]) -> usize {
        self.scan(bytes, true)
    }

    /// How many bytes at the start are not members.
    #[inline(always)]
    pub fn gap(&self, bytes: &[u8]) -> usize {
        self.scan(bytes, false)
    }

    /// How many bytes at the end are members.
    #[inline(always)]
    pub fn run_at_end(&self, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        while let Some((before, chunk)) = rest.split_last_chunk() {
            let run = self.members(chunk).leading_ones() as usize;
            if run < 16 {
                return bytes.len() - rest.len() + run;
            }
            rest = before;
        }
        bytes.len() - rest.iter().rposition(|&byte| !self.contains(byte)).map_or(0, |at| at + 1)
    }

    #[inline(always)]
    fn scan(&self, bytes: &[u8], members: bool) -> usize {
        let mut rest = bytes;
        while let Some((chunk, after)) = rest.split_first_chunk() {
            let stops = if members { !self.members(chunk) } else { self.members(chunk) };
            if stops != 0 {
                return bytes.len() - rest.len() + stops.trailing_zeros() as usize;
            }
            rest = after;
        }
        // The last chunk overlaps bytes that are known not to stop the scan.
        let Some(last) = bytes.last_chunk() else { return self.scan_few(bytes, members) };
        let stops = if members { !self.members(last) } else { self.members(last) };
        bytes.len() - last.len() + stops.trailing_zeros() as usize
    }

    #[inline(never)]
    fn scan_few(&self, bytes: &[u8], members: bool) -> usize {
        bytes.iter().position(|&byte| self.contains(byte) != members).unwrap_or(bytes.len())
    }

    /// A mask of the bytes that are members. The lowest bit is for the first byte.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    #[inline(always)]
    fn members(&self, chunk: &[u8; 16]) -> u16 {
        use std::arch::wasm32::{u8x16_bitmask, u8x16_ne, u8x16_shr, u8x16_splat, u8x16_swizzle, u64x2, v128_and};
        let vector = |bytes: &[u8; 16]| {
            let halves = bytes.as_chunks().0;
            u64x2(u64::from_le_bytes(halves[0]), u64::from_le_bytes(halves[1]))
        };
        let bytes = vector(chunk);
        let rows = u8x16_swizzle(vector(&self.rows), v128_and(bytes, u8x16_splat(15)));
        let bits = u8x16_swizzle(u64x2(0x8040_2010_0804_0201, 0), u8x16_shr(bytes, 4));
        u8x16_bitmask(u8x16_ne(v128_and(rows, bits), u8x16_splat(0)))
    }

    /// A mask of the bytes that are members. The lowest bit is for the first byte.
    #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
    fn members(&self, chunk: &[u8; 16]) -> u16 {
        chunk.iter().rev().fold(0, |members, &byte| members << 1 | u16::from(self.contains(byte)))
    }
}

#[cfg(test)]
mod tests {
    use super::ByteSet;

    #[test]
    fn scans_stop_at_any_byte_in_any_place() {
        let set = ByteSet::alphanumeric_and(b"_");
        for (byte, place) in (0..=255u8).flat_map(|byte| (0..40).map(move |place| (byte, place))) {
            let is_member = byte.is_ascii_alphanumeric() || byte == b'_';
            let (mut members, mut others) = ([b'a'; 40], [b' '; 40]);
            (members[place], others[place]) = (byte, byte);
            assert_eq!(set.run(&members), if is_member { 40 } else { place });
            assert_eq!(set.run_at_end(&members), if is_member { 40 } else { 39 - place });
            assert_eq!(set.gap(&others), if is_member { place } else { 40 });
        }
    }
}
