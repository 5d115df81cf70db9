//! Writing solutions in the SPARQL result formats.

use super::{Query, Solutions};
use crate::syntax::escape;
use crate::term::TermRef;
use crate::term::vocabulary::XSD_STRING;
use crate::{Error, Result};

const CHUNK: usize = 1 << 16;
const XML_START: &str = "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

/// The standard ways to write a table of solutions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResultFormat {
    /// `application/sparql-results+json`
    Json,
    /// `application/sparql-results+xml`
    Xml,
    /// `text/csv`
    Csv,
    /// `text/tab-separated-values`
    Tsv,
}

impl ResultFormat {
    /// The format with a name or a media type.
    pub fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "json" | "srj" | "application/sparql-results+json" => Self::Json,
            "xml" | "srx" | "application/sparql-results+xml" => Self::Xml,
            "csv" | "text/csv" => Self::Csv,
            "tsv" | "text/tab-separated-values" => Self::Tsv,
            _ => {
                return Err(Error::usage(format!(
                    "Unknown result format \"{name}\". The formats are json, xml, csv and tsv"
                )));
            }
        })
    }

    /// The document for the answer of an `ASK`.
    pub fn boolean(self, answer: bool) -> String {
        match self {
            Self::Json => format!("{{\"head\":{{}},\"boolean\":{answer}}}\n"),
            Self::Xml => format!("{XML_START}<head/>\n<boolean>{answer}</boolean>\n</sparql>\n"),
            Self::Csv => format!("{answer}\r\n"),
            Self::Tsv => format!("{answer}\n"),
        }
    }
}

/// Gives a result document in chunks.
pub struct ResultWriter {
    format: ResultFormat,
    names: Vec<String>,
    solutions: Option<Solutions>,
    rows: Option<u64>,
}

impl ResultWriter {
    /// A writer of a query's solutions.
    pub fn new(query: &Query, format: ResultFormat) -> Result<Self> {
        Ok(Self {
            format,
            names: query.columns().map(str::to_owned).collect(),
            solutions: Some(query.solutions()?),
            rows: None,
        })
    }

    /// The next text, or `None` after the last.
    pub fn next_chunk(&mut self) -> Result<Option<String>> {
        let Some(mut solutions) = self.solutions.take() else { return Ok(None) };
        let mut out = if self.rows.is_none() { self.head() } else { String::new() };
        while out.len() < CHUNK {
            if !solutions.advance()? {
                return Ok(Some(out + ["\n]}}\n", "</results>\n</sparql>\n", "", ""][self.format as usize]));
            }
            self.row(&solutions, &mut out)?;
        }
        self.solutions = Some(solutions);
        Ok(Some(out))
    }

    fn head(&mut self) -> String {
        self.rows = Some(0);
        let each = |write: fn(&str, &mut String), separator: &str| {
            let written = self.names.iter().map(|name| {
                let mut out = String::new();
                write(name, &mut out);
                out
            });
            written.collect::<Vec<_>>().join(separator)
        };
        match self.format {
            ResultFormat::Json => {
                format!("{{\"head\":{{\"vars\":[{}]}},\"results\":{{\"bindings\":[", each(escape::quoted, ","))
            }
            ResultFormat::Xml => format!(
                "{XML_START}<head>{}</head>\n<results>\n",
                each(|name, out| tag("variable", "name", name, "/>", out), "")
            ),
            ResultFormat::Csv => each(csv_field, ",") + "\r\n",
            ResultFormat::Tsv => each(|name, out| out.extend(["?", name]), "\t") + "\n",
        }
    }

    fn row(&mut self, solutions: &Solutions, out: &mut String) -> Result<()> {
        let is_first = self.rows.replace(1) == Some(0);
        let (start, separator, end) = match self.format {
            ResultFormat::Json => (if is_first { "\n{" } else { ",\n{" }, ",", "}"),
            ResultFormat::Xml => ("<result>", "", "</result>\n"),
            ResultFormat::Csv => ("", ",", "\r\n"),
            ResultFormat::Tsv => ("", "\t", "\n"),
        };
        out.push_str(start);
        let is_grid = matches!(self.format, ResultFormat::Csv | ResultFormat::Tsv);
        for (place, (name, cell)) in
            self.names.iter().zip(solutions.cells()).filter(|column| is_grid || column.1.is_some()).enumerate()
        {
            out.push_str(if place > 0 { separator } else { "" });
            if let Some(id) = cell {
                solutions.context.with_term(id, |term| self.cell(name, term, out))?;
            }
        }
        out.push_str(end);
        Ok(())
    }

    fn cell(&self, name: &str, term: TermRef<'_>, out: &mut String) -> Result<()> {
        let (kind, attribute) = match term {
            TermRef::Iri { .. } => ("uri", None),
            TermRef::Blank(_) => ("bnode", None),
            TermRef::Typed { datatype, .. } => {
                ("literal", Some(("datatype", datatype)).filter(|_| datatype != XSD_STRING))
            }
            TermRef::Tagged { language, .. } => ("literal", Some(("xml:lang", language))),
        };
        let value = term.value();
        out.try_reserve(value.len().saturating_mul(2))?;
        match (self.format, term) {
            (ResultFormat::Json, _) => {
                escape::quoted(name, out);
                out.extend([":{\"type\":\"", kind, "\""]);
                for (key, text) in [("value", &*value)].into_iter().chain(attribute) {
                    out.extend([",\"", key, "\":"]);
                    escape::quoted(text, out);
                }
                out.push('}');
            }
            (ResultFormat::Xml, _) if !escape::fits_xml(&value) => {
                return Err(Error::format(format!("XML cannot express {term}: it has no control characters")));
            }
            (ResultFormat::Xml, _) => {
                tag("binding", "name", name, ">", out);
                match attribute {
                    Some((key, text)) => tag(kind, key, text, ">", out),
                    None => out.extend(["<", kind, ">"]),
                }
                escape::xml_text(&value, out);
                out.extend(["</", kind, "></binding>"]);
            }
            (_, TermRef::Blank(label)) => {
                out.push_str("_:");
                escape::blank_label(label, out);
            }
            (ResultFormat::Csv, _) => csv_field(&value, out),
            (ResultFormat::Tsv, _) => out.push_str(&term.to_string()),
        }
        Ok(())
    }
}

fn tag(name: &str, attribute: &str, value: &str, end: &str, out: &mut String) {
    out.extend(["<", name, " ", attribute, "=\""]);
    escape::xml_attribute(value, out);
    out.extend(["\"", end]);
}

fn csv_field(text: &str, out: &mut String) {
    if text.contains(['"', ',', '\n', '\r']) {
        out.extend(["\"", &text.replace('"', "\"\""), "\""])
    } else {
        out.push_str(text)
    }
}
