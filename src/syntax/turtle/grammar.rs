//! The grammar of the Turtle family: what each token does in each [state](Expect).

use super::lexer::Token;
use super::parser::{Feature, TurtleReader};
use super::state::{Expect, Quote};
use crate::store::Triple;
use crate::syntax::names::excerpt;
use crate::syntax::sink::{Sink, check_depth};
use crate::term::TermId;
use crate::term::vocabulary as v;
use crate::{Error, Result};

impl TurtleReader {
    /// Takes one token. `raw` is the token as it was written.
    #[inline]
    pub(super) fn feed(&mut self, token: &Token<'_>, raw: &str, sink: &mut Sink) -> Result<()> {
        use Expect as E;
        loop {
            let expect = self.stack.pop().unwrap_or(E::Statement);
            let unexpected =
                || Error::syntax(format!("Expected {}, but found \"{}\"", expect.description(), excerpt(raw)));
            // An arm that leaves the token for the next state says `continue`.
            match (expect, token) {
                (E::Statement, _) => self.statement(token, sink)?.then_some(()).ok_or_else(unexpected)?,
                (E::VerbOrBlock(name), Token::Mark(b'{')) if self.block.is_none() => {
                    self.stack.pop();
                    self.open_block(Some(name), sink)?;
                }
                (E::OptionalVerb(_), Token::Mark(b';')) if self.latest.is_none() => self.stack.push(expect),
                (E::OptionalVerb(_), Token::Mark(_) | Token::Bracket("|}")) => continue,
                (E::VerbOrBlock(subject) | E::Verb(subject) | E::OptionalVerb(subject), _) => {
                    let predicate = self.verb(token, sink)?.ok_or_else(unexpected)?;
                    self.stack.push(E::Object(subject, predicate));
                }
                (E::Object(..) | E::Member(_), _) => {
                    self.stack.push(expect);
                    self.object(token, sink)?.then_some(()).ok_or_else(unexpected)?;
                }
                (E::AfterObject(triple), Token::Mark(b',')) => {
                    self.stack.push(E::Object(triple.subject, triple.predicate));
                }
                (E::AfterObject(triple), Token::Mark(b';')) => {
                    self.flush(None, sink)?;
                    self.stack.push(E::OptionalVerb(triple.subject));
                }
                (E::AfterObject(_), Token::Iri(_) | Token::Blank(_)) if !self.has_seen(Feature::Abbreviation) => {
                    self.uses(Feature::GraphColumn, sink)?;
                    let graph = self.resource(token, sink)?;
                    self.flush(graph, sink)?;
                }
                (E::AfterObject(triple) | E::AfterReified(triple), Token::Mark(b'~')) => {
                    self.stack.extend([expect, E::Reifier(triple)]);
                }
                // Without a "~", the reifier is a fresh blank node.
                (E::AfterObject(triple), Token::Bracket("{|")) | (E::AfterReified(triple), _) => {
                    self.stack.extend([expect, E::Reifier(triple)]);
                    self.reifier(None, sink)?;
                    continue;
                }
                (E::AfterObject(_), _) => continue,
                (E::StatementEnd, Token::Mark(mark)) if *mark == b'.' || *mark == b'}' && self.block.is_some() => {
                    self.ended_on = sink.line;
                    self.flush(None, sink)?;
                    self.block = self.block.filter(|_| *mark == b'.');
                }
                (E::Brackets { node, is_subject }, Token::Mark(b']')) => {
                    self.depth -= 1;
                    self.stack.extend(is_subject.then_some(E::VerbOrBlock(node)));
                }
                (E::Brackets { node, is_subject }, _) => {
                    self.stack.extend(is_subject.then_some(E::OptionalVerb(node)));
                    self.stack.extend([E::Closing("]"), E::Verb(node)]);
                    continue;
                }
                (E::ListStart | E::AfterMember(_), _) => {
                    let is_end = matches!(token, Token::Mark(b')'));
                    let node = if is_end { v::RDF_NIL } else { sink.batch.fresh_blank()? };
                    match expect {
                        E::AfterMember(previous) => {
                            self.emit(Triple::new(previous, v::RDF_REST, node), sink.line, sink)?
                        }
                        _ => self.deliver(node, sink.line, sink)?,
                    }
                    if !is_end {
                        self.stack.push(E::Member(node));
                        continue;
                    }
                    self.depth -= 1;
                }
                (E::QuotedSubject(quote) | E::QuotedObject(quote, ..), _) => {
                    self.stack.push(expect);
                    self.quoted_part(quote, token, sink)?.then_some(()).ok_or_else(unexpected)?;
                }
                (E::QuotedVerb(quote, subject), _) => {
                    let predicate = self.verb(token, sink)?.ok_or_else(unexpected)?;
                    self.stack.push(E::QuotedObject(quote, subject, predicate));
                }
                (E::Reifier(_), _) => {
                    let name = self.resource(token, sink)?;
                    self.stack.push(expect);
                    self.reifier(name, sink)?;
                    match token {
                        Token::Mark(b'[') => self.descend(&[E::Closing("]")])?,
                        _ if name.is_none() => continue,
                        _ => {}
                    }
                }
                (E::AfterReifier(reifier), _) if matches!(self.stack.last(), Some(E::AfterReified(_))) => {
                    self.stack.pop();
                    self.deliver(reifier, sink.line, sink)?;
                    self.stack.push(E::Closing(">>"));
                    continue;
                }
                (E::AfterReifier(reifier), Token::Bracket("{|")) => {
                    self.descend(&[E::Closing("|}"), E::Verb(reifier)])?
                }
                (E::AfterReifier(_), _) => continue,
                (E::Closing(bracket), _) if bracket == raw => self.depth -= 1,
                _ => self.directive(expect, token, raw, sink)?.then_some(()).ok_or_else(unexpected)?,
            }
            return Ok(());
        }
    }

    /// Starts a statement, or tells that the token cannot.
    fn statement(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        use Expect as E;
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        if sink.strict && self.is_line_based() && self.ended_on == sink.line {
            return Err(Error::syntax("A line may hold only one statement"));
        }
        match (token, self.block) {
            (Token::At("prefix"), None) => self.stack.extend([E::DirectiveEnd, E::PrefixName]),
            (Token::At("base"), None) => self.stack.extend([E::DirectiveEnd, E::BaseIri]),
            (Token::At("version"), None) => self.stack.extend([E::DirectiveEnd, E::Version]),
            (Token::Word(word), None) if is(word, "prefix") => self.stack.push(E::PrefixName),
            (Token::Word(word), None) if is(word, "base") => self.stack.push(E::BaseIri),
            (Token::Word(word), None) if is(word, "version") => self.stack.push(E::Version),
            (Token::Word(word), None) if is(word, "graph") => self.stack.push(E::GraphName),
            (Token::Word("\u{feff}"), _) => {
                sink.repair("A byte-order mark stands inside the document", "it is ignored")?
            }
            (Token::Mark(b'{'), None) => self.open_block(None, sink)?,
            (Token::Mark(b'}'), Some(_)) => self.block = None,
            (Token::Mark(b'['), _) => {
                self.descend(&[E::StatementEnd, E::Brackets { node: sink.batch.fresh_blank()?, is_subject: true }])?;
            }
            (Token::Mark(b'('), _) => {
                self.descend(&[E::StatementEnd, E::Subject { needs_verb: true }, E::ListStart])?
            }
            (Token::Bracket("<<"), _) => {
                self.descend(&[E::StatementEnd, E::Subject { needs_verb: false }, E::QuotedSubject(Quote::Reified)])?;
            }
            (Token::Bracket("<<("), _) => {
                return Err(Error::syntax(
                    "A triple term can only be an object. To describe a triple, write << s p o >>",
                ));
            }
            _ => {
                let Some(subject) = self.resource(token, sink)? else { return Ok(false) };
                self.stack.extend([E::StatementEnd, E::VerbOrBlock(subject)]);
            }
        }
        Ok(true)
    }

    /// Goes on with a directive or with `GRAPH name {`, or tells that the token cannot.
    #[cold]
    fn directive(&mut self, expect: Expect, token: &Token<'_>, raw: &str, sink: &mut Sink) -> Result<bool> {
        match (expect, token) {
            (Expect::PrefixName, Token::Prefixed(prefix, local)) if local.is_empty() => {
                (*prefix).clone_into(&mut self.text);
                self.stack.push(Expect::PrefixIri);
            }
            (Expect::PrefixIri, Token::Iri(reference)) => self.declare_prefix(reference, sink)?,
            (Expect::BaseIri, Token::Iri(reference)) => self.base = Some(sink.rebase(reference, self.base.as_ref())?),
            // The version is only a hint: RDF 1.2 is read with or without it.
            (Expect::Version, Token::String(..)) if !raw.starts_with("\"\"\"") && !raw.starts_with("'''") => {}
            (Expect::GraphName, Token::Mark(b'[')) => {
                self.open_block(Some(sink.batch.fresh_blank()?), sink)?;
                self.descend(&[Expect::Block, Expect::Closing("]")])?;
            }
            (Expect::GraphName, _) => {
                let Some(name) = self.resource(token, sink)? else { return Ok(false) };
                self.open_block(Some(name), sink)?;
                self.stack.push(Expect::Block);
            }
            (Expect::Block, Token::Mark(b'{')) | (Expect::DirectiveEnd, Token::Mark(b'.')) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn open_block(&mut self, graph: Option<TermId>, sink: &mut Sink) -> Result<()> {
        self.block = Some(graph);
        self.uses(Feature::GraphBlock, sink)
    }

    /// Opens a level of nesting, with these states.
    fn descend(&mut self, states: &[Expect]) -> Result<()> {
        check_depth(self.depth)?;
        self.depth += 1;
        self.stack.extend_from_slice(states);
        Ok(())
    }

    /// Starts the object that the top state waits for, or tells that the token cannot.
    #[inline]
    fn object(&mut self, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        match token {
            Token::String(text, _) => self.open_literal(text, sink.line)?,
            Token::Mark(b'(') => self.descend(&[Expect::ListStart])?,
            Token::Mark(b'[') => {
                let node = sink.batch.fresh_blank()?;
                self.deliver(node, sink.line, sink)?;
                self.descend(&[Expect::Brackets { node, is_subject: false }])?;
            }
            Token::Bracket("<<(") => self.descend(&[Expect::QuotedSubject(Quote::TripleTerm)])?,
            Token::Bracket("<<") => self.descend(&[Expect::QuotedSubject(Quote::Reified)])?,
            _ => {
                let Some(term) = self.single_token_term(token, sink)? else { return Ok(false) };
                self.deliver(term, sink.line, sink)?;
            }
        }
        Ok(true)
    }

    /// Like [`Self::object`] for the subject or object within a quote, where there are no lists and no properties.
    fn quoted_part(&mut self, quote: Quote, token: &Token<'_>, sink: &mut Sink) -> Result<bool> {
        let is_subject = matches!(self.stack.last(), Some(Expect::QuotedSubject(_)));
        match token {
            Token::Mark(b'[') => {
                self.deliver(sink.batch.fresh_blank()?, sink.line, sink)?;
                self.descend(&[Expect::Closing("]")]).map(|()| true)
            }
            Token::Mark(_) => Ok(false),
            Token::Bracket("<<") if quote == Quote::TripleTerm => Ok(false),
            Token::Bracket("<<(") | Token::String(..) | Token::Number(..) | Token::Word(_) if is_subject => Ok(false),
            _ => self.object(token, sink),
        }
    }

    /// Hands a term to the state that waits for it. `line` is where the term starts.
    #[inline]
    pub(super) fn deliver(&mut self, term: TermId, line: u32, sink: &mut Sink) -> Result<()> {
        let Some(top) = self.stack.last_mut() else { return Ok(()) };
        match *top {
            Expect::Object(subject, predicate) => {
                let triple = Triple::new(subject, predicate, term);
                *top = Expect::AfterObject(triple);
                return self.emit(triple, line, sink);
            }
            Expect::Member(node) => {
                *top = Expect::AfterMember(node);
                return self.emit(Triple::new(node, v::RDF_FIRST, term), line, sink);
            }
            Expect::Subject { needs_verb: true } => *top = Expect::Verb(term),
            Expect::Subject { needs_verb: false } => *top = Expect::OptionalVerb(term),
            Expect::QuotedSubject(quote) => *top = Expect::QuotedVerb(quote, term),
            Expect::QuotedObject(Quote::Reified, subject, predicate) => {
                *top = Expect::AfterReified(Triple::new(subject, predicate, term));
            }
            Expect::QuotedObject(Quote::TripleTerm, ..) => return self.complete_triple_term(term, line, sink),
            _ => {}
        }
        Ok(())
    }

    /// Triple terms nest only in the object, so the innermost object completes all that are open.
    #[cold]
    fn complete_triple_term(&mut self, object: TermId, line: u32, sink: &mut Sink) -> Result<()> {
        let mut levels = Vec::new();
        while let Some(&Expect::QuotedObject(Quote::TripleTerm, subject, predicate)) = self.stack.last() {
            levels.push((subject, predicate));
            self.stack.pop();
        }
        let term = sink.batch.triple_term(&levels, object)?;
        self.deliver(term, line, sink)?;
        self.stack.extend(levels.iter().map(|_| Expect::Closing(")>>")));
        Ok(())
    }

    /// Gives the top state, a [`Expect::Reifier`], its node, which is a fresh blank node unless it is named.
    #[cold]
    fn reifier(&mut self, name: Option<TermId>, sink: &mut Sink) -> Result<()> {
        let Some(Expect::Reifier(triple)) = self.stack.pop() else { return Ok(()) };
        let reifier = name.map_or_else(|| sink.batch.fresh_blank(), Ok)?;
        let term = sink.batch.triple_term(&[(triple.subject, triple.predicate)], triple.object)?;
        self.stack.push(Expect::AfterReifier(reifier));
        self.emit(Triple::new(reifier, v::RDF_REIFIES, term), sink.line, sink)
    }
}
