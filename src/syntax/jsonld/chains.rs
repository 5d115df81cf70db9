//! A bound on the terms of a context that are defined through one another, since the parser recurses along them.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, SliceJsonParser};

use crate::compact::{Pool, memory};
use crate::{Error, Result};

const MAX_CHAIN: u32 = 200;

/// An open object or array, by what it is to JSON-LD.
enum Open {
    /// An array that is the value of `@context`.
    Contexts,
    Context(Terms),
    /// The object that defines a term.
    Definition,
    Other,
}

/// The definitions of one context.
#[derive(Default)]
struct Terms {
    names: Pool,
    /// How many terms are defined, and which one was last.
    defined: u32,
    latest: u32,
    /// The edges: each term with a name that must be defined before it.
    needs: Vec<(u32, u32)>,
    /// The longest chain of a context within a definition.
    inner: u32,
}

impl Terms {
    fn define(&mut self, term: &str) -> Result<()> {
        (self.latest, self.defined) = (self.names.intern(0, term)?, self.defined + 1);
        self.need(term)
    }

    /// Notes that the latest definition uses a name. If that is a compact IRI, it also uses the prefix.
    fn need(&mut self, name: &str) -> Result<()> {
        for name in [name, name.split(':').next().unwrap_or(name)] {
            let needed = self.names.intern(0, name)?;
            if needed != self.latest {
                memory::push(&mut self.needs, (self.latest, needed))?;
            }
        }
        Ok(())
    }

    /// The length of the longest chain, found by relaxing the edges. A short cycle passes, and the parser reports it.
    fn longest_chain(&self) -> Result<u32> {
        let (mut lengths, mut longest, mut grew) = (memory::filled(0, self.names.bound())?, 0, true);
        while std::mem::take(&mut grew) && longest < self.defined.min(MAX_CHAIN + 1) {
            for &(term, needed) in &self.needs {
                let length = lengths[needed as usize] + 1;
                if length > lengths[term as usize] {
                    (lengths[term as usize], longest, grew) = (length, longest.max(length), true);
                }
            }
        }
        match longest.min(self.defined) + self.inner {
            length @ ..=MAX_CHAIN => Ok(length),
            _ => Err(Error::limit(
                "A JSON-LD context defines terms through one another in a circle, or in a chain of more than 200",
            )),
        }
    }
}

/// Checks every context of a document. Malformed JSON passes if what precedes the fault does.
pub fn check(json: &str) -> Result<()> {
    let (mut parser, mut open, mut key) = (SliceJsonParser::new(json.as_bytes()), Vec::new(), Cow::from(""));
    // The walk can end after the last "@context". A key with an escaped letter may be one too, so those count.
    let count = |text: &str| memchr::memmem::find_iter(json.as_bytes(), text).count();
    let mut ahead = ["@context", "\\u004", "\\u006", "\\u007"].into_iter().map(count).sum::<usize>();
    while ahead > 0 || key == "@context" || open.iter().any(|own| matches!(own, Open::Contexts | Open::Context(_))) {
        match (parser.parse_next(), &mut open[..]) {
            (Ok(JsonEvent::Eof) | Err(_), _) => break,
            (Ok(JsonEvent::ObjectKey(name)), within) => {
                if let [.., Open::Context(terms)] = within {
                    terms.define(&name)?;
                }
                (ahead, key) = (ahead.saturating_sub((name == "@context").into()), name);
            }
            (Ok(JsonEvent::String(name)), [.., Open::Context(terms)]) => terms.need(&name)?,
            (Ok(JsonEvent::String(name)), [.., Open::Context(terms), Open::Definition])
                if matches!(&*key, "@id" | "@type" | "@reverse" | "@index") =>
            {
                terms.need(&name)?;
            }
            (Ok(JsonEvent::StartArray), _) => open.push(if key == "@context" { Open::Contexts } else { Open::Other }),
            (Ok(JsonEvent::StartObject), within) => {
                let object = match within {
                    [.., Open::Contexts] => Open::Context(Terms::default()),
                    _ if key == "@context" => Open::Context(Terms::default()),
                    [.., Open::Context(_)] => Open::Definition,
                    _ => Open::Other,
                };
                open.push(object);
            }
            (Ok(JsonEvent::EndArray | JsonEvent::EndObject), _) => {
                key = "".into();
                let Some(Open::Context(terms)) = open.pop() else { continue };
                let length = terms.longest_chain()?;
                if let Some(Open::Context(outer)) = open.iter_mut().rfind(|outer| matches!(outer, Open::Context(_))) {
                    outer.inner = outer.inner.max(length);
                }
            }
            _ => {}
        }
    }
    Ok(())
}
