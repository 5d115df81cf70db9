//! Comparing and copying the short strings that terms are made of. For these, wasm's own routines cost more than the
//! work: comparing goes byte by byte, and copying calls out to the JavaScript engine.

/// Compares a word at a time.
#[inline]
pub fn same_text(left: &str, right: &str) -> bool {
    let (left, right) = (left.as_bytes(), right.as_bytes());
    if left.len() != right.len() {
        return false;
    }
    match (left.last_chunk::<8>(), right.last_chunk::<8>()) {
        (Some(left_end), Some(right_end)) => {
            let word = |bytes: &[u8; 8]| u64::from_ne_bytes(*bytes);
            let mut words = left.as_chunks().0.iter().zip(right.as_chunks().0);
            word(left_end) == word(right_end) && words.all(|(left, right)| word(left) == word(right))
        }
        _ if left.len() >= 4 => {
            left.first_chunk::<4>() == right.first_chunk() && left.last_chunk::<4>() == right.last_chunk()
        }
        _ => left.iter().zip(right).all(|(left, right)| left == right),
    }
}

/// Appends, as `push_str` does.
#[cfg_attr(feature = "full", inline(always))]
#[expect(unsafe_code, reason = "takes a tenth off the time to load a document")]
pub fn push_text(target: &mut String, text: &str) {
    use std::ptr::copy_nonoverlapping as copy;
    let len = text.len();
    if len > 64 || target.capacity() - target.len() < len {
        return target.push_str(text);
    }
    // SAFETY: There is room for `len` more bytes, each copy stays within `len`, and together they
    // cover it. So the string grows by exactly `text`, which is UTF-8.
    unsafe {
        let bytes = target.as_mut_vec();
        let (from, to) = (text.as_ptr(), bytes.as_mut_ptr().add(bytes.len()));
        let both_ends = |size: usize| {
            copy(from, to, size);
            copy(from.add(len - size), to.add(len - size), size);
        };
        match len {
            32.. => both_ends(32),
            16.. => both_ends(16),
            8.. => both_ends(8),
            4.. => both_ends(4),
            2.. => both_ends(2),
            1 => both_ends(1),
            0 => {}
        }
        bytes.set_len(bytes.len() + len);
    }
}
