//! Why a search has the hits that it has.

use super::{SearchResults, StatedQuad};
use crate::Result;
use crate::search::Unmatched;
use crate::store::{Statement, Triple};
use crate::term::Term;

/// A part of a search, with the stated triples by which a hit meets it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The bytes of the class or of the constraint in the search.
    pub span: std::ops::Range<usize>,
    /// From the hit outwards. A negated constraint has none.
    pub triples: Vec<StatedQuad>,
}

impl SearchResults {
    /// Why a resource is a hit: a reason for the class, and one for each constraint. `None` if it is no hit.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, SearchOptions, Term};
    ///
    /// let document = "@prefix : <a:> . :rhine a :River ; :partOf :germany . :germany :partOf :europe .";
    /// let mut database = Database::new()?;
    /// database.load(document.as_bytes(), LoadOptions::default())?;
    /// let found = database.search("river [partOf+: Europe]", &SearchOptions::default())?;
    /// let reasons = found.why_hit(&Term::iri("a:rhine"))?.unwrap_or_default();
    /// let way = reasons[1].triples.iter().map(|triple| triple.object.clone());
    /// assert_eq!(database.labels(way, &[]), ["germany", "europe"]);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn why_hit(&self, resource: &Term) -> Result<Option<Vec<Reason>>> {
        let (syntax, view) = (&self.search.syntax, self.search.context.view());
        let Some(resource) = view.find(resource.as_ref()) else { return Ok(None) };
        let Some(parts) = self.search.why_hit(resource)? else { return Ok(None) };
        let spans = [&syntax.class.span]
            .into_iter()
            .chain(syntax.constraints.iter().chain(&syntax.narrowing).map(|constraint| &constraint.span));
        let stated = |triple| Some(StatedQuad::new(view, Statement { triple, origin: view.origins(triple).next()? }));
        let reason = |(span, triples): (&std::ops::Range<usize>, Vec<Triple>)| Reason {
            span: span.clone(),
            triples: triples.into_iter().filter_map(stated).collect(),
        };
        Ok(Some(spans.zip(parts).map(reason).collect()))
    }

    /// The values in the search that match nothing, each with the nearest names.
    pub fn unmatched(&self) -> Result<Vec<Unmatched>> {
        self.search.unmatched()
    }
}
