//! Checking, resolving and repairing IRIs.

use std::fmt::Write;

use oxiri::{Iri, IriRef};

/// An absolute IRI that others are resolved against.
pub type Base = Iri<String>;

/// Marks the ASCII letters and digits, and some more bytes.
pub(super) const fn table(extra: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    let mut index = 0;
    while index < extra.len() {
        table[extra[index] as usize] = true;
        index += 1;
    }
    table
}

const PLAIN: [bool; 256] = table(b"-._~!$&'()*+,;=");

/// Whether the text may stand in any part of an IRI after the scheme. Most local names are so.
#[inline]
pub(super) fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & PLAIN[usize::from(byte)])
}

/// Whether it is an absolute IRI.
pub fn is_valid(iri: &str) -> bool {
    Iri::parse(iri).is_ok()
}

/// Whether it starts with a scheme.
pub(super) fn has_scheme(reference: &str) -> bool {
    let end = reference.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
    reference.starts_with(|first: char| first.is_ascii_alphabetic())
        && end.is_some_and(|end| reference.as_bytes()[end] == b':')
}

/// Whether any plain local name makes a valid IRI after this namespace.
pub(super) fn is_open_namespace(namespace: &str) -> bool {
    Iri::parse([namespace, "x"].concat()).is_ok() && Iri::parse(namespace).is_ok()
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

/// Colons and at signs are encoded too in the first `guarded` bytes.
fn encode(text: &str, guarded: usize) -> String {
    let (mut encoded, mut in_fragment) = (String::new(), false);
    for (at, character) in text.char_indices() {
        let hex = |offset| text.as_bytes().get(at + offset).is_some_and(u8::is_ascii_hexdigit);
        let fits = match character {
            '%' => hex(1) && hex(2),
            '#' => !std::mem::replace(&mut in_fragment, true),
            ':' | '@' => at >= guarded,
            '/' | '?' => true,
            _ if character.is_ascii() => PLAIN[character as usize],
            _ => IriRef::parse(&*character.encode_utf8(&mut [0; 4])).is_ok(),
        };
        if fits {
            encoded.push(character);
        } else {
            // Writing to a string cannot fail.
            character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(encoded, "%{byte:02X}"));
        }
    }
    encoded
}
