//! The productions of RDF/XML, each in a function with the name that the recommendation gives it.

use super::attributes::{RdfAttributes, is_reserved};
use super::element::{Attributes, Name, Namespaces};
use super::property::OpenProperty;
use super::scope::{Rdf12Attribute, Scope, warn_without_version};
use super::xml_literal::XmlLiteral;
use crate::compact::IdSet;
use crate::syntax::names::excerpt;
use crate::syntax::sink::Sink;
use crate::term::append_text as append;
use crate::term::vocabulary::{self as v, RDF};
use crate::term::{QualifierId, TermId, TermKind};
use crate::{Error, Result};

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
        property: OpenProperty,
        datatype: Option<QualifierId>,
    },
    /// The object has been given. Only lenient reading takes a further node element.
    Complete(OpenProperty),
    /// The next member goes into a new list node that becomes the object of this property.
    Collection(OpenProperty),
    Literal(OpenProperty),
    /// A node element that states one triple, which becomes a triple term.
    Triple(OpenProperty),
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

    /// Whether only elements can come next, so that white space means nothing.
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
            _ if is_white_space(text) => Ok(()),
            _ => stray_text(text, sink),
        }
    }

    /// A comment or a processing instruction, which only an XML literal keeps.
    pub fn comment(&mut self, markup: &str) -> Result<()> {
        if self.in_literal() { append(&mut self.literal.text, markup) } else { Ok(()) }
    }

    #[inline]
    pub fn end(&mut self, name: &str, scope: &Scope, sink: &mut Sink) -> Result<()> {
        if self.literal.depth() > 0 {
            return self.literal.end(name);
        }
        let (property, object) = match self.open.pop() {
            Some(Content::Value { property, datatype }) => {
                (property, sink.entry(datatype.unwrap_or(scope.language), &self.text)?)
            }
            Some(Content::Collection(property)) => (property, v::RDF_NIL),
            Some(Content::Literal(property)) => {
                let datatype = sink.qualifier(TermKind::Typed, &format!("{RDF}XMLLiteral"))?;
                (property, sink.entry(datatype, &std::mem::take(&mut self.literal.text))?)
            }
            Some(Content::Triple(property)) => match sink.quoted.pop().as_deref() {
                _ if !scope.is_rdf_12 => return warn_without_version("rdf:parseType=\"Triple\"", sink),
                Some(&[triple]) => {
                    (property, sink.batch.triple_term(&[(triple.subject, triple.predicate)], triple.object)?)
                }
                _ => {
                    return Err(Error::syntax("A property with rdf:parseType=\"Triple\" must hold exactly one triple"));
                }
            },
            _ => return Ok(()),
        };
        self.text.clear();
        property.complete(object, sink)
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
        let attributes = RdfAttributes::read(element, &mut self.ids)?;
        let sink = &mut *element.sink;
        if attributes.datatype.is_some() || attributes.parse_type.is_some() {
            sink.repair("A node element cannot have rdf:datatype or rdf:parseType", "it is ignored")?;
        }
        if attributes.annotation.is_some() {
            sink.repair("A node element cannot have rdf:annotation or rdf:annotationNodeID", "it is ignored")?;
        }
        if attributes.resource.is_some() {
            sink.repair("A node element cannot have rdf:resource", "it is read as rdf:about")?;
        }
        let mut names =
            [attributes.about, attributes.id, attributes.node_id, attributes.resource].into_iter().flatten();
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
        property_attrs(subject, &attributes, element).map(|()| subject)
    }

    /// Makes a node the object of the property around it, as `resourcePropertyElt` and
    /// `parseTypeCollectionPropertyElt` do.
    fn attach(&mut self, node: TermId, sink: &mut Sink) -> Result<()> {
        let Some(content) = self.open.last_mut() else { return Ok(()) };
        match *content {
            Content::Value { property, datatype } => {
                if datatype.is_some() {
                    sink.repair("A property with rdf:datatype holds an element", "the datatype is ignored")?;
                }
                if !is_white_space(&self.text) {
                    return Err(Error::syntax(
                        "A property holds both text and an element. For markup, use rdf:parseType=\"Literal\"",
                    ));
                }
                self.text.clear();
                *content = Content::Complete(property);
                property.complete(node, sink)
            }
            Content::Complete(property) => {
                sink.repair("A property holds more than one value", "each becomes a value of that property")?;
                sink.emit(property.subject, property.predicate, node, sink.line)
            }
            Content::Collection(property) => {
                let (cell, line) = (sink.batch.fresh_blank()?, sink.line);
                *content = Content::Collection(OpenProperty::new(cell, v::RDF_REST, line));
                property.complete(cell, sink)?;
                sink.emit(cell, v::RDF_FIRST, node, line)
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn property_elt(&mut self, subject: TermId, predicate: TermId, element: &mut Element<'_>) -> Result<Content> {
        let mut property = OpenProperty::new(subject, predicate, element.sink.line);
        if element.attributes.names.is_empty() {
            return Ok(Content::Value { property, datatype: None });
        }
        let attributes = RdfAttributes::read(element, &mut self.ids)?;
        (property.statement, property.reifier) = (attributes.id, attributes.annotation);
        if attributes.about.is_some() {
            element.sink.repair("A property element cannot have rdf:about", "it is read as rdf:resource")?;
        }
        let has_object = attributes.resource.or(attributes.node_id).or(attributes.about).is_some()
            || !attributes.properties.is_empty();
        if attributes.parse_type.is_some() && (has_object || attributes.datatype.is_some()) {
            element.sink.repair("rdf:parseType cannot go with other attributes", "the others decide")?;
        }
        match (attributes.parse_type, attributes.datatype) {
            (Some("Resource"), _) => parse_type_resource_property_elt(property, &attributes, element),
            _ if has_object => empty_property_elt(property, &attributes, element).map(|_| Content::Complete(property)),
            (Some("Collection"), None) => Ok(Content::Collection(property)),
            (Some("Triple"), None) => {
                element.sink.quoted.push(Vec::new());
                Ok(Content::Triple(property))
            }
            (Some(_), None) => Ok(Content::Literal(property)),
            (_, datatype) => literal_property_elt(property, datatype, element.sink),
        }
    }
}

fn literal_property_elt(property: OpenProperty, datatype: Option<TermId>, sink: &mut Sink) -> Result<Content> {
    Ok(Content::Value { property, datatype: datatype.map(|iri| sink.datatype(iri)).transpose()? })
}

fn parse_type_resource_property_elt(
    property: OpenProperty,
    attributes: &RdfAttributes<'_>,
    element: &mut Element<'_>,
) -> Result<Content> {
    Ok(Content::PropertyEltList { subject: empty_property_elt(property, attributes, element)?, members: 0 })
}

/// Returns the object.
fn empty_property_elt(
    property: OpenProperty,
    attributes: &RdfAttributes<'_>,
    element: &mut Element<'_>,
) -> Result<TermId> {
    let sink = &mut *element.sink;
    if attributes.resource.is_some() && attributes.node_id.is_some() {
        sink.repair("A property has both rdf:resource and rdf:nodeID", "rdf:resource is used")?;
    }
    if attributes.datatype.is_some() {
        sink.repair("A property whose value is a resource has rdf:datatype", "it is ignored")?;
    }
    let object =
        attributes.resource.or(attributes.node_id).or(attributes.about).map_or_else(|| sink.batch.fresh_blank(), Ok)?;
    property.complete(object, sink)?;
    property_attrs(object, attributes, element).map(|()| object)
}

#[inline]
fn property_attrs(
    subject: TermId,
    attributes: &RdfAttributes<'_>,
    Element { sink, scope, .. }: &mut Element<'_>,
) -> Result<()> {
    for &(predicate, value) in &attributes.properties {
        let is_type = predicate == v::RDF_TYPE;
        let object = if is_type { sink.iri(value, scope.base.as_deref())? } else { sink.entry(scope.language, value)? };
        sink.emit(subject, predicate, object, sink.line)?;
    }
    Ok(())
}

#[inline]
pub fn is_white_space(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r'))
}

#[cold]
fn stray_text(text: &str, sink: &mut Sink) -> Result<()> {
    sink.repair(&format!("The text \"{}\" stands where no text can be", excerpt(text.trim())), "it is ignored")
}

#[cold]
fn misplaced(element: &Element<'_>, name: Name, role: &str) -> Error {
    let cause = if name == Name::Unqualified { "has no namespace, so it cannot be" } else { "cannot be" };
    Error::syntax(format!("The element <{}> {cause} {role}", excerpt(element.name)))
}
