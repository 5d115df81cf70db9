//! Writing solutions in the SPARQL result formats.

mod term;

use super::{Query, Solutions};
use crate::syntax::{escape, write_ntriples_term};
use crate::term::TermRef;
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

    fn ending(self) -> &'static str {
        match self {
            Self::Json => "\n]}}\n",
            Self::Xml => "</results>\n</sparql>\n",
            Self::Csv | Self::Tsv => "",
        }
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
    has_head: bool,
    has_rows: bool,
}

impl ResultWriter {
    /// A writer of a query's solutions.
    pub fn new(query: &Query, format: ResultFormat) -> Result<Self> {
        Ok(Self {
            format,
            names: query.columns().map(str::to_owned).collect(),
            solutions: Some(query.solutions()?),
            has_head: false,
            has_rows: false,
        })
    }

    /// The next text, or `None` after the last.
    pub fn next_chunk(&mut self) -> Result<Option<String>> {
        let Some(mut solutions) = self.solutions.take() else { return Ok(None) };
        let mut out = if std::mem::replace(&mut self.has_head, true) { String::new() } else { self.head() };
        while out.len() < CHUNK {
            if !solutions.advance()? {
                return Ok(Some(out + self.format.ending()));
            }
            self.row(&solutions, &mut out)?;
        }
        self.solutions = Some(solutions);
        Ok(Some(out))
    }

    fn head(&self) -> String {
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
                each(|name, out| named_tag("variable", name, "/>", out), "")
            ),
            ResultFormat::Csv => each(term::csv_field, ",") + "\r\n",
            ResultFormat::Tsv => each(|name, out| out.extend(["?", name]), "\t") + "\n",
        }
    }

    fn row(&mut self, solutions: &Solutions, out: &mut String) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_rows, true);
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

    fn cell(&self, name: &str, value: TermRef<'_>, out: &mut String) -> Result<()> {
        out.try_reserve(value.parts().2.len().saturating_mul(2))?;
        match self.format {
            ResultFormat::Json => {
                escape::quoted(name, out);
                out.push(':');
                term::json(value, out);
            }
            ResultFormat::Xml => {
                named_tag("binding", name, ">", out);
                term::xml(value, out)?;
                out.push_str("</binding>");
            }
            ResultFormat::Csv => term::csv(value, out),
            ResultFormat::Tsv => write_ntriples_term(value, out),
        }
        Ok(())
    }
}

fn named_tag(element: &str, name: &str, end: &str, out: &mut String) {
    out.extend(["<", element]);
    escape::attribute("name", name, out);
    out.push_str(end);
}
