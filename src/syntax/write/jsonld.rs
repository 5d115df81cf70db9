//! JSON-LD in expanded form, which needs no context and so cannot be misread.

use super::{LabelledView, Style, escape};
use crate::store::{Triple, View};
use crate::term::vocabulary::{RDF_TYPE, XSD_STRING};
use crate::term::{TermId, TermRef, split_direction};

#[derive(Default)]
pub struct JsonLd {
    in_graph: bool,
    /// What separates the next node from the one before.
    gap: &'static str,
}

fn identifier(term: TermRef<'_>, out: &mut String) {
    let TermRef::Blank(label) = term else { return escape::quoted(&term.value(), out) };
    out.push_str("\"_:");
    escape::blank_label(label, out);
    out.push('"');
}

fn value(term: TermRef<'_>, out: &mut String) {
    let Some(text) = term.literal_text() else {
        out.push_str("{ \"@id\": ");
        identifier(term, out);
        return out.push_str(" }");
    };
    out.push_str("{ \"@value\": ");
    escape::quoted(text, out);
    let mut member = |key: &str, value: &str| {
        out.extend([", \"", key, "\": "]);
        escape::quoted(value, out);
    };
    match term {
        TermRef::Tagged { language, .. } => {
            let (language, direction) = split_direction(language);
            member("@language", language);
            direction.inspect(|direction| member("@direction", direction));
        }
        TermRef::Typed { datatype, .. } if datatype != XSD_STRING => member("@type", datatype),
        _ => {}
    }
    out.push_str(" }");
}

impl JsonLd {
    fn end_graph(&mut self, out: &mut String) {
        if self.in_graph {
            out.push_str("\n  ] }");
        }
    }
}

impl Style for JsonLd {
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str> {
        if view.dictionary().is_triple(triple.object) {
            Err("it has no triple terms. Use TriG or N-Quads")
        } else {
            Ok(())
        }
    }

    fn open(&mut self, out: &mut String) {
        out.push('[');
    }

    fn graph(&mut self, view: &LabelledView, name: TermId, out: &mut String) {
        self.end_graph(out);
        out.extend([std::mem::take(&mut self.gap), "\n  { \"@id\": "]);
        identifier(view.labelled(name).as_ref(), out);
        out.push_str(", \"@graph\": [");
        self.in_graph = true;
    }

    fn describe(&mut self, view: &LabelledView, triples: &[Triple], out: &mut String) {
        let Some(first) = triples.first() else { return };
        out.extend([std::mem::replace(&mut self.gap, ","), "\n  {\n    \"@id\": "]);
        identifier(view.labelled(first.subject).as_ref(), out);
        for group in triples.chunk_by(|left, right| left.predicate == right.predicate) {
            let is_class = |triple: &Triple| !view.dictionary().kind(triple.object).is_literal();
            let types = group[0].predicate == RDF_TYPE && group.iter().all(is_class);
            out.push_str(",\n    ");
            if types {
                out.push_str("\"@type\"")
            } else {
                identifier(view.term(group[0].predicate), out)
            }
            for (index, triple) in group.iter().enumerate() {
                out.push_str(if index == 0 { ": [" } else { ", " });
                if types {
                    identifier(view.labelled(triple.object).as_ref(), out)
                } else {
                    value(view.labelled(triple.object).as_ref(), out)
                }
            }
            out.push(']');
        }
        out.push_str("\n  }");
    }

    fn close(&mut self, out: &mut String) {
        self.end_graph(out);
        out.push_str("\n]\n");
    }
}
