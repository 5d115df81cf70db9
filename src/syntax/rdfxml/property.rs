//! A property element's triple while its object is still to come, and what is stated along with it.

use crate::Result;
use crate::syntax::sink::Sink;
use crate::term::TermId;
use crate::term::vocabulary as v;

#[derive(Debug, Clone, Copy)]
pub struct OpenProperty {
    pub subject: TermId,
    pub predicate: TermId,
    /// The name that `rdf:ID` gives to the statement.
    pub statement: Option<TermId>,
    /// The reifier that `rdf:annotation` or `rdf:annotationNodeID` gives to the triple.
    pub reifier: Option<TermId>,
    line: u32,
}

impl OpenProperty {
    pub fn new(subject: TermId, predicate: TermId, line: u32) -> Self {
        Self { subject, predicate, statement: None, reifier: None, line }
    }

    /// Emits the triple, and the triples that reify it if it has a name or a reifier.
    #[inline]
    pub fn complete(self, object: TermId, sink: &mut Sink) -> Result<()> {
        let Self { subject, predicate, statement, reifier, line } = self;
        sink.emit(subject, predicate, object, line)?;
        if let Some(reifier) = reifier {
            let triple = sink.batch.triple_term(&[(subject, predicate)], object)?;
            sink.emit(reifier, v::RDF_REIFIES, triple, line)?;
        }
        let Some(statement) = statement else { return Ok(()) };
        let parts = [
            (v::RDF_TYPE, v::RDF_STATEMENT),
            (v::RDF_SUBJECT, subject),
            (v::RDF_PREDICATE, predicate),
            (v::RDF_OBJECT, object),
        ];
        parts.into_iter().try_for_each(|(part, value)| sink.emit(statement, part, value, line))
    }
}
