//! The productions of RDF/XML, each in a function of its name.

use super::element::{Attributes, Name, Namespaces};
use super::scope::{Rdf12Attribute, Scope, warn_without_version};
use super::xml_literal::XmlLiteral;
use crate::compact::IdSet;
use crate::syntax::iri::Base;
use crate::syntax::names::{excerpt, is_name};
use crate::syntax::sink::Sink;
use crate::term::append_text as append;
use crate::term::vocabulary::{self as v, RDF};
use crate::term::{QualifierId, TermId, TermKind};
use crate::{Error, Result};

/// A triple that waits for its object.
#[derive(Debug, Clone, Copy)]
struct Arc {
    subject: TermId,
    predicate: TermId,
    /// The name that `rdf:ID` gives to the statement.
    reified: Option<TermId>,
    /// The reifier that `rdf:annotation` or `rdf:annotationNodeID` gives to the triple.
    annotation: Option<TermId>,
    line: u32,
}

impl Arc {
    fn new(subject: TermId, predicate: TermId, line: u32) -> Self {
        Self { subject, predicate, reified: None, annotation: None, line }
    }
}

/// What an open element may hold.
#[derive(Debug, Clone, Copy)]
enum Content {
    NodeElementList,
    PropertyEltList {
        subject: TermId,
        members: u32,
    },
    /// Text or one node element, whichever comes.
    Value {
        arc: Arc,
        datatype: Option<QualifierId>,
    },
    /// The object has been given. Only lenient reading takes a further node element.
    Complete(Arc),
    /// The next member goes into a new list node at the end of this arc.
    Collection(Arc),
    Literal(Arc),
    /// A node element that states one triple, which becomes a triple term.
    Triple(Arc),
}

/// The attributes of the grammar's own, resolved. The others are properties.
#[derive(Default)]
struct Syntax<'a> {
    about: Option<TermId>,
    id: Option<TermId>,
    node_id: Option<TermId>,
    resource: Option<TermId>,
    datatype: Option<TermId>,
    annotation: Option<TermId>,
    parse_type: Option<&'a str>,
    properties: Vec<(TermId, &'a str)>,
}

/// One start tag, and what is needed to read it.
pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: &'a Attributes,
    pub scope: &'a Scope,
    pub namespaces: &'a mut Namespaces,
    pub sink: &'a mut Sink,
}

#[derive(Debug, Default)]
pub struct RdfGrammar {
    open: Vec<Content>,
    text: String,
    literal: XmlLiteral,
    /// The IRIs that `rdf:ID` has made.
    ids: IdSet,
}

impl RdfGrammar {
    /// Whether an element of the grammar is open.
    pub fn is_active(&self) -> bool {
        !self.open.is_empty()
    }

    /// The subject of the open node element, if what comes next is one of its properties.
    #[inline(always)]
    pub fn subject(&self) -> Option<TermId> {
        if let Some(Content::PropertyEltList { subject, .. }) = self.open.last() { Some(*subject) } else { None }
    }

    /// Whether only elements can come next, so that blanks mean nothing.
    #[inline(always)]
    pub fn is_between_elements(&self) -> bool {
        !matches!(self.open.last(), None | Some(Content::Value { .. } | Content::Literal(_)))
    }

    pub fn in_literal(&self) -> bool {
        matches!(self.open.last(), Some(Content::Literal(_)))
    }

    #[inline]
    pub fn start(&mut self, mut element: Element<'_>) -> Result<()> {
        if self.in_literal() {
            return self.literal.start(element.name, element.attributes, element.namespaces);
        }
        let name = element.namespaces.name(element.name, element.sink)?;
        let content = match self.open.last_mut() {
            None if name == Name::Rdf => self.rdf(&mut element)?,
            Some(Content::PropertyEltList { subject, members }) => {
                *members += u32::from(name == Name::Li);
                let predicate = match name {
                    Name::Iri(predicate) => predicate,
                    Name::Li => element.sink.iri(&format!("{RDF}_{members}"), None)?,
                    _ => return Err(misplaced(&element, name, "a property")),
                };
                let subject = *subject;
                self.property_elt(subject, predicate, &mut element)?
            }
            _ => {
                let subject = self.node_element(name, &mut element)?;
                self.attach(subject, element.sink)?;
                Content::PropertyEltList { subject, members: 0 }
            }
        };
        self.open.push(content);
        Ok(())
    }

    #[inline]
    pub fn characters(&mut self, text: &str, sink: &mut Sink) -> Result<()> {
        match self.open.last() {
            Some(Content::Value { .. }) => append(&mut self.text, text),
            Some(Content::Literal(_)) => self.literal.characters(text),
            _ if is_blank(text) => Ok(()),
            _ => stray_text(text, sink),
        }
    }

    /// A comment or a processing instruction, which only an XML literal keeps.
    pub fn aside(&mut self, markup: &str) -> Result<()> {
        if self.in_literal() { append(&mut self.literal.text, markup) } else { Ok(()) }
    }

    #[inline]
    pub fn end(&mut self, name: &str, scope: &Scope, sink: &mut Sink) -> Result<()> {
        if self.literal.depth() > 0 {
            return self.literal.end(name);
        }
        let (arc, object) = match self.open.pop() {
            Some(Content::Value { arc, datatype }) => {
                (arc, sink.entry(datatype.unwrap_or(scope.language), &self.text)?)
            }
            Some(Content::Collection(arc)) => (arc, v::RDF_NIL),
            Some(Content::Literal(arc)) => {
                let datatype = sink.qualifier(TermKind::Typed, &format!("{RDF}XMLLiteral"))?;
                (arc, sink.entry(datatype, &std::mem::take(&mut self.literal.text))?)
            }
            Some(Content::Triple(arc)) => match sink.quoted.pop().as_deref() {
                _ if !scope.is_rdf_12 => return warn_without_version("rdf:parseType=\"Triple\"", sink),
                Some(&[triple]) => (arc, sink.batch.triple_term(&[(triple.subject, triple.predicate)], triple.object)?),
                _ => {
                    return Err(Error::syntax("A property with rdf:parseType=\"Triple\" must hold exactly one triple"));
                }
            },
            _ => return Ok(()),
        };
        self.text.clear();
        state(arc, object, sink)
    }

    fn rdf(&mut self, element: &mut Element<'_>) -> Result<Content> {
        for (name, value) in element.attributes.iter() {
            if !is_reserved(name) && Rdf12Attribute::of(name, value, element.namespaces).is_none() {
                element.sink.repair(&format!("rdf:RDF cannot have the attribute {name}"), "it is ignored")?;
            }
        }
        Ok(Content::NodeElementList)
    }

    fn node_element(&mut self, name: Name, element: &mut Element<'_>) -> Result<TermId> {
        if !matches!(name, Name::Description | Name::Iri(_)) {
            return Err(misplaced(element, name, "a node"));
        }
        let syntax = self.syntax(element)?;
        let sink = &mut *element.sink;
        if syntax.datatype.is_some() || syntax.parse_type.is_some() {
            sink.repair("A node element cannot have rdf:datatype or rdf:parseType", "it is ignored")?;
        }
        if syntax.annotation.is_some() {
            sink.repair("A node element cannot have rdf:annotation or rdf:annotationNodeID", "it is ignored")?;
        }
        if syntax.resource.is_some() {
            sink.repair("A node element cannot have rdf:resource", "it is read as rdf:about")?;
        }
        let mut names = [syntax.about, syntax.id, syntax.node_id, syntax.resource].into_iter().flatten();
        let subject = names.next().map_or_else(|| sink.batch.fresh_blank(), Ok)?;
        if names.next().is_some() {
            sink.repair(
                "A node element has more than one of rdf:about, rdf:ID and rdf:nodeID",
                "the first of these is used",
            )?;
        }
        if let Name::Iri(class) = name {
            sink.emit(subject, v::RDF_TYPE, class, sink.line)?;
        }
        property_attrs(subject, &syntax, element).map(|()| subject)
    }

    /// Makes a node the object of the property around it, as `resourcePropertyElt` and
    /// `parseTypeCollectionPropertyElt` do.
    fn attach(&mut self, node: TermId, sink: &mut Sink) -> Result<()> {
        let Some(content) = self.open.last_mut() else { return Ok(()) };
        match *content {
            Content::Value { arc, datatype } => {
                if datatype.is_some() {
                    sink.repair("A property with rdf:datatype holds an element", "the datatype is ignored")?;
                }
                if !is_blank(&self.text) {
                    return Err(Error::syntax(
                        "A property holds both text and an element. For markup, use rdf:parseType=\"Literal\"",
                    ));
                }
                self.text.clear();
                *content = Content::Complete(arc);
                state(arc, node, sink)
            }
            Content::Complete(arc) => {
                sink.repair("A property holds more than one value", "each becomes a value of that property")?;
                sink.emit(arc.subject, arc.predicate, node, sink.line)
            }
            Content::Collection(arc) => {
                let (cell, line) = (sink.batch.fresh_blank()?, sink.line);
                *content = Content::Collection(Arc::new(cell, v::RDF_REST, line));
                state(arc, cell, sink)?;
                sink.emit(cell, v::RDF_FIRST, node, line)
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn property_elt(&mut self, subject: TermId, predicate: TermId, element: &mut Element<'_>) -> Result<Content> {
        let mut arc = Arc::new(subject, predicate, element.sink.line);
        if element.attributes.names.is_empty() {
            return Ok(Content::Value { arc, datatype: None });
        }
        let syntax = self.syntax(element)?;
        (arc.reified, arc.annotation) = (syntax.id, syntax.annotation);
        if syntax.about.is_some() {
            element.sink.repair("A property element cannot have rdf:about", "it is read as rdf:resource")?;
        }
        let has_object = syntax.resource.or(syntax.node_id).or(syntax.about).is_some() || !syntax.properties.is_empty();
        if syntax.parse_type.is_some() && (has_object || syntax.datatype.is_some()) {
            element.sink.repair("rdf:parseType cannot go with other attributes", "the others decide")?;
        }
        match (syntax.parse_type, syntax.datatype) {
            (Some("Resource"), _) => parse_type_resource_property_elt(arc, &syntax, element),
            _ if has_object => empty_property_elt(arc, &syntax, element).map(|_| Content::Complete(arc)),
            (Some("Collection"), None) => Ok(Content::Collection(arc)),
            (Some("Triple"), None) => {
                element.sink.quoted.push(Vec::new());
                Ok(Content::Triple(arc))
            }
            (Some(_), None) => Ok(Content::Literal(arc)),
            (_, datatype) => literal_property_elt(arc, datatype, element.sink),
        }
    }

    fn syntax<'a>(&mut self, element: &mut Element<'a>) -> Result<Syntax<'a>> {
        let (sink, base) = (&mut *element.sink, element.scope.base.as_deref());
        let mut syntax = Syntax::default();
        for (name, value) in element.attributes.iter().filter(|attribute| !is_reserved(attribute.0)) {
            if let Some(attribute) = Rdf12Attribute::of(name, value, element.namespaces) {
                let reifier = match attribute {
                    Rdf12Attribute::Annotation => sink.iri(value, base)?,
                    Rdf12Attribute::AnnotationNodeId => node_id(value, name, sink)?,
                    // The scope has taken these.
                    _ => continue,
                };
                if syntax.annotation.replace(reifier).is_some() {
                    sink.repair("A property has both rdf:annotation and rdf:annotationNodeID", "the last is used")?;
                }
                continue;
            }
            let meaning =
                if name.contains(':') { element.namespaces.name(name, sink)? } else { unqualified(name, sink)? };
            match meaning {
                Name::About => syntax.about = Some(sink.iri(value, base)?),
                Name::Resource => syntax.resource = Some(sink.iri(value, base)?),
                Name::Datatype => syntax.datatype = Some(sink.iri(value, base)?),
                Name::ParseType => syntax.parse_type = Some(value),
                Name::NodeId => syntax.node_id = Some(node_id(value, "rdf:nodeID", sink)?),
                Name::Id => syntax.id = Some(self.id_attr(value, base, sink)?),
                Name::Iri(predicate) => syntax.properties.push((predicate, value)),
                Name::Bare => {}
                _ => sink.repair(&format!("{name} cannot be an attribute"), "it is ignored")?,
            }
        }
        Ok(syntax)
    }

    fn id_attr(&mut self, value: &str, base: Option<&Base>, sink: &mut Sink) -> Result<TermId> {
        check_name(value, "rdf:ID", sink)?;
        let id = sink.iri(&format!("#{}", value.trim_start_matches('#')), base)?;
        if !self.ids.insert(id) {
            sink.repair(&format!("The rdf:ID \"{}\" is used twice", excerpt(value)), "both describe one resource")?;
        }
        Ok(id)
    }
}

fn literal_property_elt(arc: Arc, datatype: Option<TermId>, sink: &mut Sink) -> Result<Content> {
    Ok(Content::Value { arc, datatype: datatype.map(|iri| sink.datatype(iri)).transpose()? })
}

fn parse_type_resource_property_elt(arc: Arc, syntax: &Syntax<'_>, element: &mut Element<'_>) -> Result<Content> {
    Ok(Content::PropertyEltList { subject: empty_property_elt(arc, syntax, element)?, members: 0 })
}

/// Returns the object.
fn empty_property_elt(arc: Arc, syntax: &Syntax<'_>, element: &mut Element<'_>) -> Result<TermId> {
    let sink = &mut *element.sink;
    if syntax.resource.is_some() && syntax.node_id.is_some() {
        sink.repair("A property has both rdf:resource and rdf:nodeID", "rdf:resource is used")?;
    }
    if syntax.datatype.is_some() {
        sink.repair("A property whose value is a resource has rdf:datatype", "it is ignored")?;
    }
    let object = syntax.resource.or(syntax.node_id).or(syntax.about).map_or_else(|| sink.batch.fresh_blank(), Ok)?;
    state(arc, object, sink)?;
    property_attrs(object, syntax, element).map(|()| object)
}

#[inline]
fn property_attrs(subject: TermId, syntax: &Syntax<'_>, Element { sink, scope, .. }: &mut Element<'_>) -> Result<()> {
    for &(predicate, value) in &syntax.properties {
        let is_type = predicate == v::RDF_TYPE;
        let object = if is_type { sink.iri(value, scope.base.as_deref())? } else { sink.entry(scope.language, value)? };
        sink.emit(subject, predicate, object, sink.line)?;
    }
    Ok(())
}

/// Emits a triple, and the triples that reify it if it has a name or a reifier.
#[inline]
fn state(Arc { subject, predicate, reified, annotation, line }: Arc, object: TermId, sink: &mut Sink) -> Result<()> {
    sink.emit(subject, predicate, object, line)?;
    if let Some(reifier) = annotation {
        let triple = sink.batch.triple_term(&[(subject, predicate)], object)?;
        sink.emit(reifier, v::RDF_REIFIES, triple, line)?;
    }
    let Some(name) = reified else { return Ok(()) };
    let parts = [
        (v::RDF_TYPE, v::RDF_STATEMENT),
        (v::RDF_SUBJECT, subject),
        (v::RDF_PREDICATE, predicate),
        (v::RDF_OBJECT, object),
    ];
    parts.into_iter().try_for_each(|(part, value)| sink.emit(name, part, value, line))
}

fn unqualified(name: &str, sink: &mut Sink) -> Result<Name> {
    let meaning = Name::of_rdf(name).or((name == "type").then_some(Name::Iri(v::RDF_TYPE)));
    let remedy = if meaning.is_some() { format!("it is read as rdf:{name}") } else { "it is ignored".to_owned() };
    // The recommendation still admits five names of 1999 without a prefix.
    if !(sink.strict && matches!(name, "about" | "ID" | "resource" | "parseType" | "type")) {
        sink.repair(&format!("The attribute {} has no namespace", excerpt(name)), &remedy)?;
    }
    Ok(meaning.unwrap_or(Name::Bare))
}

fn node_id(label: &str, attribute: &str, sink: &mut Sink) -> Result<TermId> {
    check_name(label, attribute, sink)?;
    sink.batch.blank(label)
}

fn check_name(value: &str, attribute: &str, sink: &mut Sink) -> Result<()> {
    if is_name(value) {
        return Ok(());
    }
    sink.repair(&format!("The {attribute} \"{}\" is not an XML name", excerpt(value)), "it is used all the same")
}

#[inline]
fn is_reserved(attribute: &str) -> bool {
    attribute.as_bytes().first_chunk().is_some_and(|start: &[u8; 3]| start.map(|byte| byte | 0x20) == *b"xml")
}

#[inline]
pub fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r'))
}

#[cold]
fn stray_text(text: &str, sink: &mut Sink) -> Result<()> {
    sink.repair(&format!("The text \"{}\" stands where no text can be", excerpt(text.trim())), "it is ignored")
}

#[cold]
fn misplaced(element: &Element<'_>, name: Name, role: &str) -> Error {
    let cause = if name == Name::Bare { "has no namespace, so it cannot be" } else { "cannot be" };
    Error::syntax(format!("The element <{}> {cause} {role}", excerpt(element.name)))
}
