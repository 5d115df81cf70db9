//! From pending text to tags and characters, with lines counted and entities replaced.

use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};

use super::dtd::{self, Declarations, Defaults};
use super::element::Attributes;
use super::entities::{self, Entities, Expansion};
use super::leaf::{self, USUAL_NAME};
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
const BLANKS: ByteSet = ByteSet::of(b" \t\n\r");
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

/// Where the parsing of some text stands.
struct Progress<'a> {
    text: &'a str,
    /// The start of the event being handled, and in the end of what could not be parsed yet.
    offset: usize,
    /// The first line end that has not been counted.
    line_end: usize,
    /// Whether this is the document's own text, and not an entity's.
    in_document: bool,
    has_returns: bool,
}

impl<'a> Progress<'a> {
    fn new(text: &'a str, in_document: bool) -> Self {
        let has_returns = in_document && memchr::memchr(b'\r', text.as_bytes()).is_some();
        let mut progress = Self { text, offset: 0, line_end: usize::MAX, in_document, has_returns };
        if in_document {
            progress.find_line_end(0);
        }
        progress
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
        let mut progress = Progress::new(&pending.text[..len], true);
        sink.line = pending.line();
        let parsed = self.events(&mut progress, sink).and_then(|unfinished| match unfinished {
            Some(cause) if ended => {
                Err(Error::syntax(format!("The document ends too early: {cause}. Was it cut off?")))
            }
            None if ended => {
                progress.offset = progress.text.trim_end().len();
                self.tree.finish(sink)
            }
            _ => Ok(()),
        });
        let offset = progress.offset;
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

    /// Handles every whole event. If one is left open, returns what it lacks.
    fn events(&mut self, progress: &mut Progress<'_>, sink: &mut Sink) -> Result<Option<String>> {
        let text = progress.text;
        let (mut start, mut reader) = (0, tokenizer(text));
        loop {
            if progress.in_document {
                self.leaves(progress, sink)?;
                self.entities.input = self.consumed + progress.offset as u64;
            }
            let offset = progress.offset;
            // Text is found here, so that quick-xml only ever starts at a "<".
            let rest = &text[offset..];
            let len = match rest.as_bytes() {
                [] => return Ok(None),
                [b'<', b'!', b'D' | b'd', ..] => match dtd::doctype_len(rest) {
                    Some(len) => self.doctype(&rest[..len], sink).map(|()| len)?,
                    None => return Ok(Some("the DOCTYPE is not closed".into())),
                },
                [b'<', after @ ..] => 'tag: {
                    // Most tags are a name alone, and need no tokenizer.
                    let is_end = after.first() == Some(&b'/');
                    if let Some(name) = bare_name(&rest[1 + usize::from(is_end)..]) {
                        if is_end {
                            self.tree.end(name, sink)?
                        } else {
                            self.start(name, None, sink)?
                        }
                        break 'tag name.len() + 2 + usize::from(is_end);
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
                    self.markup(&event, &rest[..len], progress, sink)?;
                    len
                }
                bytes => {
                    let len = MARKUP.gap(bytes);
                    self.text(&rest[..len], progress, sink)?;
                    len
                }
            };
            progress.advance(offset + len, &mut sink.line);
        }
    }

    /// Passes over blanks between elements, and reads the [simple properties](leaf) that follow.
    #[inline(never)]
    fn leaves(&mut self, progress: &mut Progress<'_>, sink: &mut Sink) -> Result<()> {
        while self.tree.grammar.is_between_elements() {
            let offset = progress.offset + BLANKS.run(&progress.text.as_bytes()[progress.offset..]);
            let Some(rest) = progress.text.get(offset..).filter(|rest| rest.as_bytes().first() == Some(&b'<')) else {
                break;
            };
            progress.advance(offset, &mut sink.line);
            if !self.defaults.is_empty() {
                break;
            }
            self.entities.input = self.consumed + offset as u64;
            let Some(len) = leaf::read(rest, &mut self.tree, &mut self.entities, &mut self.attributes.values, sink)?
            else {
                break;
            };
            progress.advance(offset + len, &mut sink.line);
        }
        Ok(())
    }

    #[inline]
    fn markup(&mut self, event: &Event<'_>, raw: &str, progress: &Progress<'_>, sink: &mut Sink) -> Result<()> {
        match event {
            Event::Start(tag) => self.start(tag.name().0, Some(tag), sink),
            Event::Empty(tag) => {
                self.start(tag.name().0, Some(tag), sink).and_then(|()| self.tree.end(tag.name().0, sink))
            }
            Event::End(tag) => self.tree.end(tag.name().0, sink),
            Event::CData(text) => self.characters(text, progress, sink),
            Event::Decl(_) if self.entities.input > 0 => {
                sink.repair("Something stands before the XML declaration", "it is ignored")
            }
            Event::Comment(_) | Event::PI(_) => self.tree.aside(&raw.replace("\r\n", "\n")),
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

    #[inline]
    fn start(&mut self, name: &str, tag: Option<&BytesStart<'_>>, sink: &mut Sink) -> Result<()> {
        let attributes = &mut self.attributes;
        attributes.clear();
        if let Some(tag) = tag {
            for attribute in tag.attributes().with_checks(false) {
                let malformed =
                    |_| Error::syntax(format!("An attribute of <{name}> is not of the form name=\"value\""));
                let attribute = attribute.map_err(malformed)?;
                self.entities.attribute_value(&attribute.value, &mut attributes.values, sink)?;
                attributes.add(attribute.key.0);
            }
            attributes.check_distinct()?;
        }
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
    fn text(&mut self, text: &str, progress: &Progress<'_>, sink: &mut Sink) -> Result<()> {
        let mut rest = text;
        while let at = REFERENCE.gap(rest.as_bytes())
            && at < rest.len()
        {
            self.characters(&rest[..at], progress, sink)?;
            let Some((name, after)) = entities::reference(&rest[at + 1..]) else {
                sink.repair("A bare \"&\" stands in text", "it is kept as text")?;
                self.tree.characters("&", sink)?;
                rest = &rest[at + 1..];
                continue;
            };
            if progress.in_document {
                self.entities.input = self.consumed + (progress.offset + text.len() - after.len()) as u64;
            }
            match self.entities.expand(name, sink)? {
                Expansion::Character(character) => self.tree.characters(character.encode_utf8(&mut [0; 4]), sink)?,
                Expansion::Text(text) => self.tree.characters(&text, sink)?,
                Expansion::Markup(text) => self.entity(name, &text, sink)?,
                Expansion::Itself => self.tree.characters(&rest[at..rest.len() - after.len()], sink)?,
            }
            rest = after;
        }
        self.characters(rest, progress, sink)
    }

    #[cold]
    fn entity(&mut self, name: &str, text: &str, sink: &mut Sink) -> Result<()> {
        let depth = self.tree.depth();
        if self.events(&mut Progress::new(text, false), sink)?.is_some() || self.tree.depth() != depth {
            return Err(Error::syntax(format!("The markup in the entity &{name}; is not balanced")));
        }
        self.entities.leave();
        Ok(())
    }

    #[inline]
    fn characters(&mut self, text: &str, progress: &Progress<'_>, sink: &mut Sink) -> Result<()> {
        if sink.strict && !text.chars().all(is_xml_character) {
            return Err(Error::syntax("The text holds a control character, which XML does not allow"));
        }
        if progress.has_returns && text.contains('\r') {
            return self.tree.characters(&text.replace("\r\n", "\n").replace('\r', "\n"), sink);
        }
        self.tree.characters(text, sink)
    }
}

#[inline]
fn tokenizer(text: &str) -> quick_xml::Reader<&[u8]> {
    let mut reader = quick_xml::Reader::from_str(text);
    // Elements span many tokenizers, so the tree matches their names.
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    reader
}

/// The name at the start of a text, if it is of the usual characters and a ">" follows it.
#[inline]
fn bare_name(text: &str) -> Option<&str> {
    let len = USUAL_NAME.run(text.as_bytes());
    (len > 0 && text.as_bytes().get(len) == Some(&b'>')).then(|| &text[..len])
}
