//! An HTML page, for the JSON-LD in its script elements.

use std::ops::Range;

use super::Format;
use super::iri::Base;
use super::jsonld::{Contexts, JsonLdReader};
use super::pending::Pending;
use super::rdfxml::RdfXmlReader;
use super::reader::Grammar;
use super::sink::Sink;
use crate::Result;
use crate::compact::memory;

/// What an HTML page or a fragment of one starts with.
const FIRST_TAGS: [&str; 8] = ["html", "head", "body", "script", "meta", "title", "link", "div"];

/// Elements whose content is text, in which "<" starts no tag.
const RAW_TEXT_TAGS: [&str; 4] = ["script", "style", "textarea", "title"];

/// What old pages put around a script to hide it from browsers and XML parsers.
const OPENING_WRAPPERS: [&str; 5] = ["<!--", "<![CDATA[", "//", "/*", "*/"];
const CLOSING_WRAPPERS: [&str; 5] = ["-->", "]]>", "//", "/*", "*/"];

/// Whether a text is HTML. `None` means that more text is needed to tell.
pub fn is_page(text: &str, whole: bool) -> Option<bool> {
    let unsure = whole.then_some(false);
    let mut rest = text.trim_start();
    while let Some(close) = [("<!--", "-->"), ("<?", ">")].iter().find(|marks| rest.starts_with(marks.0)) {
        let Some((_, after)) = rest.split_once(close.1) else { return unsure };
        rest = after.trim_start();
    }
    let Some(tag) = rest.strip_prefix('<') else { return if rest.is_empty() { unsure } else { Some(false) } };
    let Some(end) = tag.find(['>', '[']) else { return unsure };
    let mut words = tag[..end].split_ascii_whitespace();
    let name = words.next().unwrap_or_default();
    Some(if name.eq_ignore_ascii_case("!doctype") {
        words.next().is_some_and(|root| root.eq_ignore_ascii_case("html"))
    } else {
        is_among(name, &FIRST_TAGS)
    })
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Holds a page until its end, and then reads its scripts as one document.
#[derive(Debug)]
pub struct HtmlReader {
    base: Option<Base>,
    contexts: Contexts,
    format: Format,
}

impl HtmlReader {
    pub fn new(base: Option<Base>, contexts: Contexts) -> Self {
        Self { base, contexts, format: Format::JsonLd }
    }

    fn read_scripts(&self, page: &str, outline: &Outline<'_>, sink: &mut Sink) -> Result<()> {
        let base = match outline.base {
            Some(href) => Some(sink.rebase(&href.trim().replace("&amp;", "&"), self.base.as_ref())?),
            None => self.base.clone(),
        };
        // All of the page goes through this, so that an error has its line and column in the page.
        let mut pending = Pending::default();
        let mut offset = 0;
        for script in &outline.scripts {
            let json = unwrap_script(page, script.clone());
            pending.append(&page[offset..json.start])?;
            sink.line = pending.line_at(pending.text.len());
            pending.consume(pending.text.len(), sink.line);
            if json.len() < page[script.clone()].trim().len() {
                sink.repair("The script is wrapped in a comment or a CDATA section", "the wrapping is ignored")?;
            }
            pending.append(&page[json.clone()])?;
            offset = json.end;
            if !json.is_empty() {
                let mut reader = JsonLdReader::new(base.clone(), self.contexts.clone());
                reader.parse(&mut pending, sink, true).map_err(|error| error.on_line(pending.line()))?;
            }
        }
        Ok(())
    }
}

impl Grammar for HtmlReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        if !ended {
            return Ok(());
        }
        let page = std::mem::take(&mut pending.text);
        let outline = Outline::of(&page)?;
        // XHTML may hold RDF/XML, which goes first. That reader also has the error for a page with no RDF in it.
        if outline.scripts.is_empty() || page.contains(":RDF") {
            pending.append(&page)?;
            let outcome = RdfXmlReader::new(self.base.clone()).parse(pending, sink, true);
            if outcome.is_ok() || outline.scripts.is_empty() {
                self.format = Format::RdfXml;
                return outcome;
            }
            sink.start_over()?;
        }
        self.read_scripts(&page, &outline, sink)
    }

    fn format(&self) -> Format {
        self.format
    }
}

/// The part of a script that is within any blanks and wrappers.
fn unwrap_script(page: &str, script: Range<usize>) -> Range<usize> {
    let mut text = page[script.clone()].trim_start();
    while let Some(rest) = OPENING_WRAPPERS.iter().find_map(|wrapper| text.strip_prefix(wrapper)) {
        text = rest.trim_start();
    }
    let start = script.end - text.len();
    while let Some(rest) = CLOSING_WRAPPERS.iter().find_map(|wrapper| text.trim_end().strip_suffix(wrapper)) {
        text = rest;
    }
    start..start + text.trim_end().len()
}

/// What matters in a page.
#[derive(Debug, Default)]
struct Outline<'a> {
    /// The `href` of the first `base` element that has one.
    base: Option<&'a str>,
    /// Where the content of each JSON-LD script is.
    scripts: Vec<Range<usize>>,
}

impl<'a> Outline<'a> {
    fn of(page: &'a str) -> Result<Self> {
        let mut outline = Self::default();
        let mut rest = page;
        while let Some((_, after)) = rest.split_once('<') {
            rest = after;
            if rest.starts_with("!--") {
                rest = rest.split_once("-->").map_or("", |(_, after)| after);
            } else if rest.starts_with(|first: char| first.is_ascii_alphabetic()) {
                let tag = StartTag::read(&mut rest);
                if tag.name.eq_ignore_ascii_case("base") {
                    outline.base = outline.base.or(tag.href);
                } else if is_among(tag.name, &RAW_TEXT_TAGS) && !tag.is_self_closing {
                    let start = page.len() - rest.len();
                    let length = raw_text_length(rest, tag.name);
                    rest = &rest[length..];
                    if tag.is_json_ld_script() {
                        memory::push(&mut outline.scripts, start..start + length)?;
                    }
                }
            }
        }
        Ok(outline)
    }
}

/// The length of the text before an element's end tag.
fn raw_text_length(text: &str, name: &str) -> usize {
    let is_end_tag =
        |at: &usize| text.get(at + 2..at + 2 + name.len()).is_some_and(|own| own.eq_ignore_ascii_case(name));
    text.match_indices("</").map(|(at, _)| at).find(is_end_tag).unwrap_or(text.len())
}

/// A start tag, with the two attributes that are needed.
#[derive(Debug, Default)]
struct StartTag<'a> {
    name: &'a str,
    media_type: Option<&'a str>,
    href: Option<&'a str>,
    is_self_closing: bool,
}

impl<'a> StartTag<'a> {
    /// Moves `rest` from the start of a tag's name to after its ">".
    fn read(rest: &mut &'a str) -> Self {
        let mut tag = Self { name: take_until(rest, "/>"), ..Self::default() };
        loop {
            *rest = rest.trim_ascii_start();
            tag.is_self_closing = rest.starts_with("/>");
            *rest = rest.trim_start_matches('/');
            if rest.is_empty() || rest.starts_with('>') {
                *rest = rest.get(1..).unwrap_or_default();
                return tag;
            }
            let name = take_until(rest, "=/>");
            let value = attribute_value(rest);
            if name.eq_ignore_ascii_case("type") {
                tag.media_type = tag.media_type.or(value);
            } else if name.eq_ignore_ascii_case("href") {
                tag.href = tag.href.or(value);
            }
        }
    }

    fn is_json_ld_script(&self) -> bool {
        let essence = self.media_type.and_then(|media_type| media_type.split(';').next()).unwrap_or_default().trim();
        // Templates that escape every attribute write the plus sign as a character reference.
        let spellings = ["application/ld+json", "application/ld&#x2b", "application/ld&#43"];
        self.name.eq_ignore_ascii_case("script") && is_among(essence, &spellings)
    }
}

/// Takes the text before the first blank or one of these marks.
fn take_until<'a>(rest: &mut &'a str, marks: &str) -> &'a str {
    let end = rest.find(|character: char| character.is_ascii_whitespace() || marks.contains(character));
    let taken;
    (taken, *rest) = rest.split_at(end.unwrap_or(rest.len()));
    taken
}

/// Takes "=" and the value after it, if they come next.
fn attribute_value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    *rest = rest.trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
    let Some(quote) = rest.chars().next().filter(|first| matches!(first, '"' | '\'')) else {
        return Some(take_until(rest, ">"));
    };
    let value;
    (value, *rest) = rest[1..].split_once(quote).unwrap_or((&rest[1..], ""));
    Some(value)
}
