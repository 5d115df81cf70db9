//! Turning one whole JSON text into statements, with oxjsonld.
//!
//! That parser has two modes. The strict one follows the specification, and silently drops what has an invalid IRI or
//! language tag. The lenient one passes such terms on, so that they can be repaired, but it also passes on the keys that
//! the context does not define, with all that is nested in them. So those keys are dropped here, and where one of them
//! holds nodes, the strict mode is asked what is left without them.

use std::collections::BTreeSet;

use oxjsonld::{JsonLdParser, JsonLdSyntaxError, SliceJsonLdParser};
use oxrdf::{BlankNode, GraphName, Quad, Term};

use super::contexts::Contexts;
use super::{chains, graph_containers};
use crate::compact::memory;
use crate::store::Triple;
use crate::syntax::iri::{self, Base};
use crate::syntax::names::excerpt;
use crate::syntax::sink::{FALLBACK_BASE, Sink};
use crate::term::{TermId, TermKind};
use crate::{Error, Result};

/// How many undefined keys get a warning.
const MAX_KEYS_REPORTED: usize = 100;

#[derive(Debug, Default)]
pub struct Converter {
    base: Option<Base>,
    contexts: Contexts,
    /// The undefined keys that have had their warning.
    reported_keys: BTreeSet<String>,
}

/// The result of one pass of the parser.
#[derive(Debug, Default)]
struct Pass {
    statements: Vec<(Triple, Option<TermId>)>,
    /// Whether an undefined key has a node as its value.
    has_undefined_nesting: bool,
    /// Whether the strict mode would drop one of the statements.
    has_invalid_term: bool,
}

impl Converter {
    pub fn new(base: Option<Base>, contexts: Contexts) -> Self {
        Self { base, contexts, ..Self::default() }
    }

    /// Adds the statements of a text to the sink. `locate` places an error at an offset of the text.
    pub fn convert(&mut self, json: &str, sink: &mut Sink, locate: &dyn Fn(Error, usize) -> Error) -> Result<()> {
        let parser = self.parser(json, sink.strict, sink.strict)?;
        let mut pass = self.run(parser, sink, locate)?;
        if pass.has_undefined_nesting && !pass.has_invalid_term {
            let parser = self.parser(json, true, false)?;
            // If the strict mode refuses what the lenient mode accepted, the lenient result is kept.
            pass = self.run(parser, sink, locate).unwrap_or(pass);
        }
        pass.statements.into_iter().try_for_each(|(triple, graph)| sink.batch.push(triple, graph, 0))
    }

    /// A parser in the strict or the lenient mode. A missing base is made up, unless the whole read is strict.
    pub fn parser<'a>(&self, json: &'a str, strict_mode: bool, strict_read: bool) -> Result<SliceJsonLdParser<'a>> {
        chains::check(json)?;
        graph_containers::check(json, self.contexts.supplied())?;
        let mut parser = if strict_mode { JsonLdParser::new() } else { JsonLdParser::new().lenient() };
        if let Some(base) = self.base.as_ref().map(Base::as_str).or((!strict_read).then_some(FALLBACK_BASE)) {
            parser = parser.with_base_iri(base).map_err(|cause| Error::usage(cause.to_string()))?;
        }
        Ok(parser.for_slice(json).with_load_document_callback(self.contexts.callback()))
    }

    fn run(
        &mut self,
        mut parser: SliceJsonLdParser<'_>,
        sink: &mut Sink,
        locate: &dyn Fn(Error, usize) -> Error,
    ) -> Result<Pass> {
        let mut pass = Pass::default();
        while let Some(quad) = parser.next() {
            self.contexts.check()?;
            self.take(quad.map_err(|error| explain(&error, locate))?, &mut pass, sink)?;
            // The parser has only the prefixes of the node that it is in.
            if pass.statements.len() % 1024 == 1 {
                parser.prefixes().for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
            }
        }
        self.contexts.check()?;
        parser.prefixes().for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
        Ok(pass)
    }

    fn take(&mut self, quad: Quad, pass: &mut Pass, sink: &mut Sink) -> Result<()> {
        let key = quad.predicate.as_str();
        if !iri::has_scheme(key) {
            pass.has_undefined_nesting |= !quad.object.is_literal();
            if self.reported_keys.len() < MAX_KEYS_REPORTED && self.reported_keys.insert(key.to_owned()) {
                let cause = format!("The context maps the key \"{}\" to no IRI", excerpt(key));
                sink.repair(&cause, "it is dropped with its values")?;
            }
            return Ok(());
        }
        let mut intern = |term: Term| self.intern(term, &mut pass.has_invalid_term, sink);
        let triple = Triple::new(intern(quad.subject.into())?, intern(quad.predicate.into())?, intern(quad.object)?);
        let graph = match quad.graph_name {
            GraphName::NamedNode(name) => Some(intern(name.into())?),
            GraphName::BlankNode(name) => Some(intern(name.into())?),
            GraphName::DefaultGraph => None,
        };
        memory::push(&mut pass.statements, (triple, graph))
    }

    fn intern(&self, term: Term, is_invalid: &mut bool, sink: &mut Sink) -> Result<TermId> {
        if let Term::NamedNode(name) = &term {
            *is_invalid |= !iri::has_scheme(name.as_str());
            if let Some(reference) = name.as_str().strip_prefix(FALLBACK_BASE).filter(|_| self.base.is_none()) {
                sink.use_fallback_base(reference)?;
            }
        }
        let repairs = sink.warnings.total;
        let id = match term {
            Term::NamedNode(name) => sink.iri(name.as_str(), None),
            Term::BlankNode(node) => {
                *is_invalid |= BlankNode::new(node.as_str()).is_err();
                sink.batch.blank(node.as_str())
            }
            Term::Triple(_) => Err(Error::syntax("JSON-LD has no triple terms")),
            Term::Literal(literal) => {
                let qualifier = match (literal.language(), literal.direction()) {
                    (Some(tag), Some(direction)) => sink.language(&format!("{tag}--{direction}"))?,
                    (Some(tag), None) => sink.language(tag)?,
                    (None, _) => {
                        let datatype = sink.resolve(literal.datatype().as_str(), None)?;
                        sink.qualifier(TermKind::Typed, &datatype)?
                    }
                };
                sink.entry(qualifier, literal.value())
            }
        };
        *is_invalid |= sink.warnings.total > repairs;
        id
    }
}

fn explain(error: &JsonLdSyntaxError, locate: &dyn Fn(Error, usize) -> Error) -> Error {
    let message = error.to_string();
    let Some(place) = error.location() else { return Error::syntax(message) };
    let cause = message.split_once(": ").map_or(message.as_str(), |(_, cause)| cause);
    locate(Error::syntax(format!("The JSON is malformed: {cause}")), place.start.offset as usize)
}
