//! The reader of the Turtle family. It feeds one token at a time to the [grammar](super::grammar), and makes the terms.

use foldhash::HashMap;

use super::lexer::{self, Token};
use super::state::Expect;
use crate::compact::push_text;
use crate::store::Triple;
use crate::syntax::Format;
use crate::syntax::foreign::explain_n3;
use crate::syntax::iri::{self, Base};
use crate::syntax::names::excerpt;
use crate::syntax::pending::Pending;
use crate::syntax::reader::Grammar;
use crate::syntax::sink::Sink;
use crate::term::vocabulary::{self as v, XSD};
use crate::term::{Prefixes, QualifierId, TermId, TermKind, append_text};
use crate::{Error, Result};

/// What some members of the family have and others lack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Feature {
    Abbreviation,
    GraphBlock,
    GraphColumn,
}

/// A string that waits to see whether a language or a datatype follows.
#[derive(Debug, Clone, Copy)]
struct OpenLiteral {
    line: u32,
    after_carets: bool,
}

#[derive(Debug, Default)]
pub struct TurtleReader {
    pub(super) base: Option<Base>,
    /// The format that the caller has named, and the one that the file's name or media type suggests.
    declared: Option<Format>,
    hint: Option<Format>,
    /// Whether the document has used each [`Feature`].
    seen: [bool; 3],
    /// The namespace of each prefix, and its qualifier once any plain local name is known to be valid after it.
    prefixes: HashMap<Box<str>, (String, Option<QualifierId>)>,
    /// Empty between statements.
    pub(super) stack: Vec<Expect>,
    pub(super) depth: usize,
    /// Inside a block, its graph.
    pub(super) block: Option<Option<TermId>>,
    /// The latest triple, held back until it is known whether a graph's name follows it.
    pub(super) latest: Option<(Triple, u32)>,
    literal: Option<OpenLiteral>,
    /// The open literal's text, or the prefix being declared.
    pub(super) text: String,
    scratch: String,
    /// The line on which the latest statement ended.
    pub(super) ended_on: u32,
}

impl Grammar for TurtleReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        let mut offset = 0;
        sink.line = pending.line();
        let is_declared = self.declared.is_some();
        let explain = |error, offset| pending.place(explain_n3(error, &pending.text, offset, is_declared), offset);
        while self.step(&pending.text, &mut offset, ended, sink).map_err(|error| explain(error, offset))? {}
        if ended && (!self.stack.is_empty() || self.block.is_some()) {
            let error = Error::syntax("The document ends inside a statement. Was it cut off, or is a \".\" missing?");
            return Err(pending.place(error, pending.text.trim_end().len()));
        }
        pending.consume(offset, sink.line);
        pending.check_token_size()
    }

    fn format(&self) -> Format {
        let hint = self.hint.filter(|hint| matches!(hint, Format::Turtle | Format::TriG | Format::NQuads));
        self.declared.unwrap_or(match self.seen {
            [_, true, _] => Format::TriG,
            [_, _, true] => Format::NQuads,
            [true, ..] => hint.filter(|&hint| hint == Format::TriG).unwrap_or(Format::Turtle),
            _ => hint.unwrap_or(Format::NTriples),
        })
    }
}

impl TurtleReader {
    pub fn new(base: Option<Base>, declared: Option<Format>, hint: Option<Format>) -> Self {
        Self { base, declared, hint, ..Self::default() }
    }

    /// Moves `offset` past any white space and one token. False means that there is no whole token.
    #[inline(always)]
    fn step(&mut self, text: &str, offset: &mut usize, ended: bool, sink: &mut Sink) -> Result<bool> {
        let (len, lines) = lexer::white_space(&text.as_bytes()[*offset..], ended);
        if sink.strict && lines > 0 && !self.stack.is_empty() && self.is_line_based() {
            return Err(Error::syntax("A statement must stand on one line and end in \".\""));
        }
        (*offset, sink.line) = (*offset + len, sink.line.saturating_add(lines));
        let text = &text[*offset..];
        let Some((token, len)) = lexer::token(text, ended, sink)? else { return Ok(false) };
        let raw = &text[..len];
        if !matches!(token, Token::Comment) {
            let is_in_ntriples = match token {
                Token::Iri(_) | Token::Blank(_) | Token::String(_, true) | Token::Mark(b'.') | Token::Carets => true,
                Token::Bracket(bracket) => matches!(bracket, "<<(" | ")>>"),
                Token::Word(word) => word == "VERSION",
                Token::At(_) => self.literal.is_some(),
                _ => false,
            };
            if !is_in_ntriples {
                self.uses(Feature::Abbreviation, sink)?;
            }
            if !self.close_literal(&token, sink)? {
                self.feed(&token, raw, sink)?;
            }
        }
        (*offset, sink.line) = (*offset + len, sink.line.saturating_add(lexer::lines_within(&token, raw)));
        Ok(true)
    }

    pub(super) fn is_line_based(&self) -> bool {
        matches!(self.declared, Some(Format::NTriples | Format::NQuads))
    }

    #[inline(always)]
    pub(super) fn has_seen(&self, feature: Feature) -> bool {
        self.seen[feature as usize]
    }

    /// Notes the use of a feature. The first use is reported if the declared format lacks it.
    #[inline(always)]
    pub(super) fn uses(&mut self, feature: Feature, sink: &mut Sink) -> Result<()> {
        if std::mem::replace(&mut self.seen[feature as usize], true) {
            Ok(())
        } else {
            self.check_feature(feature, sink)
        }
    }

    #[cold]
    fn check_feature(&self, feature: Feature, sink: &mut Sink) -> Result<()> {
        let (allowed, what) = match feature {
            Feature::Abbreviation => (!self.is_line_based(), "the abbreviations of Turtle"),
            Feature::GraphBlock => (self.declared == Some(Format::TriG), "graphs in braces"),
            Feature::GraphColumn => (self.declared == Some(Format::NQuads), "a fourth term"),
        };
        match self.declared {
            Some(format) if !allowed => {
                sink.repair(&format!("{} does not have {what}", format.title()), "read all the same")
            }
            _ => Ok(()),
        }
    }

    /// Declares the prefix whose name came before.
    pub(super) fn declare_prefix(&mut self, reference: &str, sink: &mut Sink) -> Result<()> {
        let namespace = sink.resolve(reference, self.base.as_ref())?;
        sink.batch.add_prefix(&self.text, &namespace);
        self.prefixes.try_reserve(1)?;
        self.prefixes.insert(self.text.as_str().into(), (namespace, None));
        Ok(())
    }

    /// The term of a token that is a whole term: a number, a truth value, an IRI or a blank node's label.
    #[inline]
    pub(super) fn single_token_term(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<Option<TermId>> {
        let (text, datatype) = match *token {
            Token::Number(text, datatype) => (text, datatype),
            Token::Word(word @ ("true" | "false")) => (word, "boolean"),
            _ => return self.resource(token, sink),
        };
        self.scratch.clear();
        [XSD, datatype].iter().for_each(|part| push_text(&mut self.scratch, part));
        let datatype = sink.qualifier(TermKind::Typed, &self.scratch)?;
        sink.entry(datatype, text).map(Some)
    }

    #[inline]
    pub(super) fn open_literal(&mut self, text: &str, line: u32) -> Result<()> {
        self.text.clear();
        self.literal = Some(OpenLiteral { line, after_carets: false });
        append_text(&mut self.text, text)
    }

    /// Ends the open literal, if there is one, and tells whether the token belonged to it.
    #[inline]
    fn close_literal(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        let Some(literal) = self.literal.take() else { return Ok(false) };
        let (qualifier, taken) = match token {
            _ if literal.after_carets => {
                let datatype =
                    self.iri(token, sink)?.ok_or_else(|| Error::syntax("Expected a datatype after \"^^\""))?;
                (sink.datatype(datatype)?, true)
            }
            Token::Carets => {
                self.literal = Some(OpenLiteral { after_carets: true, ..literal });
                return Ok(true);
            }
            Token::At("") => return Err(Error::syntax("Expected a language tag after \"@\"")),
            Token::At(tag) => (sink.language(tag)?, true),
            _ => (sink.language("")?, false),
        };
        let object = sink.entry(qualifier, &self.text)?;
        self.deliver(object, literal.line, sink).map(|()| taken)
    }

    #[inline]
    pub(super) fn verb(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<Option<TermId>> {
        if matches!(token, Token::Word("a")) { Ok(Some(v::RDF_TYPE)) } else { self.iri(token, sink) }
    }

    #[inline]
    pub(super) fn resource(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<Option<TermId>> {
        if let Token::Blank(label) = token { sink.batch.blank(label).map(Some) } else { self.iri(token, sink) }
    }

    fn iri(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<Option<TermId>> {
        match token {
            Token::Iri(reference) => {
                let base = self.base.as_ref().filter(|_| !(sink.strict && self.is_line_based()));
                sink.iri(reference, base).map(Some)
            }
            Token::Prefixed(prefix, local) => match self.prefixes.get(*prefix) {
                Some((_, Some(namespace))) if iri::plain_end(local) == local.len() => sink.entry(*namespace, local),
                _ => self.expand(prefix, local, sink),
            }
            .map(Some),
            _ => Ok(None),
        }
    }

    #[inline(never)]
    fn expand(&mut self, prefix: &str, local: &str, sink: &mut Sink) -> Result<TermId> {
        let Some((namespace, qualifier)) = self.prefixes.get_mut(prefix) else {
            return self.assume_prefix(prefix, sink).and_then(|()| self.expand(prefix, local, sink));
        };
        self.scratch.clear();
        self.scratch.extend([namespace, local]);
        let id = sink.iri(&self.scratch, None)?;
        *qualifier = qualifier.or_else(|| sink.namespaces.find(namespace));
        Ok(id)
    }

    /// Only the four prefixes that mean the same everywhere may go undeclared.
    #[cold]
    fn assume_prefix(&mut self, prefix: &str, sink: &mut Sink) -> Result<()> {
        let cause = format!("The prefix \"{}:\" is not declared", excerpt(prefix));
        let namespace = Prefixes::core_namespace(prefix).ok_or_else(|| Error::syntax(&cause))?;
        sink.repair(&cause, &format!("it is taken for <{namespace}>"))?;
        self.prefixes.insert(prefix.into(), (namespace.to_owned(), None));
        Ok(())
    }

    #[inline]
    pub(super) fn emit(&mut self, triple: Triple, line: u32, sink: &mut Sink) -> Result<()> {
        self.flush(None, sink)?;
        self.latest = Some((triple, line));
        Ok(())
    }

    #[inline]
    pub(super) fn flush(&mut self, graph: Option<TermId>, sink: &mut Sink) -> Result<()> {
        let Some((triple, line)) = self.latest.take() else { return Ok(()) };
        sink.batch.push(triple, graph.or(self.block.flatten()), line)
    }
}
