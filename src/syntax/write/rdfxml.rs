//! RDF/XML, with one typed node element for each subject.

use super::escape::attribute;
use super::{LabelledView, Style, UsedPrefixes, escape};
use crate::store::{Triple, View};
use crate::syntax::names::{is_name_part, is_name_start};
use crate::term::vocabulary::{ITS, RDF, RDF_TYPE, XSD_STRING};
use crate::term::{TermId, TermRef, split_direction};

/// The names in the RDF namespace that mean something to the grammar.
const SYNTAX_NAMES: &str =
    "RDF Description li about ID nodeID resource datatype parseType bagID aboutEach aboutEachPrefix";

pub struct RdfXml {
    prefixes: UsedPrefixes,
    /// Whether the root must announce RDF 1.2, and whether it must also announce directions.
    needs_rdf_12: bool,
    has_directions: bool,
}

impl RdfXml {
    pub fn new(mut prefixes: UsedPrefixes) -> Self {
        prefixes.retain(|name| {
            !name.is_empty() && !name.to_ascii_lowercase().starts_with("xml") && !UsedPrefixes::looks_invented(name)
        });
        prefixes.fix("rdf", RDF);
        prefixes.suggest("its", ITS);
        Self { prefixes, needs_rdf_12: false, has_directions: false }
    }

    fn element_name(&self, term: TermRef<'_>) -> Option<String> {
        let (namespace, local) = qualified(term)?;
        Some([self.prefixes.name(&namespace)?, ":", local].concat())
    }

    fn its_name(&self, local: &str) -> String {
        [self.prefixes.name(ITS).unwrap_or_default(), ":", local].concat()
    }

    fn property(&self, predicate: TermRef<'_>, object: TermRef<'_>, out: &mut String) {
        let name = self.element_name(predicate).unwrap_or_default();
        out.extend(["<", &name]);
        if let Some([subject, predicate, object]) = object.as_triple() {
            out.push_str(" rdf:parseType=\"Triple\"><rdf:Description");
            reference(subject, "rdf:about", out);
            out.push('>');
            self.property(predicate, object, out);
            return out.extend(["</rdf:Description></", &name, ">"]);
        }
        match object {
            TermRef::Typed { datatype: XSD_STRING, .. } => {}
            TermRef::Typed { datatype, .. } => attribute("rdf:datatype", datatype, out),
            TermRef::Tagged { language, .. } => {
                let (language, direction) = split_direction(language);
                attribute("xml:lang", language, out);
                direction.inspect(|direction| attribute(&self.its_name("dir"), direction, out));
            }
            _ => reference(object, "rdf:resource", out),
        }
        if let Some(text) = object.literal_text() {
            out.push('>');
            escape::xml_text(text, out);
            out.extend(["</", &name, ">"]);
        } else {
            out.push_str("/>");
        }
    }

    /// Notes the prefixes and the version that a property needs, or says why it cannot be written.
    fn survey_property(&mut self, predicate: TermRef<'_>, object: TermRef<'_>) -> Result<(), &'static str> {
        let (namespace, _) = qualified(predicate).ok_or("the predicate does not end in a usable XML name")?;
        self.prefixes.require(&namespace);
        self.needs_rdf_12 |= object.needs_rdf_12();
        if let Some([_, predicate, object]) = object.as_triple() {
            return self.survey_property(predicate, object);
        }
        if object.needs_rdf_12() {
            self.has_directions = true;
            self.prefixes.require(ITS);
        }
        escape::fits_xml(object.literal_text().unwrap_or_default()).then_some(()).ok_or("XML has no control characters")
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

fn reference(term: TermRef<'_>, name: &str, out: &mut String) {
    let TermRef::Blank(label) = term else { return attribute(name, &term.value(), out) };
    out.push_str(" rdf:nodeID=\"");
    escape::blank_label(label, out);
    out.push('"');
}

impl Style for RdfXml {
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str> {
        let object = view.term(triple.object);
        self.survey_property(view.term(triple.predicate), object)?;
        if let Some((namespace, _)) = qualified(object).filter(|_| triple.predicate == RDF_TYPE) {
            self.prefixes.require(&namespace);
        }
        Ok(())
    }

    fn open(&mut self, out: &mut String) {
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (name, namespace) in self.prefixes.used() {
            out.push_str("\n   ");
            attribute(&format!("xmlns:{name}"), namespace, out);
        }
        if self.needs_rdf_12 {
            attribute("rdf:version", "1.2", out);
        }
        if self.has_directions {
            attribute(&self.its_name("version"), "2.0", out);
        }
        out.push_str(">\n");
    }

    /// Named graphs were refused before any writing began.
    fn graph(&mut self, _: &LabelledView, _: TermId, _: &mut String) {}

    fn describe(&mut self, view: &LabelledView, triples: &[Triple], out: &mut String) {
        let Some(first) = triples.first() else { return };
        let class = self.element_name(view.term(first.object)).filter(|_| first.predicate == RDF_TYPE);
        let (node, properties) =
            (class.as_deref().unwrap_or("rdf:Description"), &triples[usize::from(class.is_some())..]);
        out.extend(["\n  <", node]);
        reference(view.labelled(first.subject).as_ref(), "rdf:about", out);
        if properties.is_empty() {
            return out.push_str("/>\n");
        }
        out.push_str(">\n");
        for triple in properties {
            out.push_str("    ");
            self.property(view.term(triple.predicate), view.labelled(triple.object).as_ref(), out);
            out.push('\n');
        }
        out.extend(["  </", node, ">\n"]);
    }

    fn close(&mut self, out: &mut String) {
        out.push_str("\n</rdf:RDF>\n");
    }
}
