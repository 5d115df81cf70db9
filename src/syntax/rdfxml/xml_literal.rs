//! The content of `rdf:parseType="Literal"`, written as exclusive canonical XML.

use super::bindings::Bindings;
use super::element::{Attributes, Namespaces};
use crate::Result;
use crate::syntax::escape;
use crate::term::append_text as append;

#[derive(Debug, Default)]
pub struct XmlLiteral {
    pub text: String,
    /// The declarations written on the open elements.
    written: Bindings,
    /// For each open element, the mark to release the declarations to when it ends.
    marks: Vec<usize>,
}

impl XmlLiteral {
    pub fn depth(&self) -> usize {
        self.marks.len()
    }

    pub fn start(&mut self, name: &str, attributes: &Attributes, namespaces: &Namespaces) -> Result<()> {
        self.marks.push(self.written.mark());
        let mut used = vec![name.split_once(':').map_or("", |parts| parts.0)];
        let mut sorted = Vec::new();
        for (name, value) in attributes.iter().filter(|(name, _)| *name != "xmlns" && !name.starts_with("xmlns:")) {
            let prefix = name.split_once(':').map(|parts| parts.0);
            sorted.push((if prefix.is_some() { namespaces.split(name)? } else { ("", name) }, name, value));
            used.extend(prefix);
        }
        namespaces.split(name)?;
        used.sort_unstable();
        used.dedup();
        let mut tag = format!("<{name}");
        for prefix in used.into_iter().filter(|&prefix| prefix != "xml") {
            let namespace = namespaces.namespace(prefix).unwrap_or_default();
            if self.written.get(prefix).unwrap_or_default() != namespace {
                self.written.bind(prefix, namespace);
                escape::attribute(
                    &[if prefix.is_empty() { "xmlns" } else { "xmlns:" }, prefix].concat(),
                    namespace,
                    &mut tag,
                );
            }
        }
        sorted.sort_unstable();
        sorted.into_iter().for_each(|(_, name, value)| escape::attribute(name, value, &mut tag));
        tag.push('>');
        append(&mut self.text, &tag)
    }

    pub fn end(&mut self, name: &str) -> Result<()> {
        self.written.release(self.marks.pop().unwrap_or(0));
        append(&mut self.text, &format!("</{name}>"))
    }

    pub fn characters(&mut self, text: &str) -> Result<()> {
        let mut escaped = String::new();
        escape::xml_text(text, &mut escaped);
        append(&mut self.text, &escaped)
    }
}
