//! The formats, their names, and telling them apart by content.

use crate::{Error, Result};

/// A way to write RDF down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// TriG.
    TriG,
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// JSON-LD.
    JsonLd,
    /// Trefoil's own binary format.
    Snapshot,
}

/// Each format's name, title, and media types and extensions.
const NAMES: [(Format, &str, &str, &str); 7] = [
    (Format::RdfXml, "rdfxml", "RDF/XML", "rdf/xml application/rdf+xml application/xml text/xml rdf rdfs owl xml xmp"),
    (Format::Turtle, "turtle", "Turtle", "text/turtle application/x-turtle text/n3 ttl n3"),
    (Format::TriG, "trig", "TriG", "application/trig application/x-trig"),
    (Format::NTriples, "ntriples", "N-Triples", "n-triples application/n-triples nt"),
    (Format::NQuads, "nquads", "N-Quads", "n-quads application/n-quads text/x-nquads nq"),
    (Format::JsonLd, "jsonld", "JSON-LD", "json-ld application/ld+json application/json json"),
    (Format::Snapshot, "snapshot", "a snapshot", "application/x-trefoil trefoil"),
];

impl Format {
    /// The format with a name, a media type or a file extension.
    pub fn named(name: &str) -> Result<Self> {
        let key = name.split(';').next().unwrap_or_default().trim().trim_start_matches('.').to_ascii_lowercase();
        let found = NAMES.iter().find(|entry| entry.1 == key || entry.3.split(' ').any(|alias| alias == key));
        found.map(|entry| entry.0).ok_or_else(|| {
            Error::usage(format!(
                "Unknown format \"{name}\". The formats are {}",
                NAMES.map(|entry| entry.1).join(", ")
            ))
        })
    }

    /// The name that the API uses.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The name that people use.
    pub fn title(self) -> &'static str {
        NAMES[self as usize].2
    }

    /// The format that the start of a text suggests. Turtle also stands for TriG, N-Triples and N-Quads, which one
    /// reader tells apart, and RDF/XML stands for any markup.
    /// `None` means that more text is needed to tell.
    pub(super) fn detect(text: &str, whole: bool) -> Option<Self> {
        let text = text.trim_start();
        let unsure = whole.then_some(Self::Turtle);
        let Some(first) = text.bytes().next() else { return unsure };
        let rest = text.get(1..).unwrap_or_default();
        match first {
            b'<' if rest.starts_with(['?', '!']) => Some(Self::RdfXml),
            b'<' => {
                let Some(end) = rest.find(|character: char| character == '>' || character.is_ascii_whitespace()) else {
                    return unsure;
                };
                let (name, after) = rest.split_at(end);
                let name = name.strip_suffix('/').filter(|name| !name.contains('/')).unwrap_or(name);
                if name.is_empty() || name.contains(['/', '#']) || name.matches(':').count() > 1 {
                    return Some(Self::Turtle);
                }
                // An element of RDF/XML needs a namespace, so a root without attributes is HTML or an IRI.
                let Some((inside, _)) = after.split_once('>') else { return whole.then_some(Self::RdfXml) };
                let known = ["html", "head", "body", "rdf:rdf"].iter().any(|known| known.eq_ignore_ascii_case(name));
                if known || inside.contains('=') {
                    return Some(Self::RdfXml);
                }
                let markup = after.contains("</") && (after.contains("xmlns") || after.contains(&format!("</{name}>")));
                if markup { Some(Self::RdfXml) } else { unsure.or((text.len() > 4096).then_some(Self::Turtle)) }
            }
            b'{' | b'[' => {
                let mut following = rest.bytes().filter(|byte| !byte.is_ascii_whitespace());
                match (first, following.next(), following.next()) {
                    (b'{', Some(b'"'), _) | (b'[', Some(b'{' | b'['), _) => Some(Self::JsonLd),
                    (_, Some(b'}' | b']'), None) => whole.then_some(Self::JsonLd),
                    (_, None, _) => whole.then_some(Self::JsonLd),
                    _ => Some(Self::Turtle),
                }
            }
            _ => Some(Self::Turtle),
        }
    }
}
