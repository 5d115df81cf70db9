//! The tree of elements, and finding the RDF in it.
//!
//! The root may be `rdf:RDF`, a single node element, or some other document with `rdf:RDF` inside.
//! The last two look alike at first. So such a root is first read as a node element, and its
//! triples are dropped if an `rdf:RDF` turns up inside it.

use std::rc::Rc;

use super::element::{self, Attributes, Namespaces};
use super::grammar::{Element, RdfGrammar, is_white_space};
use super::scope::Scope;
use crate::syntax::iri::Base;
use crate::syntax::names::excerpt;
use crate::syntax::sink::{MAX_DEPTH, Sink, check_depth};
use crate::term::TermId;
use crate::term::vocabulary::{OWL, RDF};
use crate::{Error, ErrorKind, Result};

/// What is known of the root element.
#[derive(Debug, Default)]
enum Root {
    /// It has not started.
    #[default]
    Prolog,
    /// The root is a node element, unless `rdf:RDF` turns up.
    MaybeNode,
    /// The root is no node element. If no `rdf:RDF` turns up, this is why the document is refused.
    Wrapper(Error),
    /// An `rdf:RDF` element has been found.
    Rdf,
}

#[derive(Debug)]
struct OpenElement {
    name_start: usize,
    namespaces: usize,
    line: u32,
    scope: Scope,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub base: Option<Rc<Base>>,
    root: Root,
    pub grammar: RdfGrammar,
    namespaces: Namespaces,
    open: Vec<OpenElement>,
    /// The names of the open elements, end to end.
    names: String,
    /// What the document is, if it is known not to be RDF/XML.
    other_format: Option<Error>,
}

impl Tree {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn in_prolog(&self) -> bool {
        matches!(self.root, Root::Prolog)
    }

    /// The subject and the scope of a property element that would start here, if the fast path may read it.
    #[inline(always)]
    pub fn property_context(&mut self) -> Option<(TermId, &Scope, &mut Namespaces)> {
        let is_settled = matches!(self.root, Root::Rdf) && self.open.len() < MAX_DEPTH;
        let (subject, open) = (self.grammar.subject()?, self.open.last().filter(|_| is_settled)?);
        Some((subject, &open.scope, &mut self.namespaces))
    }

    pub fn note_html(&mut self) {
        self.other_format = Some(Error::format(
            "This is an HTML page, not RDF. Check the address: it may be an error page, or a page about the data",
        ));
    }

    /// Replaces a syntax error by one that says what the document is, if it is known not to be RDF/XML.
    pub fn explain(&self, error: Error) -> Error {
        let other_format =
            self.other_format.clone().filter(|_| !matches!(self.root, Root::Rdf) && error.kind() == ErrorKind::Syntax);
        other_format.unwrap_or(error)
    }

    #[inline]
    pub fn start(&mut self, name: &str, attributes: &Attributes, sink: &mut Sink) -> Result<()> {
        check_depth(self.open.len())?;
        let namespaces = self.namespaces.mark();
        self.namespaces.declare(attributes);
        if !self.grammar.is_active() || matches!(self.root, Root::MaybeNode) {
            self.look_for_rdf(name, attributes, sink)?;
        }
        let scope = match self.open.last() {
            Some(parent) if self.grammar.in_literal() => parent.scope.clone(),
            Some(parent) => parent.scope.within(attributes, &self.namespaces, sink)?,
            None => Scope::outermost(self.base.clone(), sink)?.within(attributes, &self.namespaces, sink)?,
        };
        if self.grammar.is_active() || self.is_rdf(name) || self.open.is_empty() && matches!(self.root, Root::MaybeNode)
        {
            if !self.grammar.is_active() {
                self.namespaces.in_force().for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
            } else if namespaces < self.namespaces.mark() && !self.grammar.in_literal() {
                element::declarations(attributes)
                    .for_each(|(prefix, namespace)| sink.batch.add_prefix(prefix, namespace));
            }
            let started =
                self.grammar.start(Element { name, attributes, scope: &scope, namespaces: &mut self.namespaces, sink });
            started.or_else(|error| self.give_up_root_as_node(error, sink))?;
        }
        self.open.push(OpenElement { name_start: self.names.len(), namespaces, line: sink.line, scope });
        crate::compact::push_text(&mut self.names, name);
        Ok(())
    }

    fn is_rdf(&self, name: &str) -> bool {
        name.ends_with("RDF") && self.namespaces.split(name).is_ok_and(|parts| parts == (RDF, "RDF"))
    }

    #[cold]
    fn look_for_rdf(&mut self, name: &str, attributes: &Attributes, sink: &mut Sink) -> Result<()> {
        let (is_rdf, is_root) = (self.is_rdf(name) && !self.grammar.in_literal(), self.open.is_empty());
        if is_root && !self.in_prolog() {
            let cause = format!("<{}> follows the end of the root element", excerpt(name));
            return if is_rdf {
                sink.repair(&cause, "it is read as a further document")
            } else {
                Err(Error::syntax(cause))
            };
        }
        if is_rdf {
            if !is_root && !matches!(self.root, Root::Rdf) {
                self.start_over(sink)?;
            }
            self.root = Root::Rdf;
        } else if is_root {
            self.root = self.classify_root(name, attributes, sink)?;
        }
        Ok(())
    }

    fn classify_root(&mut self, name: &str, attributes: &Attributes, sink: &Sink) -> Result<Root> {
        let has = |wanted: &str| attributes.iter().any(|attribute| attribute.0 == wanted);
        let knows_rdf = self.namespaces.in_force().any(|binding| binding.1 == RDF);
        if name.eq_ignore_ascii_case("html") || name == "head" || name == "body" {
            self.note_html();
        }
        let (namespace, local) = self.namespaces.split(name)?;
        let is_named = attributes.iter().any(|attribute| attribute.0.ends_with("about"));
        if (namespace, local) == (OWL, "Ontology")
            && !is_named
            && (has("ontologyIRI") || !name.contains(':') || !knows_rdf)
        {
            let advice = "In Protégé, choose File, Save as, and then RDF/XML Syntax";
            return Err(Error::format(format!("This is OWL/XML, which is not RDF/XML. {advice}")));
        }
        if local == "RDF" {
            return Err(Error::syntax(format!(
                "<{name}> is in the namespace <{}>, where RDF/XML needs <{RDF}>",
                excerpt(namespace)
            )));
        }
        if self.other_format.is_none() && !knows_rdf {
            let cause = format!("This is XML with the root <{}>, and it holds no RDF/XML", excerpt(name));
            self.other_format = Some(Error::format(cause).on_line(sink.line));
        }
        // An XHTML page or an SVG image can happen to fit the grammar.
        let is_host = name.eq_ignore_ascii_case("html") || matches!(local, "svg" | "xmpmeta" | "feed" | "rss");
        let no_rdf = || Error::format(format!("This <{name}> document holds no rdf:RDF element")).on_line(sink.line);
        Ok(if is_host { Root::Wrapper(no_rdf()) } else { Root::MaybeNode })
    }

    /// Drops the triples read so far. The open scopes hold ids of the old batch, so they get new ones.
    fn start_over(&mut self, sink: &mut Sink) -> Result<()> {
        if sink.batch.is_empty() && matches!(self.root, Root::Wrapper(_)) {
            return Ok(());
        }
        let old = sink.batch.dictionary().clone();
        sink.start_over()?;
        self.grammar = RdfGrammar::default();
        self.namespaces.forget_names();
        for open in &mut self.open {
            let qualifier = old.qualifier(open.scope.language);
            open.scope.language = sink.qualifier(qualifier.kind, qualifier.text)?;
        }
        Ok(())
    }

    #[cold]
    fn give_up_root_as_node(&mut self, error: Error, sink: &mut Sink) -> Result<()> {
        if !matches!(self.root, Root::MaybeNode) || error.kind() != ErrorKind::Syntax {
            return Err(error);
        }
        self.grammar = RdfGrammar::default();
        sink.quoted.clear();
        self.root = Root::Wrapper(error.on_line(sink.line));
        Ok(())
    }

    #[inline]
    pub fn characters(&mut self, text: &str, sink: &mut Sink) -> Result<()> {
        if self.grammar.is_active() {
            return self.grammar.characters(text, sink).or_else(|error| self.give_up_root_as_node(error, sink));
        }
        match self.root {
            _ if !self.open.is_empty() || is_white_space(text) => Ok(()),
            Root::Prolog => {
                Err(Error::syntax(format!("The text \"{}\" stands before the root element", excerpt(text.trim()))))
            }
            _ => {
                sink.repair(&format!("The text \"{}\" follows the root element", excerpt(text.trim())), "it is ignored")
            }
        }
    }

    pub fn comment(&mut self, markup: &str) -> Result<()> {
        self.grammar.comment(markup)
    }

    #[inline]
    pub fn end(&mut self, name: &str, sink: &mut Sink) -> Result<()> {
        let Some(open) = self.open.pop() else {
            return Err(Error::syntax(format!("</{}> closes no element", excerpt(name))));
        };
        let expected = &self.names[open.name_start..];
        if !crate::compact::same_text(expected, name) {
            let (name, expected) = (excerpt(name), excerpt(expected));
            return Err(Error::syntax(format!("</{name}> does not close <{expected}> of line {}", open.line)));
        }
        self.names.truncate(open.name_start);
        self.namespaces.release(open.namespaces);
        self.grammar.end(name, &open.scope, sink)
    }

    pub fn finish(&mut self, sink: &Sink) -> Result<()> {
        match (self.open.last(), std::mem::take(&mut self.root)) {
            (Some(open), root) => {
                self.root = root;
                let name = excerpt(&self.names[open.name_start..]);
                Err(Error::syntax(format!("The document ends inside <{name}> of line {}. Was it cut off?", open.line)))
            }
            (None, Root::Prolog) => Err(Error::syntax("The document ends before its root element")),
            (None, Root::Wrapper(error)) => Err(self.other_format.take().unwrap_or(error)),
            // Any XML fits the grammar if enough of it is ignored.
            (None, Root::MaybeNode) if sink.warnings.total > 0 => self.other_format.take().map_or(Ok(()), Err),
            (None, _) => Ok(()),
        }
    }
}
