//! Writing a store as a document, a chunk at a time.

pub mod escape;
mod jsonld;
mod portable;
mod prefixes;
mod rdfxml;
mod turtle;

use self::portable::LabelledView;
use self::prefixes::UsedPrefixes;
pub(crate) use self::turtle::write_ntriples_term;
use super::Format;
use crate::compact::{IdSet, memory, sorted_distinct};
use crate::store::{Cursor, GraphScope, Pattern, Quad, Scope, SourceId, Triple, View};
use crate::term::TermId;
use crate::term::vocabulary::RDF_TYPE;
use crate::{Error, Result, snapshot};

const CHUNK: usize = 1 << 16;

/// What to write. The default is everything.
#[derive(Debug, Clone, Default)]
pub struct Extent {
    /// Only what this source states.
    pub source: Option<SourceId>,
    /// Only the triples about these.
    pub subjects: Option<Vec<TermId>>,
}

/// One format's way to write descriptions.
trait Style {
    /// Fails if the format cannot express the triple, and notes the prefixes that it needs.
    fn survey(&mut self, view: &View, triple: Triple) -> Result<(), &'static str>;
    fn open(&mut self, out: &mut String);
    /// Starts a graph, after ending the one before.
    fn graph(&mut self, view: &LabelledView, name: TermId, out: &mut String);
    /// Writes triples of one subject, grouped by predicate, with its types first.
    fn describe(&mut self, view: &LabelledView, triples: &[Triple], out: &mut String);
    fn close(&mut self, out: &mut String);
}

/// Gives a document in chunks. Anything that the format cannot express is an error before the first.
pub struct Writer(Kind);

enum Kind {
    Snapshot(Box<snapshot::Writer>),
    Text(Box<TextWriter>),
}

impl Writer {
    /// A writer of a view.
    pub fn new(view: View, format: Format, extent: Extent) -> Result<Self> {
        if format != Format::Snapshot {
            return Ok(Self(Kind::Text(Box::new(TextWriter::new(view, format, extent)?))));
        }
        if extent.subjects.is_some() {
            return Err(Error::usage("A snapshot holds the whole store or one source, not chosen subjects"));
        }
        Ok(Self(Kind::Snapshot(Box::new(snapshot::Writer::new(view, extent.source)))))
    }

    /// Makes a text format give blank nodes the labels that they have in the store, so that they can be asked about.
    pub(crate) fn keep_labels(&mut self) {
        if let Kind::Text(writer) = &mut self.0 {
            writer.view.keeps_labels = true;
        }
    }

    /// The next bytes, or `None` after the last. A chunk of text ends between characters.
    pub fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        match &mut self.0 {
            Kind::Snapshot(writer) => writer.next_chunk(),
            Kind::Text(writer) => writer.next_chunk(),
        }
    }
}

struct TextWriter {
    view: LabelledView,
    style: Box<dyn Style>,
    source: Option<SourceId>,
    /// The subjects of the default graph, and the next number among them.
    plain: IdSet,
    next_plain: u32,
    /// The other graphs with their subjects, last first.
    named: Vec<(TermId, TermId)>,
    graph: Option<TermId>,
    opened: bool,
    closed: bool,
}

impl TextWriter {
    fn new(view: View, format: Format, extent: Extent) -> Result<Self> {
        let prefixes = UsedPrefixes::new(view.prefixes());
        let mut style: Box<dyn Style> = match format {
            Format::RdfXml => Box::new(rdfxml::RdfXml::new(prefixes)),
            Format::JsonLd => Box::new(jsonld::JsonLd::default()),
            Format::Turtle | Format::TriG => Box::new(turtle::Turtle::new(prefixes)),
            _ => Box::new(turtle::Lines::default()),
        };
        let has_graphs = matches!(format, Format::TriG | Format::NQuads | Format::JsonLd);
        let scope = Scope { graph: GraphScope::Any, source: extent.source };
        let (mut plain, mut named) = (IdSet::default(), Vec::new());
        let chosen = extent.subjects.map(sorted_distinct);
        for place in 0..chosen.as_ref().map_or(1, Vec::len) {
            let subject = chosen.as_ref().map(|chosen| chosen[place]);
            for triple in view.triples_in(Pattern::new(subject, None, None), scope) {
                let refuse = |graph, cause| refusal(&view, Quad { triple, graph }, format, cause);
                style.survey(&view, triple).map_err(|cause| refuse(None, cause))?;
                if !view.has_named_graphs() {
                    plain.insert(triple.subject);
                    continue;
                }
                for origin in view.origin_per_graph(triple, scope) {
                    match origin.graph {
                        None => _ = plain.insert(triple.subject),
                        Some(_) if !has_graphs => {
                            return Err(refuse(origin.graph, "it has no named graphs. Use TriG or N-Quads"));
                        }
                        Some(graph) if named.last() == Some(&(graph, triple.subject)) => {}
                        Some(graph) => memory::push(&mut named, (graph, triple.subject))?,
                    }
                }
            }
        }
        named.sort_unstable();
        named.dedup();
        named.reverse();
        Ok(Self {
            view: LabelledView { view, keeps_labels: false },
            style,
            source: extent.source,
            plain,
            next_plain: 1,
            named,
            graph: None,
            opened: false,
            closed: false,
        })
    }

    fn next_chunk(&mut self) -> Result<Option<Vec<u8>>> {
        if self.closed {
            return Ok(None);
        }
        let (mut out, mut triples) = (String::new(), Vec::new());
        if !std::mem::replace(&mut self.opened, true) {
            self.style.open(&mut out);
        }
        while out.len() < CHUNK {
            let Some(mut cursor) = self.next_subject(&mut out) else {
                self.style.close(&mut out);
                self.closed = true;
                break;
            };
            triples.clear();
            let mut text = 0usize;
            while let Some(triple) = cursor.next(&self.view) {
                text = text.saturating_add(self.view.dictionary().entry(triple.object).1.len() + 256);
                memory::push(&mut triples, triple)?;
            }
            // Types come first because `rdf:type` has the least id.
            const _: () = assert!(RDF_TYPE.get() == 1);
            triples.sort_unstable();
            out.try_reserve(text.saturating_mul(2))?;
            self.style.describe(&self.view, &triples, &mut out);
        }
        Ok(Some(out.into_bytes()))
    }

    fn next_subject(&mut self, out: &mut String) -> Option<Cursor> {
        let subject = if let Some(subject) = self.plain.next_from(self.next_plain) {
            self.next_plain = subject.get() + 1;
            subject
        } else {
            self.plain = IdSet::default();
            let (graph, subject) = self.named.pop()?;
            if self.graph.replace(graph) != Some(graph) {
                self.style.graph(&self.view, graph, out);
            }
            subject
        };
        let scope = Scope { graph: GraphScope::only(self.graph), source: self.source };
        Some(self.view.cursor_in(Pattern::new(subject, None, None), scope))
    }
}

fn refusal(view: &View, Quad { triple, graph }: Quad, format: Format, cause: &str) -> Error {
    let ids = [triple.subject, triple.predicate, triple.object].into_iter().chain(graph);
    let terms: Vec<String> = ids.map(|id| view.term(id).to_string().chars().take(200).collect()).collect();
    Error::format(format!("{} cannot express {}: {cause}", format.title(), terms.join(" ")))
}
