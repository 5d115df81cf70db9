//! RDF/XML, with one typed node element for each subject.

use super::{Style, UsedPrefixes, escape, portable};
use crate::store::{Triple, View};
use crate::syntax::names::{is_name_part, is_name_start};
use crate::term::vocabulary::{RDF, RDF_TYPE, XSD_STRING};
use crate::term::{TermId, TermRef};

/// The names in the RDF namespace that mean something to the grammar.
const SYNTAX_NAMES: &str =
    "RDF Description li about ID nodeID resource datatype parseType bagID aboutEach aboutEachPrefix";

pub struct RdfXml {
    prefixes: UsedPrefixes,
}

impl RdfXml {
    pub fn new(mut prefixes: UsedPrefixes) -> Self {
        prefixes.retain(|name| {
            !name.is_empty() && !name.to_ascii_lowercase().starts_with("xml") && !UsedPrefixes::looks_invented(name)
        });
        prefixes.fix("rdf", RDF);
        Self { prefixes }
    }

    fn element_name(&self, term: TermRef<'_>) -> Option<String> {
        let (namespace, local) = qualified(term)?;
        Some([self.prefixes.name(&namespace)?, ":", local].concat())
    }
}

/// Splits an IRI so that its end is an XML name that can stand for it.
fn qualified(term: TermRef<'_>) -> Option<(String, &str)> {
    let TermRef::Iri { namespace, local } = term else { return None };
    let tail = local.trim_end_matches(is_name_part).len();
    // The digits of a percent escape must stay with their sign, or the namespace is no IRI.
    let tail = if local[..tail].ends_with('%') { tail + 2 } else { tail };
    let (before, name) = local.split_at(tail + local.get(tail..)?.find(is_name_start)?);
    let namespace = [namespace, before].concat();
    let reserved = namespace == RDF && SYNTAX_NAMES.split(' ').any(|syntax| syntax == name);
    (!reserved && namespace != "http://www.w3.org/2000/xmlns/").then_some((namespace, name))
}

fn attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    escape::xml_attribute(value, out);
    out.push('"');
}

fn reference(term: TermRef<'_>, name: &str, out: &mut String) {
    let TermRef::Blank(label) = term else { return attribute(name, &term.value(), out) };
    out.push_str(" rdf:nodeID=\"");
    escape::blank_label(label, out);
    out.push('"');
}

impl Style for RdfXml {
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str> {
        let (namespace, _) =
            qualified(view.term(triple.predicate)).ok_or("the predicate does not end in a usable XML name")?;
        self.prefixes.require(&namespace);
        let object = view.term(triple.object);
        if let Some((namespace, _)) = qualified(object).filter(|_| triple.predicate == RDF_TYPE) {
            self.prefixes.require(&namespace);
        }
        if escape::fits_xml(object.literal_text().unwrap_or_default()) {
            Ok(())
        } else {
            Err("XML has no control characters")
        }
    }

    fn open(&mut self, out: &mut String) {
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (name, namespace) in self.prefixes.used() {
            out.push_str("\n   ");
            attribute(&format!("xmlns:{name}"), namespace, out);
        }
        out.push_str(">\n");
    }

    /// The survey has refused named graphs.
    fn graph(&mut self, _: &View, _: TermId, _: &mut String) {}

    fn describe(&mut self, view: &View, triples: &[Triple], out: &mut String) {
        let Some(first) = triples.first() else { return };
        let class = self.element_name(view.term(first.object)).filter(|_| first.predicate == RDF_TYPE);
        let (node, properties) =
            (class.as_deref().unwrap_or("rdf:Description"), &triples[usize::from(class.is_some())..]);
        out.extend(["\n  <", node]);
        reference(portable(view, first.subject).as_ref(), "rdf:about", out);
        if properties.is_empty() {
            return out.push_str("/>\n");
        }
        out.push_str(">\n");
        for triple in properties {
            let (name, object) =
                (self.element_name(view.term(triple.predicate)).unwrap_or_default(), view.term(triple.object));
            out.extend(["    <", &name]);
            match object {
                TermRef::Typed { datatype: XSD_STRING, .. } => {}
                TermRef::Typed { datatype, .. } => attribute("rdf:datatype", datatype, out),
                TermRef::Tagged { language, .. } => attribute("xml:lang", language, out),
                _ => reference(portable(view, triple.object).as_ref(), "rdf:resource", out),
            }
            if let Some(text) = object.literal_text() {
                out.push('>');
                escape::xml_text(text, out);
                out.extend(["</", &name, ">\n"]);
            } else {
                out.push_str("/>\n");
            }
        }
        out.extend(["  </", node, ">\n"]);
    }

    fn close(&mut self, out: &mut String) {
        out.push_str("\n</rdf:RDF>\n");
    }
}
