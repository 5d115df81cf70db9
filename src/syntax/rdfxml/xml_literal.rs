//! The content of `rdf:parseType="Literal"`, written as exclusive canonical XML.

use foldhash::HashMap;

use super::element::{Attributes, Namespaces};
use crate::Result;
use crate::syntax::escape;
use crate::term::append_text as append;

#[derive(Debug, Default)]
pub struct XmlLiteral {
    pub text: String,
    /// The prefixes declared on open elements, with the depth of each.
    declared: Vec<(usize, Box<str>)>,
    /// The namespaces that those give each prefix, the innermost last.
    bound: HashMap<Box<str>, Vec<String>>,
    pub depth: usize,
}

impl XmlLiteral {
    pub fn start(&mut self, name: &str, attributes: &Attributes, namespaces: &Namespaces) -> Result<()> {
        self.depth += 1;
        let mut used = vec![name.split_once(':').map_or("", |parts| parts.0)];
        let mut sorted = Vec::new();
        for (name, value) in attributes.iter().filter(|(name, _)| *name != "xmlns" && !name.starts_with("xmlns:")) {
            let prefix = name.split_once(':').map(|parts| parts.0);
            sorted.push((if prefix.is_some() { namespaces.split(name)? } else { ("", name) }, name, value));
            used.extend(prefix);
        }
        namespaces.split(name)?;
        crate::sorting::sort(&mut used);
        used.dedup();
        let mut tag = format!("<{name}");
        for prefix in used.into_iter().filter(|&prefix| prefix != "xml") {
            let namespace = namespaces.namespace(prefix).unwrap_or_default();
            let bound = self.bound.entry(prefix.into()).or_default();
            if bound.last().map_or("", String::as_str) != namespace {
                bound.push(namespace.to_owned());
                self.declared.push((self.depth, prefix.into()));
                attribute(&mut tag, &[if prefix.is_empty() { "xmlns" } else { "xmlns:" }, prefix].concat(), namespace);
            }
        }
        crate::sorting::sort(&mut sorted);
        sorted.into_iter().for_each(|(_, name, value)| attribute(&mut tag, name, value));
        tag.push('>');
        append(&mut self.text, &tag)
    }

    pub fn end(&mut self, name: &str) -> Result<()> {
        while let Some((_, prefix)) = self.declared.pop_if(|entry| entry.0 == self.depth) {
            self.bound.get_mut(&prefix).map(Vec::pop);
        }
        self.depth -= 1;
        append(&mut self.text, &format!("</{name}>"))
    }

    pub fn characters(&mut self, text: &str) -> Result<()> {
        let mut escaped = String::new();
        escape::xml_text(text, &mut escaped);
        append(&mut self.text, &escaped)
    }
}

fn attribute(tag: &mut String, name: &str, value: &str) {
    tag.extend([" ", name, "=\""]);
    escape::xml_attribute(value, tag);
    tag.push('"');
}
