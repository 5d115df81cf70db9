//! What the attributes of a start tag mean to RDF.

use super::element::Name;
use super::grammar::Element;
use super::scope::Rdf12Attribute;
use crate::Result;
use crate::compact::IdSet;
use crate::syntax::iri::Base;
use crate::syntax::names::{excerpt, is_name};
use crate::syntax::sink::Sink;
use crate::term::TermId;
use crate::term::vocabulary as v;

/// The attributes that have a meaning in the grammar, with their IRIs resolved, and the others, which are properties.
#[derive(Default)]
pub struct RdfAttributes<'a> {
    pub about: Option<TermId>,
    pub id: Option<TermId>,
    pub node_id: Option<TermId>,
    pub resource: Option<TermId>,
    pub datatype: Option<TermId>,
    pub annotation: Option<TermId>,
    pub parse_type: Option<&'a str>,
    pub properties: Vec<(TermId, &'a str)>,
}

impl<'a> RdfAttributes<'a> {
    /// `ids` holds the IRIs that `rdf:ID` has made so far.
    pub fn read(element: &mut Element<'a>, ids: &mut IdSet) -> Result<Self> {
        let (sink, base) = (&mut *element.sink, element.scope.base.as_deref());
        let mut attributes = Self::default();
        for (name, value) in element.attributes.iter().filter(|attribute| !is_reserved(attribute.0)) {
            if let Some(attribute) = Rdf12Attribute::of(name, value, element.namespaces) {
                let reifier = match attribute {
                    Rdf12Attribute::Annotation => sink.iri(value, base)?,
                    Rdf12Attribute::AnnotationNodeId => node_id(value, name, sink)?,
                    // These have been read already, as part of the element's scope.
                    _ => continue,
                };
                if attributes.annotation.replace(reifier).is_some() {
                    sink.repair("A property has both rdf:annotation and rdf:annotationNodeID", "the last is used")?;
                }
                continue;
            }
            let meaning =
                if name.contains(':') { element.namespaces.name(name, sink)? } else { unqualified(name, sink)? };
            match meaning {
                Name::About => attributes.about = Some(sink.iri(value, base)?),
                Name::Resource => attributes.resource = Some(sink.iri(value, base)?),
                Name::Datatype => attributes.datatype = Some(sink.iri(value, base)?),
                Name::ParseType => attributes.parse_type = Some(value),
                Name::NodeId => attributes.node_id = Some(node_id(value, "rdf:nodeID", sink)?),
                Name::Id => attributes.id = Some(id(value, base, ids, sink)?),
                Name::Iri(predicate) => attributes.properties.push((predicate, value)),
                Name::Unqualified => {}
                _ => sink.repair(&format!("{name} cannot be an attribute"), "it is ignored")?,
            }
        }
        Ok(attributes)
    }
}

fn id(value: &str, base: Option<&Base>, ids: &mut IdSet, sink: &mut Sink) -> Result<TermId> {
    check_name(value, "rdf:ID", sink)?;
    let id = sink.iri(&format!("#{}", value.trim_start_matches('#')), base)?;
    if !ids.insert(id) {
        sink.repair(&format!("The rdf:ID \"{}\" is used twice", excerpt(value)), "both describe one resource")?;
    }
    Ok(id)
}

fn unqualified(name: &str, sink: &mut Sink) -> Result<Name> {
    let meaning = Name::of_rdf(name).or((name == "type").then_some(Name::Iri(v::RDF_TYPE)));
    let remedy = if meaning.is_some() { format!("it is read as rdf:{name}") } else { "it is ignored".to_owned() };
    // For documents that follow the syntax of 1999, the recommendation allows five names without a prefix.
    if !(sink.strict && matches!(name, "about" | "ID" | "resource" | "parseType" | "type")) {
        sink.repair(&format!("The attribute {} has no namespace", excerpt(name)), &remedy)?;
    }
    Ok(meaning.unwrap_or(Name::Unqualified))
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

/// Whether XML reserves the name, as it does all that start with "xml".
#[inline]
pub fn is_reserved(attribute: &str) -> bool {
    attribute.as_bytes().first_chunk().is_some_and(|start: &[u8; 3]| start.map(|byte| byte | 0x20) == *b"xml")
}
