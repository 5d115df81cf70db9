//! A start tag with its attributes read, and the namespaces in force.

use std::ops::Range;

use foldhash::HashMap;

use super::bindings::Bindings;
use crate::compact::{Pool, push_text, same_text};
use crate::syntax::names::{excerpt, is_name};
use crate::syntax::sink::Sink;
use crate::term::TermId;
use crate::term::vocabulary::RDF;
use crate::{Error, Result};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The attributes of one start tag. The buffers are used again for the next.
#[derive(Debug, Default)]
pub struct Attributes {
    pub names: String,
    pub values: String,
    spans: Vec<(Range<usize>, Range<usize>)>,
}

impl Attributes {
    pub fn clear(&mut self) {
        self.names.clear();
        self.values.clear();
        self.spans.clear();
    }

    /// Ends an attribute whose value has been appended to `values`.
    pub fn add(&mut self, name: &str) {
        let (name_start, value_start) = self.spans.last().map_or((0, 0), |last| (last.0.end, last.1.end));
        push_text(&mut self.names, name);
        self.spans.push((name_start..self.names.len(), value_start..self.values.len()));
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.spans.iter().map(|(name, value)| (&self.names[name.clone()], &self.values[value.clone()]))
    }

    pub fn check_distinct(&self) -> Result<()> {
        let repeated = |name| Err(Error::syntax(format!("The attribute {name} is given twice")));
        if self.spans.len() > 16 {
            let mut seen = Pool::default();
            for (index, (name, _)) in self.iter().enumerate() {
                if seen.intern(0, name)? as usize <= index {
                    return repeated(name);
                }
            }
            return Ok(());
        }
        let mut names = self.iter().map(|attribute| attribute.0).enumerate().skip(1);
        names
            .find(|&(index, name)| self.iter().take(index).any(|other| other.0 == name))
            .map_or(Ok(()), |found| repeated(found.1))
    }
}

/// What a name means to the grammar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Name {
    Rdf,
    Description,
    Li,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    /// `rdf:bagID`, `rdf:aboutEach` or `rdf:aboutEachPrefix`.
    Withdrawn,
    /// In no namespace.
    Unqualified,
    Iri(TermId),
}

impl Name {
    pub fn of_rdf(local: &str) -> Option<Self> {
        Some(match local {
            "RDF" => Self::Rdf,
            "Description" => Self::Description,
            "li" => Self::Li,
            "about" => Self::About,
            "ID" => Self::Id,
            "nodeID" => Self::NodeId,
            "resource" => Self::Resource,
            "datatype" => Self::Datatype,
            "parseType" => Self::ParseType,
            "bagID" | "aboutEach" | "aboutEachPrefix" => Self::Withdrawn,
            _ => return None,
        })
    }
}

#[derive(Debug, Default)]
pub struct Namespaces {
    bindings: Bindings,
    /// Names that have been looked up since the bindings last changed.
    names: HashMap<Box<str>, Name>,
    /// A direct-mapped cache in front of `names`, which saves hashing the whole name.
    recent: [(String, Option<Name>); 32],
}

impl Namespaces {
    pub fn mark(&self) -> usize {
        self.bindings.mark()
    }

    pub fn declare(&mut self, attributes: &Attributes) {
        for (prefix, namespace) in declarations(attributes) {
            self.bindings.bind(prefix, namespace);
            self.forget_names();
        }
    }

    #[inline]
    pub fn release(&mut self, mark: usize) {
        if self.mark() > mark {
            self.bindings.release(mark);
            self.forget_names();
        }
    }

    pub fn forget_names(&mut self) {
        self.names = HashMap::default();
        self.recent.iter_mut().for_each(|entry| entry.1 = None);
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        if prefix == "xml" { Some(XML) } else { self.bindings.get(prefix) }
    }

    pub fn in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        self.bindings.prefixes().filter_map(|prefix| Some((prefix, self.namespace(prefix)?)))
    }

    /// The namespace and local part of an element's name, or of a prefixed attribute's.
    pub fn split<'a>(&self, name: &'a str) -> Result<(&str, &'a str)> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespace(prefix) {
            None if !prefix.is_empty() => {
                Err(Error::syntax(format!("The prefix of {} is not declared", excerpt(name))))
            }
            namespace => Ok((namespace.unwrap_or_default(), local)),
        }
    }

    /// The meaning of a name that has been met before.
    #[inline(always)]
    pub fn known(&mut self, name: &str) -> Option<Name> {
        let end = name.as_bytes().last_chunk().map_or(0, |end| u32::from_le_bytes(*end));
        let place = ((end ^ name.len() as u32).wrapping_mul(0x9e37_79b9) >> 27) as usize;
        match &self.recent[place] {
            (known, Some(meaning)) if same_text(known, name) => Some(*meaning),
            _ => self.look_up(name, place),
        }
    }

    #[inline(never)]
    fn look_up(&mut self, name: &str, place: usize) -> Option<Name> {
        let meaning = *self.names.get(name)?;
        name.clone_into(&mut self.recent[place].0);
        Some(*self.recent[place].1.insert(meaning))
    }

    pub fn name(&mut self, name: &str, sink: &mut Sink) -> Result<Name> {
        self.known(name).map_or_else(|| self.new_name(name, sink), Ok)
    }

    fn new_name(&mut self, name: &str, sink: &mut Sink) -> Result<Name> {
        let (namespace, local) = self.split(name)?;
        if local.is_empty() {
            return Err(Error::syntax("A tag has no name. Is there a bare \"<\" in some text?"));
        }
        if !is_name(local) {
            sink.repair(&format!("\"{}\" is not a valid XML name", excerpt(name)), "it is used all the same")?;
        }
        let meaning = match Name::of_rdf(local).filter(|_| namespace == RDF) {
            Some(meaning) => meaning,
            None if namespace.is_empty() => Name::Unqualified,
            None => Name::Iri(sink.iri(&[namespace, local].concat(), None)?),
        };
        if self.names.len() < 10_000 {
            self.names.insert(name.into(), meaning);
        }
        Ok(meaning)
    }
}

/// The prefixes that a tag declares, with their namespaces.
#[inline]
pub fn declarations(attributes: &Attributes) -> impl Iterator<Item = (&str, &str)> {
    attributes.iter().filter_map(|(name, value)| match name.strip_prefix("xmlns")? {
        "" => Some(("", value)),
        rest => Some((rest.strip_prefix(':')?, value)),
    })
}
