//! What an element inherits from those around it: the base, the language, the direction and the version of RDF.

use std::rc::Rc;

use super::element::{Attributes, Namespaces};
use crate::Result;
use crate::syntax::iri::Base;
use crate::syntax::names::excerpt;
use crate::syntax::sink::Sink;
use crate::term::vocabulary::{ITS, RDF};
use crate::term::{QualifierId, TermKind, split_direction};

/// The attributes that RDF 1.2 adds. As names of elements, they are ordinary IRIs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rdf12Attribute {
    Version,
    ItsVersion,
    Direction,
    Annotation,
    AnnotationNodeId,
}

impl Rdf12Attribute {
    #[inline]
    pub fn of(name: &str, value: &str, namespaces: &Namespaces) -> Option<Self> {
        // This rules out `rdf:about` and `rdf:resource` without a lookup.
        if !matches!(name.as_bytes().last(), Some(b'n' | b'r' | b'D')) {
            return None;
        }
        let (prefix, local) = name.split_once(':')?;
        Some(match (namespaces.namespace(prefix)?, local) {
            (RDF, "version") if value == "1.1" || value.starts_with("1.2") => Self::Version,
            (RDF, "annotation") => Self::Annotation,
            (RDF, "annotationNodeID") => Self::AnnotationNodeId,
            (ITS, "version") => Self::ItsVersion,
            (ITS, "dir") => Self::Direction,
            _ => return None,
        })
    }
}

#[derive(Debug, Clone)]
pub struct Scope {
    pub base: Option<Rc<Base>>,
    /// The qualifier of literals without a datatype. It includes the direction.
    pub language: QualifierId,
    /// Directions and triple terms count only within `rdf:version="1.2"`.
    pub is_rdf_12: bool,
    direction: Option<&'static str>,
}

impl Scope {
    pub fn outermost(base: Option<Rc<Base>>, sink: &mut Sink) -> Result<Self> {
        Ok(Self { base, language: sink.language("")?, is_rdf_12: false, direction: None })
    }

    /// The scope within an element that has these attributes.
    #[inline]
    pub fn within(&self, attributes: &Attributes, namespaces: &Namespaces, sink: &mut Sink) -> Result<Self> {
        let mut scope = self.clone();
        for (name, value) in attributes.iter() {
            match (name, Rdf12Attribute::of(name, value, namespaces)) {
                ("xml:lang", _) => scope.language = sink.language(value)?,
                ("xml:base", _) if !value.is_empty() => {
                    scope.base = Some(Rc::new(sink.rebase(value, self.base.as_deref())?))
                }
                (_, Some(Rdf12Attribute::Version)) => scope.is_rdf_12 = value != "1.1",
                (_, Some(Rdf12Attribute::Direction)) => scope.direction = direction(value, sink)?,
                _ => {}
            }
        }
        if self.direction.or(scope.direction).is_some() {
            scope.apply_direction(self, sink)?;
        }
        Ok(scope)
    }

    #[cold]
    fn apply_direction(&mut self, outer: &Self, sink: &mut Sink) -> Result<()> {
        if !self.is_rdf_12 && outer.direction.is_none() {
            warn_without_version("its:dir", sink)?;
        }
        let qualifier = sink.batch.dictionary().qualifier(self.language);
        if qualifier.kind == TermKind::Tagged {
            let language = split_direction(qualifier.text).0;
            let tag = match self.direction.filter(|_| self.is_rdf_12) {
                Some(direction) => format!("{language}--{direction}"),
                None => language.to_owned(),
            };
            self.language = sink.language(&tag)?;
        }
        Ok(())
    }
}

fn direction(value: &str, sink: &mut Sink) -> Result<Option<&'static str>> {
    let known = ["ltr", "rtl"].into_iter().find(|direction| *direction == value);
    if known.is_none() && !value.is_empty() {
        sink.repair(&format!("The direction \"{}\" is neither ltr nor rtl", excerpt(value)), "it is ignored")?;
    }
    Ok(known)
}

/// The recommendation says to ignore RDF 1.2 syntax without `rdf:version`. So it is no error even in strict mode.
pub fn warn_without_version(what: &str, sink: &mut Sink) -> Result<()> {
    if sink.strict { Ok(()) } else { sink.repair(&format!("{what} needs rdf:version=\"1.2\""), "it is ignored") }
}
