//! Putting text safely inside quotes and markup.

use std::fmt::Write;

use crate::syntax::names::is_xml_character;

/// Appends text, with each byte for which `replace` has an answer replaced by that.
#[inline]
fn replacing(text: &str, out: &mut String, replace: impl Fn(u8) -> Option<&'static str>) {
    let mut start = 0;
    for (at, byte) in text.bytes().enumerate() {
        if let Some(replacement) = replace(byte) {
            out.extend([&text[start..at], replacement]);
            if replacement == "\\u" {
                // Writing to a string cannot fail.
                let _ = write!(out, "{byte:04X}");
            }
            start = at + 1;
        }
    }
    out.push_str(&text[start..]);
}

/// Appends a string in double quotes, as both JSON and the Turtle family read it.
pub fn quoted(text: &str, out: &mut String) {
    out.push('"');
    let start = out.len();
    replacing(text, out, |byte| match byte {
        b'"' => Some("\\\""),
        b'\\' => Some("\\\\"),
        b'\n' => Some("\\n"),
        b'\r' => Some("\\r"),
        b'\t' => Some("\\t"),
        0x08 => Some("\\b"),
        0x0c => Some("\\f"),
        ..0x20 | 0x7f => Some("\\u"),
        _ => None,
    });
    // Canonical N-Triples also escapes U+FFFE and U+FFFF, which both start with this byte.
    if text.as_bytes().contains(&0xef) {
        let written = out.split_off(start);
        out.push_str(&written.replace('\u{fffe}', "\\uFFFE").replace('\u{ffff}', "\\uFFFF"));
    }
    out.push('"');
}

/// Appends the content of an XML element, as canonical XML has it.
pub fn xml_text(text: &str, out: &mut String) {
    replacing(text, out, |byte| match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        b'\r' => Some("&#xD;"),
        _ => None,
    });
}

/// Appends a space and an XML attribute.
pub(crate) fn attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    xml_attribute(value, out);
    out.push('"');
}

/// Appends the value of an XML attribute in double quotes, without the quotes.
pub fn xml_attribute(text: &str, out: &mut String) {
    replacing(text, out, |byte| match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'"' => Some("&quot;"),
        b'\t' => Some("&#x9;"),
        b'\n' => Some("&#xA;"),
        b'\r' => Some("&#xD;"),
        _ => None,
    });
}

/// Whether XML 1.0 can hold the text.
pub fn fits_xml(text: &str) -> bool {
    text.chars().all(is_xml_character)
}

/// Appends a blank node's label, made fit for every format. Different labels stay different.
pub fn blank_label(label: &str, out: &mut String) {
    if label.starts_with(|first: char| first.is_ascii_alphabetic())
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return out.push_str(label);
    }
    out.push('_');
    for byte in label.bytes() {
        if byte.is_ascii_alphanumeric() { out.push(char::from(byte)) } else { _ = write!(out, "_{byte:02x}") }
    }
}
