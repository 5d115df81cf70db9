//! Refusing a `@list` or `@set` object as the value of a term whose container is `@graph`, on which the parser panics.
//!
//! Terms are compared by name alone, without regard to the scope of the context that defines them.

use std::collections::{BTreeMap, BTreeSet};

use json_event_parser::{JsonEvent, SliceJsonParser};

use crate::syntax::names::excerpt;
use crate::{Error, Result};

/// Calls `visit` with each key and string of a text, and with the keys of the objects that it is in, the outermost first.
fn walk(json: &str, visit: &mut dyn FnMut(&[String], &JsonEvent<'_>) -> Result<()>) -> Result<()> {
    let mut parser = SliceJsonParser::new(json.as_bytes());
    let mut keys = Vec::new();
    loop {
        match parser.parse_next() {
            Ok(JsonEvent::Eof) | Err(_) => return Ok(()),
            Ok(JsonEvent::StartObject) => keys.push(String::new()),
            Ok(JsonEvent::EndObject) => _ = keys.pop(),
            Ok(event) => {
                if let (JsonEvent::ObjectKey(key), Some(latest)) = (&event, keys.last_mut()) {
                    key.as_ref().clone_into(latest);
                }
                visit(&keys, &event)?;
            }
        }
    }
}

/// A quick test for "@graph" as a value and not a key, or for an escape that may hide one of its characters.
fn may_have_graph_container(json: &str) -> bool {
    let find = |text: &'static str| memchr::memmem::find_iter(json.as_bytes(), text).map(move |at| at + text.len());
    find("\"@graph\"").any(|end| !json[end..].trim_start().starts_with(':'))
        || ["\\u004", "\\u006", "\\u007"].into_iter().any(|escape| find(escape).next().is_some())
}

/// Checks a document, with the texts of the remote contexts that it may use.
pub fn check<'a>(json: &'a str, contexts: impl Iterator<Item = &'a str> + Clone) -> Result<()> {
    let texts = contexts.chain([json]);
    if !texts.clone().any(may_have_graph_container) {
        return Ok(());
    }
    let mut containers: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut keywords = BTreeSet::from(["@list".to_owned(), "@set".to_owned()]);
    for text in texts {
        walk(text, &mut |keys, event| {
            let JsonEvent::String(value) = event else { return Ok(()) };
            match keys {
                [.., term, key] if key == "@container" => {
                    containers.entry(term.clone()).or_default().insert(value.to_string());
                }
                [.., context, alias] | [.., context, alias, _]
                    if context == "@context" && keywords.contains(&**value) =>
                {
                    keywords.insert(alias.clone());
                }
                _ => {}
            }
            Ok(())
        })?;
    }
    // The values of a graph map lie one object deeper, under their index or their graph's name.
    let holds_graphs = |term: &String, as_map: bool| {
        containers
            .get(term)
            .is_some_and(|own| own.contains("@graph") && (!as_map || own.contains("@id") || own.contains("@index")))
    };
    walk(json, &mut |keys, event| {
        let term = match keys {
            _ if !matches!(event, JsonEvent::ObjectKey(key) if keywords.contains(&**key)) => return Ok(()),
            [.., term, _] if holds_graphs(term, false) => term,
            [.., term, _, _] if holds_graphs(term, true) => term,
            _ => return Ok(()),
        };
        let term = excerpt(term);
        Err(Error::format(format!(
            "A @list or @set object cannot be read as the value of \"{term}\", whose container is @graph. Give its members as a plain array"
        )))
    })
}
