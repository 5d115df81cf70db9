//! Short names for namespaces.

use std::borrow::Cow;

use super::vocabulary::{OWL, RDF, RDFS, SKOS, XSD};
use crate::compact::CollectVec;
use crate::compact::spelling::nearest;
use crate::{Error, ErrorKind, Result};

/// No document can give these another meaning.
const CORE: [(&str, &str); 4] = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];

const CUSTOMARY: [(&str, &str); 6] = [
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("eor", "http://dublincore.org/2000/03/13/eor#"),
    ("skos", SKOS),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("schema", "https://schema.org/"),
];

/// Schemes in common use whose IRIs look like prefixed names.
const OPAQUE_SCHEMES: &str = "about ark bitcoin blob cid data did doi file geo hdl info isbn jar javascript magnet mailto mid news sip sips sms tag tel urn uuid xmpp";

/// Who defined a prefix. A later kind replaces an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Authority {
    Custom,
    Document,
    Core,
    Caller,
}

/// A store's prefixes: built in, met in documents, and registered by the caller.
#[derive(Debug, Clone)]
pub struct Prefixes {
    /// By name.
    entries: Vec<Entry>,
}

#[derive(Debug, Clone)]
struct Entry {
    name: Box<str>,
    namespace: Box<str>,
    authority: Authority,
}

impl Default for Prefixes {
    fn default() -> Self {
        let mut prefixes = Self { entries: Vec::new() };
        for (list, authority) in [(&CORE[..], Authority::Core), (&CUSTOMARY[..], Authority::Custom)] {
            for &(name, namespace) in list {
                prefixes.set(name, namespace, authority);
            }
        }
        prefixes
    }
}

impl Prefixes {
    /// Defines a prefix for the caller, in place of any other of that name.
    pub fn register(&mut self, name: &str, namespace: &str) -> Result<()> {
        if !is_prefix_name(name) {
            return Err(Error::usage(format!(
                "\"{name}\" cannot be a prefix: it must start with a letter, and hold only letters, digits, '_', '-' and '.'"
            )));
        }
        if !is_namespace(namespace) {
            return Err(Error::usage(format!(
                "The namespace of \"{name}\" must be an absolute IRI, not \"{namespace}\""
            )));
        }
        self.set(name, namespace, Authority::Caller);
        Ok(())
    }

    /// Adopts a document's prefix, unless the caller or an earlier document has defined the name.
    /// One that Turtle and SPARQL could not spell is passed over.
    pub fn remember(&mut self, name: &str, namespace: &str) {
        let free = self.entry(name).is_none_or(|entry| entry.authority < Authority::Document);
        if free && is_prefix_name(name) && is_namespace(namespace) {
            self.set(name, namespace, Authority::Document);
        }
    }

    fn set(&mut self, name: &str, namespace: &str, authority: Authority) {
        let entry = Entry { name: name.into(), namespace: namespace.into(), authority };
        match self.position(name) {
            Ok(at) => self.entries[at] = entry,
            Err(at) => self.entries.insert(at, entry),
        }
    }

    fn position(&self, name: &str) -> Result<usize, usize> {
        self.entries.binary_search_by(|entry| (*entry.name).cmp(name))
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.get(self.position(name).ok()?)
    }

    /// The namespace of `rdf`, `rdfs`, `owl` or `xsd`.
    pub fn core_namespace(name: &str) -> Option<&'static str> {
        CORE.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The namespace of a prefix.
    pub fn namespace(&self, name: &str) -> Option<&str> {
        self.entry(name).map(|entry| &*entry.namespace)
    }

    /// Every prefix with its namespace, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|entry| (&*entry.name, &*entry.namespace))
    }

    /// The prefixes that are not built in, by name.
    pub fn declared(&self) -> impl Iterator<Item = (&str, &str)> {
        let declared =
            self.entries.iter().filter(|entry| matches!(entry.authority, Authority::Document | Authority::Caller));
        declared.map(|entry| (&*entry.name, &*entry.namespace))
    }

    /// The IRI that a string stands for: a prefixed name, an IRI, or an IRI in angle brackets.
    ///
    /// A string such as `fof:name`, which is far more likely a typing error than an IRI, is an
    /// `unknown-name` error.
    pub fn expand<'a>(&self, text: &'a str) -> Result<Cow<'a, str>> {
        if let Some(iri) = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Ok(iri.into());
        }
        let Some((name, local)) = text.split_once(':') else {
            let message = format!("\"{text}\" is neither an IRI nor a prefixed name. For text, pass a literal term");
            return Err(Error::new(ErrorKind::UnknownName, message));
        };
        if local.starts_with("//") {
            return Ok(text.into());
        }
        if let Some(namespace) = self.namespace(name) {
            return Ok([namespace, local].concat().into());
        }
        let known_scheme = OPAQUE_SCHEMES.split(' ').any(|scheme| scheme.eq_ignore_ascii_case(name));
        if is_scheme(name) && (known_scheme || local.contains([':', '/', '@'])) {
            return Ok(text.into());
        }
        let remedy = format!("Register it, or write <{text}> if this is an IRI");
        Err(unknown_prefix(name, local, self.iter().map(|entry| entry.0), &remedy))
    }

    /// The prefix with the longest namespace that starts `iri`, and the rest of the IRI.
    /// Among prefixes of one namespace, the caller's is preferred, then one that is not empty, then the first by name.
    pub fn compact<'a>(&self, iri: &'a str) -> Option<(&str, &'a str)> {
        let fitting = self.entries.iter().rev().filter_map(|Entry { name, namespace, authority }| {
            let local = iri.strip_prefix(&**namespace).filter(|local| !local.starts_with("//"))?;
            Some(((namespace.len(), *authority >= Authority::Core, !name.is_empty()), name, local))
        });
        fitting.max_by_key(|candidate| candidate.0).map(|(_, name, local)| (&**name, local))
    }
}

fn is_prefix_name(name: &str) -> bool {
    let letter = |character: char| character.is_ascii_alphabetic() || character >= 'À' && character.is_alphabetic();
    name.chars().next().is_none_or(letter)
        && !name.ends_with('.')
        && name.chars().all(|character| letter(character) || matches!(character, '0'..='9' | '_' | '-' | '.'))
}

fn is_scheme(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

fn is_namespace(namespace: &str) -> bool {
    namespace.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme))
        && !namespace.bytes().any(|byte| byte <= b' ' || b"<>\"{}|^`\\".contains(&byte))
}

/// The error for a prefix that is none of the known ones. `remedy` is the advice if none is spelled alike.
pub(crate) fn unknown_prefix<'a>(
    prefix: &str,
    local: &str,
    known: impl IntoIterator<Item = &'a str>,
    remedy: &str,
) -> Error {
    let known: Vec<&str> = known.into_iter().filter(|name| !name.is_empty()).collect_vec();
    let suggestions: Vec<String> =
        nearest(&prefix.to_ascii_lowercase(), known, 3).iter().map(|near| format!("{near}:{local}")).collect_vec();
    let advice = suggestions.first().map_or(remedy.to_owned(), |best| format!("Did you mean \"{best}\"?"));
    let message = format!("Unknown prefix \"{prefix}\" in \"{prefix}:{local}\". {advice}");
    Error::new(ErrorKind::UnknownName, message).suggesting(suggestions)
}
