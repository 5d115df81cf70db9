//! Checking, resolving and repairing IRIs.

use std::fmt::Write;

use oxiri::{Iri, IriRef};

use super::byte_set::ByteSet;

/// An absolute IRI that others are resolved against.
pub type Base = Iri<String>;

/// What may stand in any part of an IRI after the scheme. Most local names have nothing else.
const PLAIN: ByteSet = ByteSet::alphanumeric_and(b"-._~!$&'()*+,;=");

/// How many bytes at the end of a text may stand anywhere in an IRI.
#[inline(always)]
pub(super) fn plain_end(text: &str) -> usize {
    PLAIN.run_at_end(text.as_bytes())
}

/// Whether it is an absolute IRI.
pub fn is_valid(iri: &str) -> bool {
    is_common(iri) || Iri::parse(iri).is_ok()
}

/// Whether it is a valid IRI of the shape that nearly all have: HTTP or HTTPS, with a host's name and no port. This is
/// many times faster than parsing it. After `false` the IRI may still be valid.
#[inline]
pub(super) fn is_common(iri: &str) -> bool {
    const HOST: ByteSet = ByteSet::alphanumeric_and(b"-.");
    const AFTER_HOST: ByteSet = ByteSet::alphanumeric_and(b"-._~!$&'()*+,;=:@/?");
    let ([b'h', b't', b't', b'p', b':', b'/', b'/', rest @ ..]
    | [b'h', b't', b't', b'p', b's', b':', b'/', b'/', rest @ ..]) = iri.as_bytes()
    else {
        return false;
    };
    let (mut rest, mut in_fragment) = (&rest[HOST.run(rest)..], false);
    if !matches!(rest, [] | [b'/' | b'?' | b'#', ..]) {
        return false;
    }
    loop {
        rest = match &rest[AFTER_HOST.run(rest)..] {
            [] => return true,
            [b'%', high, low, after @ ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => after,
            [b'#', after @ ..] if !std::mem::replace(&mut in_fragment, true) => after,
            // The characters from U+00C0 to U+CFFF, which have two or three bytes.
            [0xc3..=0xdf, _, after @ ..] | [0xe0..=0xec, _, _, after @ ..] => after,
            _ => return false,
        };
    }
}

/// Whether it starts with a scheme.
pub(crate) fn has_scheme(reference: &str) -> bool {
    let end = reference.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
    reference.starts_with(|first: char| first.is_ascii_alphabetic())
        && end.is_some_and(|end| reference.as_bytes()[end] == b':')
}

/// Whether this namespace followed by any local name of [`PLAIN`] characters is a valid IRI.
pub(super) fn is_open_namespace(namespace: &str) -> bool {
    is_common(namespace) || Iri::parse([namespace, "x"].concat()).is_ok() && Iri::parse(namespace).is_ok()
}

/// A reference with its outer blanks removed, and with what may not stand in an IRI percent-encoded.
pub(super) fn repair(reference: &str) -> String {
    let reference = reference.trim();
    let encoded = encode(reference, 0);
    if IriRef::parse(encoded.as_str()).is_ok() {
        return encoded;
    }
    // What is left is a colon or an at sign that makes nonsense of the scheme, host or port.
    let start = if has_scheme(reference) { reference.find(':').map_or(0, |colon| colon + 1) } else { 0 };
    let slashes = if reference[start..].starts_with("//") { 2 } else { 0 };
    let end = reference[start + slashes..].find(['/', '?', '#']).map_or(reference.len(), |end| start + slashes + end);
    [&reference[..start], &encode(&reference[start..], end - start)].concat()
}

/// A reference and its repair, each shortened for a message so that the first and last changed characters remain.
pub(super) fn excerpts_of_change(original: &str, repaired: &str) -> (String, String) {
    fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(left, right)| left == right).map(|(shared, _)| shared.len_utf8()).sum()
    }
    let start = shared_bytes(original.chars().zip(repaired.chars()));
    let tail = shared_bytes(original[start..].chars().rev().zip(repaired[start..].chars().rev()));
    let excerpt = |text: &str| {
        let end = text.len() - tail;
        [&text[..start], &text[start..end], &text[end..]].map(shorten).concat()
    };
    (excerpt(original), excerpt(repaired))
}

/// A text for a message, with the middle left out if it is long.
pub(super) fn shorten(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 30;
    let head_end = text.char_indices().nth(KEPT_AT_EACH_END).map(|(at, _)| at);
    let tail_start = text.char_indices().nth_back(KEPT_AT_EACH_END - 1).map(|(at, _)| at);
    let shown = match head_end.zip(tail_start) {
        Some((end, start)) if end + KEPT_AT_EACH_END < start => [&text[..end], "…", &text[start..]].concat(),
        _ => text.to_owned(),
    };
    shown.replace(char::is_control, " ")
}

/// Percent-encodes what may not stand in an IRI, and within the first `authority_end` bytes also ":" and "@".
fn encode(text: &str, authority_end: usize) -> String {
    let (mut encoded, mut in_fragment) = (String::new(), false);
    for (at, character) in text.char_indices() {
        let hex = |offset| text.as_bytes().get(at + offset).is_some_and(u8::is_ascii_hexdigit);
        let is_allowed = match character {
            '%' => hex(1) && hex(2),
            '#' => !std::mem::replace(&mut in_fragment, true),
            ':' | '@' => at >= authority_end,
            '/' | '?' => true,
            _ if character.is_ascii() => PLAIN.contains(character as u8),
            _ => IriRef::parse(&*character.encode_utf8(&mut [0; 4])).is_ok(),
        };
        if is_allowed {
            encoded.push(character);
        } else {
            // Writing to a string cannot fail.
            character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(encoded, "%{byte:02X}"));
        }
    }
    encoded
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn a_common_iri_is_one_that_the_parser_accepts(
            iri in "https?://[a.1:@-]{0,3}([/?#%aF:@é中]|[/a]{9}|[ -~]|[\u{80}-\u{e0}]|\\PC){0,6}",
        ) {
            prop_assert!(!super::is_common(&iri) || oxiri::Iri::parse(iri.as_str()).is_ok());
        }
    }
}
