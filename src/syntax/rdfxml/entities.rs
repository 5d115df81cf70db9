//! Entities and character references, and the bound on their expansion.

use std::rc::Rc;

use foldhash::HashMap;

use crate::compact::{push_text, same_text};
use crate::syntax::byte_set::ByteSet;
use crate::syntax::names::{excerpt, is_name_part, is_xml_character};
use crate::syntax::sink::Sink;
use crate::term::append_text as append;
use crate::{Error, Result};

/// Entities may expand to this many bytes, and beyond that to [`RATIO`] times the input so far.
const FREE_BYTES: u64 = 1 << 20;
const RATIO: u64 = 100;

/// Entities may use each other this deeply.
const MAX_NESTING: usize = 64;

/// The bytes that an attribute's value cannot keep as they are.
const SPECIAL: ByteSet = ByteSet::of(b"&<").and_range(0, b' ' - 1);

#[derive(Debug, Clone)]
pub struct Entity {
    /// The replacement text, or `None` for an external entity.
    text: Option<Rc<str>>,
    /// Whether the text has no markup, reference or line end, so that it is used as it is.
    plain: bool,
}

/// What a reference stands for.
pub enum Expansion {
    Character(char),
    Text(Rc<str>),
    /// Text with markup. The caller parses it and then calls [`Entities::leave`].
    Markup(Rc<str>),
    /// Nothing known. The reference is kept as text.
    Unknown,
}

#[derive(Debug, Default)]
pub struct Entities {
    /// A parameter entity's name starts with `%`.
    by_name: HashMap<Box<str>, Entity>,
    /// The entities being expanded.
    open: Vec<Rc<str>>,
    /// The plain entity that an attribute last used: the reference, and its text.
    latest: Option<(String, Rc<str>)>,
    expanded: u64,
    /// The bytes of the document so far.
    pub input: u64,
}

impl Entities {
    /// The first declaration of a name counts.
    pub fn declare(&mut self, name: &str, text: Option<&str>) -> Result<()> {
        self.by_name.try_reserve(1)?;
        let plain = text.is_some_and(|text| !text.contains(['&', '<', '\n', '\r', '\t'])) && !name.starts_with('%');
        self.by_name.entry(name.into()).or_insert(Entity { text: text.map(Rc::from), plain });
        Ok(())
    }

    pub fn is_internal(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|entity| entity.text.is_some())
    }

    /// Counts text that did not come from the input.
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.expanded += bytes as u64;
        if self.expanded > FREE_BYTES.max(self.input * RATIO) {
            return Err(Error::limit("Entities expand to more than 100 times the size of the document"));
        }
        Ok(())
    }

    /// `name` is what stands between the ampersand and the semicolon.
    pub fn expand(&mut self, name: &str, sink: &mut Sink) -> Result<Expansion> {
        if let Some(character) = built_in(name, sink)? {
            return Ok(Expansion::Character(character));
        }
        let Some(Entity { text, plain }) = self.by_name.get(name).cloned() else {
            sink.repair(&format!("The entity &{}; is not declared", excerpt(name)), "it is kept as text")?;
            return Ok(Expansion::Unknown);
        };
        let external = || Error::syntax(format!("&{name}; is an external entity, and those are never fetched"));
        let text = text.ok_or_else(external)?;
        self.charge(text.len())?;
        if plain {
            return Ok(Expansion::Text(text));
        }
        if self.open.iter().any(|open| Rc::ptr_eq(open, &text)) {
            return Err(Error::syntax(format!("The entity &{name}; uses itself")));
        }
        if self.open.len() == MAX_NESTING {
            return Err(Error::limit("Entities are nested more than 64 deep"));
        }
        self.open.push(Rc::clone(&text));
        Ok(Expansion::Markup(text))
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Appends an attribute's value, with references replaced and line ends turned into spaces.
    pub fn attribute_value(&mut self, mut raw: &str, value: &mut String, sink: &mut Sink) -> Result<()> {
        if let Some((reference, text)) = &self.latest
            && let Some((start, rest)) = raw.split_at_checked(reference.len())
            && same_text(start, reference)
        {
            append(value, text)?;
            self.charge(text.len())?;
            raw = rest;
        }
        while let at = SPECIAL.gap(raw.as_bytes())
            && let Some(&special) = raw.as_bytes().get(at)
        {
            append(value, &raw[..at])?;
            raw = &raw[at + 1..];
            match (special, reference(raw)) {
                (b'&', Some((name, rest))) => {
                    raw = rest;
                    match self.expand(name, sink)? {
                        Expansion::Character(character) => value.push(character),
                        Expansion::Text(text) => {
                            append(value, &text)?;
                            let mut reference = self.latest.take().map(|latest| latest.0).unwrap_or_default();
                            reference.clear();
                            ["&", name, ";"].iter().for_each(|part| push_text(&mut reference, part));
                            self.latest = Some((reference, text));
                        }
                        Expansion::Markup(text) => self.attribute_value(&text, value, sink).map(|()| self.leave())?,
                        Expansion::Unknown => value.extend(["&", name, ";"]),
                    }
                }
                (b'\r', _) if raw.starts_with('\n') => {}
                (b'\t' | b'\n' | b'\r', _) => value.push(' '),
                _ => {
                    let cause = format!("A bare \"{}\" stands in an attribute", char::from(special).escape_default());
                    sink.repair(&cause, "it is kept as text")?;
                    value.push(char::from(special));
                }
            }
        }
        append(value, raw)
    }
}

/// Splits what follows an ampersand into the name of a reference and the text after its semicolon.
#[inline]
pub fn reference(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|character| !is_name_part(character) && character != '#' && character != ':')?;
    Some((&text[..end], text[end..].strip_prefix(';')?)).filter(|_| end > 0)
}

/// The character of a numeric reference or of one of the five predefined entities.
pub fn built_in(name: &str, sink: &mut Sink) -> Result<Option<char>> {
    let number = match name.as_bytes() {
        b"amp" => return Ok(Some('&')),
        b"lt" => return Ok(Some('<')),
        b"gt" => return Ok(Some('>')),
        b"quot" => return Ok(Some('"')),
        b"apos" => return Ok(Some('\'')),
        [b'#', b'x', ..] => u32::from_str_radix(&name[2..], 16),
        [b'#', ..] => name[1..].parse(),
        _ => return Ok(None),
    };
    let character = number.ok().and_then(char::from_u32);
    if !character.is_some_and(is_xml_character) {
        let remedy = if character.is_some() { "it is kept" } else { "it is replaced by U+FFFD" };
        sink.repair(&format!("&{}; is no character of XML", excerpt(name)), remedy)?;
    }
    Ok(character.or(Some(char::REPLACEMENT_CHARACTER)))
}
