//! Triples with all their abbreviations: lists of predicates and objects, `[ … ]`, collections, and SPARQL 1.2's
//! reified triples and annotations. Patterns, templates and data share this grammar.

use super::lexer::Token;
use super::parser::Parser;
use super::terms::rdf;
use crate::Result;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Path, Slot, Variable};
use crate::term::{Term, TermKind};

/// Where triples stand, which decides what they may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Pattern,
    /// Of `CONSTRUCT` or `INSERT`.
    Template,
    DeleteTemplate,
    InsertData,
    DeleteData,
    Values,
}

impl Section {
    fn is_data(self) -> bool {
        matches!(self, Self::InsertData | Self::DeleteData | Self::Values)
    }

    fn allows_blank_nodes(self) -> bool {
        matches!(self, Self::Pattern | Self::Template | Self::InsertData)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Pattern => "a pattern",
            Self::Template => "a template",
            Self::DeleteTemplate => "DELETE",
            Self::InsertData => "INSERT DATA",
            Self::DeleteData => "DELETE DATA",
            Self::Values => "VALUES",
        }
    }
}

/// A basic graph pattern or a template, as far as it has been parsed.
pub(super) struct Block {
    section: Section,
    /// Where it starts in the text. This tells it from other blocks, which may not share its blank node labels.
    start: usize,
    /// Triples, and in a pattern also paths.
    pub patterns: Vec<Algebra>,
    /// The variables that stand for blank nodes.
    pub blank_nodes: Vec<Variable>,
}

impl Block {
    pub fn new(section: Section, start: usize) -> Self {
        Self { section, start, patterns: Vec::new(), blank_nodes: Vec::new() }
    }

    fn add(&mut self, triple: [Slot; 3]) -> Result<()> {
        memory::push(&mut self.patterns, Algebra::Triple(triple))
    }
}

enum Verb {
    Predicate(Slot),
    /// With the length of its text.
    Path(Path, usize),
}

impl Parser<'_> {
    /// Whether a subject comes next.
    pub(super) fn at_triples(&self) -> bool {
        match self.token {
            Token::Variable(_) | Token::BlankNode(_) | Token::String(_) | Token::Number(_) => true,
            Token::Symbol(symbol) => matches!(symbol, "[" | "(" | "<<" | "<<(" | "+" | "-"),
            _ => self.at_iri() || self.at_keyword("TRUE") || self.at_keyword("FALSE"),
        }
    }

    /// A subject and all that is said of it.
    pub(super) fn triples_same_subject(&mut self, block: &mut Block) -> Result<()> {
        let (offset, before) = (self.offset(), block.patterns.len());
        let subject = self.node(block, "a subject")?;
        self.check_subject(subject, block, offset)?;
        // A subject that has brought triples of its own, such as `[ :p 1 ]`, needs no predicate.
        if block.patterns.len() > before && !self.at_verb() { Ok(()) } else { self.property_list(subject, block) }
    }

    /// A pattern with an impossible subject matches nothing, but data with one would be lost without a word.
    fn check_subject(&self, subject: Slot, block: &Block, offset: usize) -> Result<()> {
        let is_resource = match subject {
            Slot::Term(id) => self.constants.get(id).as_ref().kind() == TermKind::Iri,
            Slot::Variable(variable) => !self.names.triple_terms.contains_key(&variable),
        };
        if block.section.is_data() && !is_resource {
            let message = format!("A literal or a triple term cannot be a subject in {}", block.section.name());
            return Err(self.error(offset, message));
        }
        Ok(())
    }

    fn at_verb(&self) -> bool {
        self.at_variable() || self.at_iri() || self.at_keyword("a") || self.at("^") || self.at("!") || self.at("(")
    }

    fn property_list(&mut self, subject: Slot, block: &mut Block) -> Result<()> {
        loop {
            let verb = self.verb(block)?;
            self.object(subject, &verb, block)?;
            while self.eat(",")? {
                if let Verb::Path(_, length) = verb {
                    self.expand_by(length.saturating_mul(size_of::<Algebra>()))?;
                }
                self.object(subject, &verb, block)?;
            }
            if !self.at(";") {
                return Ok(());
            }
            while self.eat(";")? {}
            if !self.at_verb() {
                return Ok(());
            }
        }
    }

    fn verb(&mut self, block: &Block) -> Result<Verb> {
        if block.section != Section::Pattern || self.at_variable() {
            return self.predicate(block).map(Verb::Predicate);
        }
        let start = self.offset();
        Ok(match self.path()? {
            Path::Link(predicates) => Verb::Predicate(Slot::Term(predicates[0])),
            path => Verb::Path(path, self.offset() - start),
        })
    }

    fn predicate(&mut self, block: &Block) -> Result<Slot> {
        match self.predicate_iri()? {
            Some(iri) => self.constant(iri),
            None if self.at_variable() => self.variable_in(block),
            None => Err(self.expected("a predicate")),
        }
    }

    /// An object, and the reifiers and annotations of its triple.
    fn object(&mut self, subject: Slot, verb: &Verb, block: &mut Block) -> Result<()> {
        let object = self.node(block, "an object")?;
        let is_annotated = self.at("~") || self.at("{|");
        match verb {
            Verb::Path(..) if is_annotated => {
                Err(self.error(self.offset(), "A path cannot have a reifier or an annotation"))
            }
            Verb::Path(path, _) => self.add_path(subject, path, object, &mut block.patterns),
            Verb::Predicate(predicate) => {
                let triple = [subject, *predicate, object];
                block.add(triple)?;
                if is_annotated { self.annotations(triple, block) } else { Ok(()) }
            }
        }
    }

    fn annotations(&mut self, triple: [Slot; 3], block: &mut Block) -> Result<()> {
        while self.at("~") || self.at("{|") {
            let reifier = self.reifier(triple, block)?;
            if self.eat("{|")? {
                self.nested(|parser| parser.property_list(reifier, block))?;
                self.expect_or("|}", "\";\", \",\"")?;
            }
        }
        Ok(())
    }

    /// Takes the reifier after `~`, or else makes a blank node, and states that it reifies the triple.
    fn reifier(&mut self, triple: [Slot; 3], block: &mut Block) -> Result<Slot> {
        let is_named = self.eat("~")?
            && (self.at_iri() || self.at("[") || matches!(self.token, Token::Variable(_) | Token::BlankNode(_)));
        let reifier = if is_named { self.term(block, "a reifier")? } else { self.fresh_blank_node(block)? };
        block.add([reifier, self.constant(rdf("reifies"))?, self.triple_term(triple)?])?;
        Ok(reifier)
    }

    /// A subject or an object. `role` names it in an error.
    fn node(&mut self, block: &mut Block, role: &str) -> Result<Slot> {
        if self.eat("[")? {
            let node = self.fresh_blank_node(block)?;
            if !self.at("]") {
                self.nested(|parser| parser.property_list(node, block))?;
            }
            self.expect_or("]", "\";\", \",\"")?;
            Ok(node)
        } else if self.eat("(")? {
            self.nested(|parser| parser.collection(block))
        } else {
            self.term_or_reified_triple(block, role)
        }
    }

    /// What follows the opening bracket of a collection.
    fn collection(&mut self, block: &mut Block) -> Result<Slot> {
        let nil = self.constant(rdf("nil"))?;
        if self.eat(")")? {
            return Ok(nil);
        }
        let (first, rest) = (self.constant(rdf("first"))?, self.constant(rdf("rest"))?);
        let head = self.fresh_blank_node(block)?;
        let mut cell = head;
        while cell != nil {
            let member = self.node(block, "a member of the collection or \")\"")?;
            let next = if self.eat(")")? { nil } else { self.fresh_blank_node(block)? };
            block.add([cell, first, member])?;
            block.add([cell, rest, next])?;
            cell = next;
        }
        Ok(head)
    }

    fn term_or_reified_triple(&mut self, block: &mut Block, role: &str) -> Result<Slot> {
        if !self.eat("<<")? {
            return self.term(block, role);
        }
        let triple = self.nested(|parser| parser.quoted_triple(block, Self::term_or_reified_triple))?;
        let reifier = self.reifier(triple, block)?;
        self.expect(">>")?;
        Ok(reifier)
    }

    /// The inside of `<< … >>` or `<<( … )>>`, whose subject and object are parsed by `end`.
    fn quoted_triple(
        &mut self,
        block: &mut Block,
        end: fn(&mut Self, &mut Block, &str) -> Result<Slot>,
    ) -> Result<[Slot; 3]> {
        let offset = self.offset();
        let subject = end(self, block, "a subject")?;
        self.check_subject(subject, block, offset)?;
        Ok([subject, self.predicate(block)?, end(self, block, "an object")?])
    }

    /// A variable or a term, which adds no triples.
    pub(super) fn term(&mut self, block: &mut Block, role: &str) -> Result<Slot> {
        if let Some(term) = self.iri_or_literal()? {
            self.constant(term)
        } else if self.at_variable() {
            self.variable_in(block)
        } else if let Token::BlankNode(label) = &self.token {
            let variable = self.labelled(label.clone(), block.start)?;
            let node = self.blank_node(variable, block)?;
            self.advance()?;
            Ok(node)
        } else if self.eat("[")? {
            let node = self.fresh_blank_node(block)?;
            self.expect("]")?;
            Ok(node)
        } else if self.eat("<<(")? {
            let triple = self.nested(|parser| parser.quoted_triple(block, Self::term))?;
            self.expect(")>>")?;
            self.triple_term(triple)
        } else {
            Err(self.expected(role))
        }
    }

    /// The name after `GRAPH` or `SERVICE`.
    pub(super) fn variable_or_iri(&mut self, block: &Block) -> Result<Slot> {
        if self.at_iri() {
            let iri = Term::iri(&self.iri()?);
            self.constant(iri)
        } else if self.at_variable() {
            self.variable_in(block)
        } else {
            Err(self.expected("an IRI or a variable"))
        }
    }

    fn variable_in(&mut self, block: &Block) -> Result<Slot> {
        if block.section.is_data() {
            return Err(self.error(self.offset(), format!("A variable is not allowed in {}", block.section.name())));
        }
        self.variable().map(Slot::Variable)
    }

    fn fresh_blank_node(&mut self, block: &mut Block) -> Result<Slot> {
        let variable = self.names.hidden();
        self.blank_node(variable, block)
    }

    fn blank_node(&self, variable: Variable, block: &mut Block) -> Result<Slot> {
        if !block.section.allows_blank_nodes() {
            let message = format!("A blank node, written or implied, is not allowed in {}", block.section.name());
            return Err(self.error(self.offset(), message));
        }
        memory::push(&mut block.blank_nodes, variable)?;
        Ok(variable.into())
    }
}
