//! A fast path for the two shapes that most properties have: `<p>text</p>` and `<p rdf:resource="iri"/>`.
//!
//! It gives the same triples as the grammar. Any other shape, and any name that is new, is left to the grammar.

use super::element::Name;
use super::entities::Entities;
use super::root::Tree;
use crate::Result;
use crate::compact::same_text;
use crate::syntax::byte_set::ByteSet;
use crate::syntax::names::is_xml_character;
use crate::syntax::sink::Sink;

/// The characters that nearly all names are made of.
const COMMON_NAME: ByteSet = ByteSet::alphanumeric_and(b":_-.");
const TEXT_ENDS: ByteSet = ByteSet::of(b"<&\r");
const VALUE_ENDS: ByteSet = ByteSet::of(b"\"");

/// Reads the element that `text` starts with, if it is such a property, and returns its length.
#[inline(always)]
pub fn read_property(
    text: &str,
    tree: &mut Tree,
    entities: &mut Entities,
    buffer: &mut String,
    sink: &mut Sink,
) -> Result<Option<usize>> {
    let Some((subject, scope, namespaces)) = tree.property_context() else { return Ok(None) };
    let Some((name, rest)) = text.get(1..).and_then(split_name) else { return Ok(None) };
    let Some(Name::Iri(predicate)) = namespaces.known(name) else { return Ok(None) };
    let (object, after) = if let Some((value, after)) = literal(name, rest) {
        if sink.strict && !value.chars().all(is_xml_character) {
            return Ok(None);
        }
        (sink.entry(scope.language, value)?, after)
    } else if let Some((attribute, value, rest)) = attribute(rest)
        && let Some(after) = after(b"/>", rest).or_else(|| after(b" />", rest))
        && namespaces.known(attribute) == Some(Name::Resource)
    {
        buffer.clear();
        entities.attribute_value(value, buffer, sink)?;
        (sink.iri(buffer, scope.base.as_deref())?, after)
    } else {
        return Ok(None);
    };
    sink.emit(subject, predicate, object, sink.line)?;
    Ok(Some(text.len() - after.len()))
}

#[inline(always)]
fn split_name(text: &str) -> Option<(&str, &str)> {
    text.split_at_checked(COMMON_NAME.run(text.as_bytes())).filter(|parts| !parts.0.is_empty())
}

#[inline(always)]
fn after<'a, const LEN: usize>(marks: &[u8; LEN], text: &'a str) -> Option<&'a str> {
    text.get(LEN..).filter(|_| text.as_bytes().first_chunk() == Some(marks))
}

/// Splits `>text</name>…` into the text and what follows the element.
#[inline(always)]
fn literal<'a>(name: &str, rest: &'a str) -> Option<(&'a str, &'a str)> {
    let rest = after(b">", rest)?;
    let (value, rest) = rest.split_at_checked(TEXT_ENDS.gap(rest.as_bytes()))?;
    let (end, rest) = after(b"</", rest)?.split_at_checked(name.len())?;
    Some((value, after(b">", rest).filter(|_| same_text(end, name))?))
}

/// Splits ` name="value"…` into the name, the value and what follows.
#[inline(always)]
fn attribute(rest: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = split_name(after(b" ", rest)?)?;
    let rest = after(b"=\"", rest)?;
    let (value, rest) = rest.split_at_checked(VALUE_ENDS.gap(rest.as_bytes()))?;
    Some((name, value, after(b"\"", rest)?))
}

/// A start tag with at most one attribute, as most node elements have. Reading it needs no tokenizer.
pub struct SimpleTag<'a> {
    pub name: &'a str,
    /// Its name and its value as written.
    pub attribute: Option<(&'a str, &'a str)>,
    pub len: usize,
}

impl<'a> SimpleTag<'a> {
    /// The tag that `text` starts with, if it is `<name>` or `<name attribute="value">`.
    #[inline]
    pub fn parse(text: &'a str) -> Option<Self> {
        let (name, rest) = split_name(after(b"<", text)?)?;
        let (attribute, rest) = attribute(rest).map_or((None, rest), |(name, value, rest)| (Some((name, value)), rest));
        Some(Self { name, attribute, len: text.len() - after(b">", rest)?.len() })
    }
}

/// The name of the end tag that `text` starts with, if it is `</name>`.
#[inline]
pub fn end_tag(text: &str) -> Option<&str> {
    let (name, rest) = split_name(after(b"</", text)?)?;
    after(b">", rest).map(|_| name)
}
