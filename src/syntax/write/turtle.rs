//! Turtle and TriG, and their plain forms N-Triples and N-Quads.

use super::{LabelledView, Style, UsedPrefixes, escape};
use crate::store::{Triple, View};
use crate::syntax::names::{is_name_part, is_name_start};
use crate::term::vocabulary::{RDF_TYPE, XSD, XSD_STRING};
use crate::term::{TermId, TermRef, split_iri};

/// Appends a term, with `iri` writing each namespace and local name.
fn term(value: TermRef<'_>, out: &mut String, iri: &dyn Fn(&str, &str, &mut String)) {
    if let Some(parts) = value.as_triple() {
        out.push_str("<<( ");
        for part in parts {
            term(part, out, iri);
            out.push(' ');
        }
        return out.push_str(")>>");
    }
    match value {
        TermRef::Iri { namespace, local } => iri(namespace, local, out),
        TermRef::Blank(label) => {
            out.push_str("_:");
            escape::blank_label(label, out);
        }
        TermRef::Typed { text, datatype } => {
            escape::quoted(text, out);
            if datatype != XSD_STRING {
                let (namespace, local) = split_iri(datatype);
                out.push_str("^^");
                iri(namespace, local, out);
            }
        }
        TermRef::Tagged { text, language } => {
            escape::quoted(text, out);
            out.extend(["@", language]);
        }
    }
}

/// Appends a term as N-Triples has it.
pub(crate) fn write_ntriples_term(value: TermRef<'_>, out: &mut String) {
    term(value, out, &full_iri);
}

fn full_iri(namespace: &str, local: &str, out: &mut String) {
    out.extend(["<", namespace, local, ">"]);
}

/// Refuses an IRI or a tag that would break the syntax. The text readers admit none, but a forged snapshot may hold
/// one.
fn check(view: &View, triple: Triple) -> Result<(), &'static str> {
    let breaks =
        |text: &str| text.bytes().fold(false, |any, byte| any | (byte <= b' ') | (byte == b'>') | (byte == b'"'));
    let is_malformed = |term: TermRef<'_>| {
        let (kind, qualifier, text) = term.parts();
        breaks(qualifier) || kind == crate::term::TermKind::Iri && breaks(text)
    };
    let resources = [triple.subject, triple.predicate].map(|id| view.term(id));
    if resources.into_iter().any(is_malformed) || view.term(triple.object).atoms().any(is_malformed) {
        return Err("an IRI or a language tag in it is malformed");
    }
    Ok(())
}

#[derive(Default)]
pub struct Lines {
    /// A space and the graph's name.
    graph: String,
}

impl Style for Lines {
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str> {
        check(view, triple)
    }

    fn open(&mut self, _: &mut String) {}

    fn graph(&mut self, view: &LabelledView, name: TermId, _: &mut String) {
        self.graph = " ".into();
        write_ntriples_term(view.labelled(name).as_ref(), &mut self.graph);
    }

    fn describe(&mut self, view: &LabelledView, triples: &[Triple], out: &mut String) {
        for triple in triples {
            for (id, after) in [(triple.subject, " "), (triple.predicate, " "), (triple.object, &self.graph)] {
                write_ntriples_term(view.labelled(id).as_ref(), out);
                out.push_str(after);
            }
            out.push_str(" .\n");
        }
    }

    fn close(&mut self, _: &mut String) {}
}

pub struct Turtle {
    prefixes: UsedPrefixes,
    in_graph: bool,
    /// What separates the next description from what came before.
    gap: &'static str,
}

impl Turtle {
    pub fn new(prefixes: UsedPrefixes) -> Self {
        Self { prefixes, in_graph: false, gap: "" }
    }

    fn term(&self, value: TermRef<'_>, out: &mut String) {
        if let Some(text) = bare(value) {
            return out.push_str(text);
        }
        term(value, out, &|namespace, local, out| match self.prefixes.name(namespace) {
            Some(name) if is_local_name(local) && self.prefixes.is_used(name) => out.extend([name, ":", local]),
            _ => full_iri(namespace, local, out),
        });
    }
}

impl Style for Turtle {
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str> {
        let predicate = Some(triple.predicate).filter(|&predicate| predicate != RDF_TYPE);
        let resources = [triple.subject].into_iter().chain(predicate).map(|id| view.term(id));
        for value in resources.chain(view.term(triple.object).atoms()) {
            let (namespace, local) = match value {
                TermRef::Iri { namespace, local } => (namespace, local),
                TermRef::Typed { datatype, .. } if datatype != XSD_STRING && bare(value).is_none() => {
                    split_iri(datatype)
                }
                _ => continue,
            };
            if is_local_name(local) {
                self.prefixes.mark(namespace);
            }
        }
        check(view, triple)
    }

    fn open(&mut self, out: &mut String) {
        for (name, namespace) in self.prefixes.used() {
            out.extend(["@prefix ", name, ": <", namespace, "> .\n"]);
            self.gap = "\n";
        }
    }

    fn graph(&mut self, view: &LabelledView, name: TermId, out: &mut String) {
        self.close(out);
        out.push_str(std::mem::take(&mut self.gap));
        self.term(view.labelled(name).as_ref(), out);
        out.push_str(" {\n");
        self.in_graph = true;
    }

    fn describe(&mut self, view: &LabelledView, triples: &[Triple], out: &mut String) {
        let indent = if self.in_graph { "  " } else { "" };
        out.extend([std::mem::replace(&mut self.gap, "\n"), indent]);
        for (index, group) in triples.chunk_by(|left, right| left.predicate == right.predicate).enumerate() {
            if index == 0 {
                self.term(view.labelled(group[0].subject).as_ref(), out);
                out.push(' ');
            } else {
                out.extend([" ;\n  ", indent]);
            }
            if group[0].predicate == RDF_TYPE {
                out.push('a')
            } else {
                self.term(view.term(group[0].predicate), out)
            }
            for (index, triple) in group.iter().enumerate() {
                out.push_str(if index == 0 { " " } else { ", " });
                self.term(view.labelled(triple.object).as_ref(), out);
            }
        }
        out.push_str(" .\n");
    }

    fn close(&mut self, out: &mut String) {
        if self.in_graph {
            out.push_str("}\n");
        }
    }
}

fn is_local_name(local: &str) -> bool {
    let starts_well = local.chars().next().is_none_or(|first| is_name_start(first) || first.is_ascii_digit());
    starts_well && !local.ends_with('.') && local.chars().all(is_name_part)
}

/// The text of a number or a truth value that reads back the same without quotes.
fn bare(term: TermRef<'_>) -> Option<&str> {
    let TermRef::Typed { text, datatype } = term else { return None };
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let fits = match datatype.strip_prefix(XSD)? {
        "integer" => digits(unsigned),
        "decimal" => unsigned.split_once('.').is_some_and(|(whole, fraction)| digits(whole) && digits(fraction)),
        "boolean" => matches!(text, "true" | "false"),
        _ => false,
    };
    fits.then_some(text)
}
