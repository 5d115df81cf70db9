//! The grammar of the Turtle family, as a stack of what is expected next, fed one token at a time.

use foldhash::HashMap;

use super::lexer::{self, Token};
use crate::compact::push_text;
use crate::store::Triple;
use crate::syntax::Format;
use crate::syntax::iri::{self, Base};
use crate::syntax::names::excerpt;
use crate::syntax::pending::Pending;
use crate::syntax::reader::Grammar;
use crate::syntax::sink::{Sink, check_depth};
use crate::term::vocabulary::{self as v, XSD};
use crate::term::{Prefixes, QualifierId, TermId, TermKind, append_text};
use crate::{Error, Result};

/// What some members of the family have and others lack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Feature {
    Abbreviation,
    GraphBlock,
    GraphColumn,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Expect {
    Statement,
    /// After a term that may be a subject or a graph's name.
    VerbOrBlock(TermId),
    Verb(TermId),
    /// After a semicolon, or after a subject that had properties in its brackets.
    OptionalVerb(TermId),
    Object(TermId, TermId),
    AfterObject(TermId, TermId),
    /// After "[", which may be closed at once. A subject is then owed its properties.
    Brackets {
        node: TermId,
        is_subject: bool,
    },
    /// The next member of a list hangs on this subject and predicate.
    Member(TermId, TermId),
    /// After "(" at the start of a statement.
    SubjectList,
    Mark(u8),
    StatementEnd,
    GraphName,
    Block,
    PrefixName,
    PrefixIri,
    BaseIri,
}

/// A string that waits to see whether a language or a datatype follows.
#[derive(Debug, Clone, Copy)]
struct OpenLiteral {
    subject: TermId,
    predicate: TermId,
    line: u32,
    after_carets: bool,
}

#[derive(Debug, Default)]
pub struct TurtleReader {
    base: Option<Base>,
    declared: Option<Format>,
    hint: Option<Format>,
    seen: [bool; 3],
    /// The namespace of each prefix, and its qualifier once that is known to be sound.
    prefixes: HashMap<Box<str>, (String, Option<QualifierId>)>,
    /// Empty between statements.
    stack: Vec<Expect>,
    depth: usize,
    /// Inside a block, its graph.
    block: Option<Option<TermId>>,
    /// The latest triple, held back until it is known whether a graph's name follows it.
    latest: Option<(Triple, u32)>,
    literal: Option<OpenLiteral>,
    /// The open literal's text, or the prefix being declared.
    text: String,
    scratch: String,
    /// The line on which the latest statement ended.
    ended_on: u32,
}

impl Grammar for TurtleReader {
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()> {
        let mut offset = 0;
        sink.line = pending.line();
        while self.step(&pending.text, &mut offset, ended, sink).map_err(|error| pending.place(error, offset))? {}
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

    /// Moves `offset` past some blanks and one token. False means that there is no whole token.
    #[inline(always)]
    fn step(&mut self, text: &str, offset: &mut usize, ended: bool, sink: &mut Sink) -> Result<bool> {
        let (len, lines) = lexer::blanks(&text.as_bytes()[*offset..], ended);
        if sink.strict && lines > 0 && !self.stack.is_empty() && self.is_line_based() {
            return Err(Error::syntax("A statement must stand on one line and end in \".\""));
        }
        (*offset, sink.line) = (*offset + len, sink.line.saturating_add(lines));
        let text = &text[*offset..];
        let Some((token, len)) = lexer::token(text, ended, sink)? else { return Ok(false) };
        let raw = &text[..len];
        if !matches!(token, Token::Comment) {
            let is_basic = matches!(
                token,
                Token::Iri(_) | Token::Blank(_) | Token::String(_, true) | Token::Mark(b'.') | Token::Carets
            );
            if !(is_basic || matches!(token, Token::At(_)) && self.literal.is_some()) {
                self.uses(Feature::Abbreviation, sink)?;
            }
            if !self.close_literal(&token, sink)? {
                self.feed(&token, raw, sink)?;
            }
        }
        (*offset, sink.line) = (*offset + len, sink.line.saturating_add(lexer::lines_within(&token, raw)));
        Ok(true)
    }

    fn is_line_based(&self) -> bool {
        matches!(self.declared, Some(Format::NTriples | Format::NQuads))
    }

    #[inline(always)]
    fn uses(&mut self, feature: Feature, sink: &mut Sink) -> Result<()> {
        if std::mem::replace(&mut self.seen[feature as usize], true) { Ok(()) } else { self.admit(feature, sink) }
    }

    #[cold]
    fn admit(&self, feature: Feature, sink: &mut Sink) -> Result<()> {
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

    #[inline]
    fn feed(&mut self, token: &Token<'_>, raw: &str, sink: &mut Sink) -> Result<()> {
        use Expect as E;
        let unexpected =
            |expected: &str| Err(Error::syntax(format!("Expected {expected}, but found \"{}\"", excerpt(raw))));
        loop {
            let expect = self.stack.pop().unwrap_or(E::Statement);
            match (expect, token) {
                (E::Statement, _) => {
                    return if self.statement(token, sink)? { Ok(()) } else { unexpected("a subject or a directive") };
                }
                (E::VerbOrBlock(name), Token::Mark(b'{')) if self.block.is_none() => {
                    self.stack.pop();
                    return self.open_block(Some(name), sink);
                }
                (E::OptionalVerb(_), Token::Mark(b';')) if self.latest.is_none() => self.stack.push(expect),
                (E::OptionalVerb(_), Token::Mark(_)) => continue,
                (E::VerbOrBlock(subject) | E::Verb(subject) | E::OptionalVerb(subject), _) => {
                    let predicate =
                        if matches!(token, Token::Word("a")) { Some(v::RDF_TYPE) } else { self.iri(token, sink)? };
                    let Some(predicate) = predicate else { return unexpected("a predicate") };
                    self.stack.push(E::Object(subject, predicate));
                }
                (E::Object(subject, predicate), _) => {
                    self.stack.push(E::AfterObject(subject, predicate));
                    return if self.object(subject, predicate, token, sink)? {
                        Ok(())
                    } else {
                        unexpected("an object")
                    };
                }
                (E::AfterObject(subject, predicate), Token::Mark(b',')) => {
                    self.stack.push(E::Object(subject, predicate))
                }
                (E::AfterObject(subject, _), Token::Mark(b';')) => {
                    self.flush(None, sink)?;
                    self.stack.push(E::OptionalVerb(subject));
                }
                (E::AfterObject(..), Token::Iri(_) | Token::Blank(_)) if !self.seen[Feature::Abbreviation as usize] => {
                    self.uses(Feature::GraphColumn, sink)?;
                    let graph = self.resource(token, sink)?;
                    self.flush(graph, sink)?;
                }
                (E::AfterObject(..), _) => continue,
                (E::Brackets { node, is_subject }, Token::Mark(b']')) => {
                    self.depth -= 1;
                    self.stack.extend(is_subject.then_some(E::VerbOrBlock(node)));
                }
                (E::Brackets { node, is_subject }, _) => {
                    self.stack.extend(is_subject.then_some(E::OptionalVerb(node)));
                    self.stack.extend([E::Mark(b']'), E::Verb(node)]);
                    continue;
                }
                (E::Member(subject, predicate), Token::Mark(b')')) => {
                    self.depth -= 1;
                    self.emit(subject, predicate, v::RDF_NIL, sink.line, sink)?;
                }
                (E::SubjectList, Token::Mark(b')')) => {
                    self.depth -= 1;
                    self.stack.push(E::Verb(v::RDF_NIL));
                }
                (E::Member(..) | E::SubjectList, _) => {
                    let cell = sink.batch.fresh_blank()?;
                    match expect {
                        E::Member(subject, predicate) => self.emit(subject, predicate, cell, sink.line, sink)?,
                        _ => self.stack.push(E::Verb(cell)),
                    }
                    self.stack.push(E::Member(cell, v::RDF_REST));
                    return if self.object(cell, v::RDF_FIRST, token, sink)? {
                        Ok(())
                    } else {
                        unexpected("a member or \")\"")
                    };
                }
                (E::Mark(wanted), Token::Mark(found)) if wanted == *found => self.depth -= usize::from(wanted == b']'),
                (E::Mark(wanted), _) => return unexpected(&format!("\"{}\"", char::from(wanted))),
                (E::StatementEnd, Token::Mark(mark)) if *mark == b'.' || *mark == b'}' && self.block.is_some() => {
                    self.ended_on = sink.line;
                    self.flush(None, sink)?;
                    self.block = self.block.filter(|_| *mark == b'.');
                }
                (E::StatementEnd, _) => return unexpected("\".\", \";\" or \",\""),
                _ => return if self.heading(expect, token, sink)? { Ok(()) } else { unexpected(heading_part(expect)) },
            }
            return Ok(());
        }
    }

    fn statement(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        use Expect as E;
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        if sink.strict && self.is_line_based() && self.ended_on == sink.line {
            return Err(Error::syntax("A line may hold only one statement"));
        }
        match (token, self.block) {
            (Token::At("prefix"), None) => self.stack.extend([E::Mark(b'.'), E::PrefixName]),
            (Token::At("base"), None) => self.stack.extend([E::Mark(b'.'), E::BaseIri]),
            (Token::Word(word), None) if is(word, "prefix") => self.stack.push(E::PrefixName),
            (Token::Word(word), None) if is(word, "base") => self.stack.push(E::BaseIri),
            (Token::Word(word), None) if is(word, "graph") => self.stack.push(E::GraphName),
            (Token::Word("\u{feff}"), _) => {
                sink.repair("A byte-order mark stands inside the document", "it is ignored")?
            }
            (Token::Mark(b'{'), None) => self.open_block(None, sink)?,
            (Token::Mark(b'}'), Some(_)) => self.block = None,
            (Token::Mark(b'['), _) => {
                self.descend()?;
                self.stack.extend([E::StatementEnd, E::Brackets { node: sink.batch.fresh_blank()?, is_subject: true }]);
            }
            (Token::Mark(b'('), _) => {
                self.descend()?;
                self.stack.extend([E::StatementEnd, E::SubjectList]);
            }
            _ => {
                let Some(subject) = self.resource(token, sink)? else { return Ok(false) };
                self.stack.extend([E::StatementEnd, E::VerbOrBlock(subject)]);
            }
        }
        Ok(true)
    }

    /// The rest of a directive, or of `GRAPH name {`.
    #[cold]
    fn heading(&mut self, expect: Expect, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        match (expect, token) {
            (Expect::PrefixName, Token::Prefixed(prefix, local)) if local.is_empty() => {
                (*prefix).clone_into(&mut self.text);
                self.stack.push(Expect::PrefixIri);
            }
            (Expect::PrefixIri, Token::Iri(reference)) => {
                let namespace = sink.resolve(reference, self.base.as_ref())?;
                sink.batch.add_prefix(&self.text, &namespace);
                self.prefixes.try_reserve(1)?;
                self.prefixes.insert(self.text.as_str().into(), (namespace, None));
            }
            (Expect::BaseIri, Token::Iri(reference)) => self.base = Some(sink.rebase(reference, self.base.as_ref())?),
            (Expect::GraphName, Token::Mark(b'[')) => {
                self.descend()?;
                self.open_block(Some(sink.batch.fresh_blank()?), sink)?;
                self.stack.extend([Expect::Block, Expect::Mark(b']')]);
            }
            (Expect::GraphName, _) => {
                let Some(name) = self.resource(token, sink)? else { return Ok(false) };
                self.open_block(Some(name), sink)?;
                self.stack.push(Expect::Block);
            }
            (Expect::Block, Token::Mark(b'{')) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn open_block(&mut self, graph: Option<TermId>, sink: &mut Sink) -> Result<()> {
        self.block = Some(graph);
        self.uses(Feature::GraphBlock, sink)
    }

    fn descend(&mut self) -> Result<()> {
        check_depth(self.depth)?;
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn object(&mut self, subject: TermId, predicate: TermId, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        let mut typed = |text, datatype| {
            self.scratch.clear();
            [XSD, datatype].iter().for_each(|part| push_text(&mut self.scratch, part));
            let datatype = sink.qualifier(TermKind::Typed, &self.scratch)?;
            sink.entry(datatype, text)
        };
        let object = match token {
            Token::String(text, _) => {
                self.text.clear();
                append_text(&mut self.text, text)?;
                self.literal = Some(OpenLiteral { subject, predicate, line: sink.line, after_carets: false });
                return Ok(true);
            }
            Token::Number(text, datatype) => typed(text, datatype)?,
            Token::Word(word @ ("true" | "false")) => typed(word, "boolean")?,
            Token::Mark(b'(') => {
                self.stack.push(Expect::Member(subject, predicate));
                return self.descend().map(|()| true);
            }
            Token::Mark(b'[') => {
                self.descend()?;
                let node = sink.batch.fresh_blank()?;
                self.stack.push(Expect::Brackets { node, is_subject: false });
                node
            }
            _ => match self.resource(token, sink)? {
                Some(resource) => resource,
                None => return Ok(false),
            },
        };
        self.emit(subject, predicate, object, sink.line, sink).map(|()| true)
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
        self.emit(literal.subject, literal.predicate, object, literal.line, sink).map(|()| taken)
    }

    #[inline]
    fn resource(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<Option<TermId>> {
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
        let Some((namespace, sound)) = self.prefixes.get_mut(prefix) else {
            return self.assume_prefix(prefix, sink).and_then(|()| self.expand(prefix, local, sink));
        };
        self.scratch.clear();
        self.scratch.extend([namespace, local]);
        let id = sink.iri(&self.scratch, None)?;
        *sound = sound.or_else(|| sink.namespaces.find(namespace));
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
    fn emit(&mut self, subject: TermId, predicate: TermId, object: TermId, line: u32, sink: &mut Sink) -> Result<()> {
        self.flush(None, sink)?;
        self.latest = Some((Triple::new(subject, predicate, object), line));
        Ok(())
    }

    #[inline]
    fn flush(&mut self, graph: Option<TermId>, sink: &mut Sink) -> Result<()> {
        let Some((triple, line)) = self.latest.take() else { return Ok(()) };
        sink.batch.push(triple, graph.or(self.block.flatten()), line)
    }
}

fn heading_part(expect: Expect) -> &'static str {
    match expect {
        Expect::PrefixName => "a prefix and a colon",
        Expect::GraphName => "a graph's name",
        Expect::Block => "\"{\"",
        _ => "an IRI in angle brackets",
    }
}
