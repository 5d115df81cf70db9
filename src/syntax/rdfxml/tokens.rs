//! From pending text to tags and characters, with lines counted and entities replaced.

use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};

use super::dtd::{self, Declarations, Defaults};
use super::element::Attributes;
use super::entities::{self, Entities, Expansion};
use super::fast_path::{self, SimpleTag};
use super::root::Tree;
use crate::syntax::Format;
use crate::syntax::byte_set::ByteSet;
use crate::syntax::iri::Base;
use crate::syntax::names::is_xml_character;
use crate::syntax::pending::Pending;
use crate::syntax::reader::Grammar;
use crate::syntax::sink::Sink;
use crate::{Error, Result};

const LINE_ENDS: ByteSet = ByteSet::of(b"\n\r");
const WHITE_SPACE: ByteSet = ByteSet::of(b" \t\n\r");
const MARKUP: ByteSet = ByteSet::of(b"<");
const REFERENCE: ByteSet = ByteSet::of(b"&");

#[derive(Debug, Default)]
pub struct RdfXmlReader {
    tree: Tree,
    entities: Entities,
    defaults: Defaults,
    attributes: Attributes,
    /// The bytes of the document before the pending text.
    consumed: u64,
}

/// How far the parsing of some text has come.
struct Position<'a> {
    text: &'a str,
    /// The start of the event being handled. After parsing, it is the start of what is left for the next chunk.
    offset: usize,
    /// The first line end that has not been counted.
    line_end: usize,
    /// Whether this is the document's own text, and not an entity's.
    in_document: bool,
    has_returns: bool,
}

impl<'a> Position<'a> {
    fn new(text: &'a str, in_document: bool) -> Self {
        let has_returns = in_document && memchr::memchr(b'\r', text.as_bytes()).is_some();
        let mut position = Self { text, offset: 0, line_end: usize::MAX, in_document, has_returns };
        if in_document {
            position.find_line_end(0);
        }
        position
    }

    #[inline]
    fn find_line_end(&mut self, from: usize) {
        let at = from + LINE_ENDS.gap(&self.text.as_bytes()[from..]);
        self.line_end = match self.text.as_bytes()[at..] {
            [] => usize::MAX,
            [b'\r', b'\n', ..] => at + 1,
            _ => at,
        };
    }

    #[inline]
    fn advance(&mut self, offset: usize, line: &mut u32) {
        self.offset = offset;
        while self.line_end < offset {
            *line = line.saturating_add(1);
            self.find_line_end(self.line_end + 1);
        }
    }
}

impl Grammar for RdfXmlReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        // Stopping before the last "<" means that no run of text is ever cut.
        let len = if ended { pending.text.len() } else { memchr::memrchr(b'<', pending.text.as_bytes()).unwrap_or(0) };
        let mut position = Position::new(&pending.text[..len], true);
        sink.line = pending.line();
        let parsed = self.events(&mut position, sink).and_then(|unfinished| match unfinished {
            Some(cause) if ended => {
                Err(Error::syntax(format!("The document ends too early: {cause}. Was it cut off?")))
            }
            None if ended => {
                position.offset = position.text.trim_end().len();
                self.tree.finish(sink)
            }
            _ => Ok(()),
        });
        let offset = position.offset;
        parsed.map_err(|error| pending.place(self.tree.explain(error), offset))?;
        self.consumed += offset as u64;
        pending.consume(offset, sink.line);
        pending.check_token_size()
    }

    fn format(&self) -> Format {
        Format::RdfXml
    }
}

impl RdfXmlReader {
    pub fn new(base: Option<Base>) -> Self {
        let mut reader = Self::default();
        reader.tree.base = base.map(Rc::new);
        reader
    }

    /// Handles every complete event. If the text ends within one, returns a description of what is missing.
    fn events(&mut self, position: &mut Position<'_>, sink: &mut Sink) -> Result<Option<String>> {
        let text = position.text;
        let (mut start, mut reader) = (0, tokenizer(text));
        loop {
            if position.in_document {
                self.simple_properties(position, sink)?;
                self.entities.input = self.consumed + position.offset as u64;
            }
            let offset = position.offset;
            // Text is found here, so that quick-xml only ever starts at a "<".
            let rest = &text[offset..];
            let len = match rest.as_bytes() {
                [] => return Ok(None),
                [b'<', b'!', b'D' | b'd', ..] => match dtd::doctype_len(rest) {
                    Some(len) => self.doctype(&rest[..len], sink).map(|()| len)?,
                    None => return Ok(Some("the DOCTYPE is not closed".into())),
                },
                [b'<', ..] => 'tag: {
                    if let Some(name) = fast_path::end_tag(rest) {
                        self.tree.end(name, sink)?;
                        break 'tag name.len() + "</>".len();
                    }
                    if let Some(tag) = SimpleTag::parse(rest) {
                        self.attributes.clear();
                        tag.attribute.map_or(Ok(()), |(name, value)| self.add_attribute(name, value, sink))?;
                        self.open_element(tag.name, sink)?;
                        break 'tag tag.len;
                    }
                    if start + reader.buffer_position() as usize != offset {
                        (start, reader) = (offset, tokenizer(rest));
                    }
                    let event = match reader.read_event() {
                        Ok(event) => event,
                        Err(quick_xml::Error::Syntax(quick_xml::errors::SyntaxError::InvalidBangMarkup))
                            if rest.len() > 9 =>
                        {
                            return Err(Error::syntax("\"<!\" starts no comment, CDATA section or DOCTYPE"));
                        }
                        Err(quick_xml::Error::Syntax(cause)) => return Ok(Some(cause.to_string())),
                        Err(cause) => return Err(Error::syntax(cause.to_string())),
                    };
                    let len = start + reader.buffer_position() as usize - offset;
                    self.markup(&event, &rest[..len], position, sink)?;
                    len
                }
                bytes => {
                    let len = MARKUP.gap(bytes);
                    self.text(&rest[..len], position, sink)?;
                    len
                }
            };
            position.advance(offset + len, &mut sink.line);
        }
    }

    /// Passes over white space between elements, and reads the [simple properties](fast_path) that follow.
    #[inline(never)]
    fn simple_properties(&mut self, position: &mut Position<'_>, sink: &mut Sink) -> Result<()> {
        while self.tree.grammar.is_between_elements() {
            let offset = position.offset + WHITE_SPACE.run(&position.text.as_bytes()[position.offset..]);
            let Some(rest) = position.text.get(offset..).filter(|rest| rest.as_bytes().first() == Some(&b'<')) else {
                break;
            };
            position.advance(offset, &mut sink.line);
            if !self.defaults.is_empty() {
                break;
            }
            self.entities.input = self.consumed + offset as u64;
            let Some(len) =
                fast_path::read_property(rest, &mut self.tree, &mut self.entities, &mut self.attributes.values, sink)?
            else {
                break;
            };
            position.advance(offset + len, &mut sink.line);
        }
        Ok(())
    }

    #[inline]
    fn markup(&mut self, event: &Event<'_>, raw: &str, position: &Position<'_>, sink: &mut Sink) -> Result<()> {
        match event {
            Event::Start(tag) => self.start_tag(tag, sink),
            Event::Empty(tag) => self.start_tag(tag, sink).and_then(|()| self.tree.end(tag.name().0, sink)),
            Event::End(tag) => self.tree.end(tag.name().0, sink),
            Event::CData(text) => self.characters(text, position, sink),
            Event::Decl(_) if self.entities.input > 0 => {
                sink.repair("Something stands before the XML declaration", "it is ignored")
            }
            Event::Comment(_) | Event::PI(_) => self.tree.comment(&raw.replace("\r\n", "\n")),
            _ => Ok(()),
        }
    }

    fn doctype(&mut self, text: &str, sink: &mut Sink) -> Result<()> {
        if text.split_whitespace().nth(1).is_some_and(|name| name.trim_end_matches('>').eq_ignore_ascii_case("html")) {
            self.tree.note_html();
        }
        if self.tree.depth() > 0 {
            return Err(Error::syntax("A DOCTYPE stands inside an element"));
        }
        self.entities.input += text.len() as u64;
        Declarations { entities: &mut self.entities, defaults: &mut self.defaults, sink }.doctype(text)
    }

    fn start_tag(&mut self, tag: &BytesStart<'_>, sink: &mut Sink) -> Result<()> {
        let name = tag.name().0;
        self.attributes.clear();
        for attribute in tag.attributes().with_checks(false) {
            let malformed = |_| Error::syntax(format!("An attribute of <{name}> is not of the form name=\"value\""));
            let attribute = attribute.map_err(malformed)?;
            self.add_attribute(attribute.key.0, &attribute.value, sink)?;
        }
        self.attributes.check_distinct()?;
        self.open_element(name, sink)
    }

    #[inline]
    fn add_attribute(&mut self, name: &str, raw_value: &str, sink: &mut Sink) -> Result<()> {
        self.entities.attribute_value(raw_value, &mut self.attributes.values, sink)?;
        self.attributes.add(name);
        Ok(())
    }

    /// Starts an element whose own attributes have been read, after adding the defaults from the DTD.
    #[inline]
    fn open_element(&mut self, name: &str, sink: &mut Sink) -> Result<()> {
        let attributes = &mut self.attributes;
        if !self.defaults.is_empty() {
            for (default, value) in self.defaults.get(name).into_iter().flatten() {
                self.entities.charge(attributes.names.len() + default.len() + value.len())?;
                if attributes.iter().all(|given| given.0 != default) {
                    self.entities.attribute_value(value, &mut attributes.values, sink)?;
                    attributes.add(default);
                }
            }
        }
        self.tree.start(name, attributes, sink)
    }

    /// Text between tags, with its references.
    #[inline]
    fn text(&mut self, text: &str, position: &Position<'_>, sink: &mut Sink) -> Result<()> {
        let mut rest = text;
        while let at = REFERENCE.gap(rest.as_bytes())
            && at < rest.len()
        {
            self.characters(&rest[..at], position, sink)?;
            let Some((name, after)) = entities::reference(&rest[at + 1..]) else {
                sink.repair("A bare \"&\" stands in text", "it is kept as text")?;
                self.tree.characters("&", sink)?;
                rest = &rest[at + 1..];
                continue;
            };
            if position.in_document {
                self.entities.input = self.consumed + (position.offset + text.len() - after.len()) as u64;
            }
            match self.entities.expand(name, sink)? {
                Expansion::Character(character) => self.tree.characters(character.encode_utf8(&mut [0; 4]), sink)?,
                Expansion::Text(text) => self.tree.characters(&text, sink)?,
                Expansion::Markup(text) => self.entity(name, &text, sink)?,
                Expansion::Unknown => self.tree.characters(&rest[at..rest.len() - after.len()], sink)?,
            }
            rest = after;
        }
        self.characters(rest, position, sink)
    }

    #[cold]
    fn entity(&mut self, name: &str, text: &str, sink: &mut Sink) -> Result<()> {
        let depth = self.tree.depth();
        if self.events(&mut Position::new(text, false), sink)?.is_some() || self.tree.depth() != depth {
            return Err(Error::syntax(format!("The markup in the entity &{name}; is not balanced")));
        }
        self.entities.leave();
        Ok(())
    }

    #[inline]
    fn characters(&mut self, text: &str, position: &Position<'_>, sink: &mut Sink) -> Result<()> {
        if sink.strict && !text.chars().all(is_xml_character) {
            return Err(Error::syntax("The text holds a control character, which XML does not allow"));
        }
        if position.has_returns && text.contains('\r') {
            return self.tree.characters(&text.replace("\r\n", "\n").replace('\r', "\n"), sink);
        }
        self.tree.characters(text, sink)
    }
}

#[inline]
fn tokenizer(text: &str) -> quick_xml::Reader<&[u8]> {
    let mut reader = quick_xml::Reader::from_str(text);
    // Each chunk gets a new tokenizer, which has not seen the start tags. So the tree checks the end tags.
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    reader
}
