//! One term in each of the SPARQL result formats.

use crate::syntax::{escape, write_ntriples_term};
use crate::term::vocabulary::{ITS, XSD_STRING};
use crate::term::{TermRef, split_direction};
use crate::{Error, Result};

const POSITIONS: [&str; 3] = ["subject", "predicate", "object"];

/// What JSON and XML call the kind of a term that is no triple term, and the attributes that they give it.
fn describe(term: TermRef<'_>) -> (&'static str, impl Iterator<Item = (&'static str, &str)>) {
    let (kind, attribute, direction) = match term {
        TermRef::Iri { .. } => ("uri", None, None),
        TermRef::Blank(_) => ("bnode", None, None),
        TermRef::Typed { datatype: XSD_STRING, .. } => ("literal", None, None),
        TermRef::Typed { datatype, .. } => ("literal", Some(("datatype", datatype)), None),
        TermRef::Tagged { language, .. } => {
            let (language, direction) = split_direction(language);
            ("literal", Some(("xml:lang", language)), direction)
        }
    };
    (kind, attribute.into_iter().chain(direction.map(|direction| ("its:dir", direction))))
}

pub fn json(term: TermRef<'_>, out: &mut String) {
    if let Some(parts) = term.as_triple() {
        out.push_str("{\"type\":\"triple\",\"value\":{");
        for (position, part) in POSITIONS.into_iter().zip(parts) {
            out.extend(["\"", position, "\":"]);
            json(part, out);
            out.push_str(if position == "object" { "}}" } else { "," });
        }
        return;
    }
    let ((kind, attributes), value) = (describe(term), term.value());
    out.extend(["{\"type\":\"", kind, "\",\"value\":"]);
    escape::quoted(&value, out);
    for (key, text) in attributes {
        out.extend([",\"", key, "\":"]);
        escape::quoted(text, out);
    }
    out.push('}');
}

pub fn xml(term: TermRef<'_>, out: &mut String) -> Result<()> {
    if let Some(parts) = term.as_triple() {
        out.push_str("<triple>");
        for (position, part) in POSITIONS.into_iter().zip(parts) {
            out.extend(["<", position, ">"]);
            xml(part, out)?;
            out.extend(["</", position, ">"]);
        }
        out.push_str("</triple>");
        return Ok(());
    }
    let ((kind, attributes), value) = (describe(term), term.value());
    if !escape::fits_xml(&value) {
        return Err(Error::format(format!("XML cannot express {term}: it has no control characters")));
    }
    out.extend(["<", kind]);
    for (key, text) in attributes {
        // The root element was written before it was known that a direction would come.
        if key == "its:dir" {
            escape::attribute("xmlns:its", ITS, out);
            escape::attribute("its:version", "2.0", out);
        }
        escape::attribute(key, text, out);
    }
    out.push('>');
    escape::xml_text(&value, out);
    out.extend(["</", kind, ">"]);
    Ok(())
}

pub fn csv(term: TermRef<'_>, out: &mut String) {
    if term.is_triple() || matches!(term, TermRef::Blank(_)) {
        let mut written = String::new();
        write_ntriples_term(term, &mut written);
        csv_field(&written, out);
    } else {
        csv_field(&term.value(), out);
    }
}

pub fn csv_field(text: &str, out: &mut String) {
    if text.contains(['"', ',', '\n', '\r']) {
        out.extend(["\"", &text.replace('"', "\"\""), "\""])
    } else {
        out.push_str(text)
    }
}
