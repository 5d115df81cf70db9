//! The front door: one type that loads, edits, searches, queries and saves.
//!
//! Each file here adds the methods of one topic to [`Database`]. They take and give terms, where the
//! layers below work on ids.

mod ask;
#[cfg(feature = "full")]
mod documents;
#[cfg(feature = "full")]
mod edit;
mod facets;
#[cfg(feature = "full")]
mod journal;
mod labels;
mod limits;
mod pages;
#[cfg(feature = "full")]
mod publish;
#[cfg(feature = "full")]
mod query;
mod schema;
mod search;
mod statistics;
mod terms;
mod triples;
mod why;

pub use crate::search::{Correction, Interpretation, Reading};
pub use crate::search::{FacetKind, FacetValue, Snippet, SuggestionKind};
pub use ask::Asked;
pub use facets::{Facet, FacetOptions, Suggestion};
pub use labels::FindOptions;
pub use limits::Limits;
#[cfg(target_arch = "wasm32")]
pub(crate) use pages::MissingFiles;
pub use schema::{ClassNode, ClassTree, Hierarchy, PropertyOfClass, TreeOptions};
pub use search::{Hit, Labelled, SearchOptions, SearchResults, Thesaurus};
pub use statistics::{SourceSize, Statistics};
pub use terms::Terms;
pub use triples::{GraphFilter, QuadFilter, Quads, Selection, StatedQuad};
pub use why::Reason;
#[cfg(feature = "full")]
pub use {
    documents::{LoadOptions, LoadReport, Loader, SaveOptions},
    edit::Replacement,
    journal::Recovery,
    publish::{Pages, Progress, PublishOptions, Published},
    query::{Language, Prepared, QueryOptions, QueryResults, QueryTriples, Rows},
};

use crate::Result;
use crate::schema::{Catalog, Model};
use crate::store::View;
use crate::term::{Prefixes, Term, TermId};

/// What owns the triples. Without edits there are no transactions, and a bare store will do.
#[cfg(feature = "full")]
type Owner = crate::edit::Editor;
#[cfg(not(feature = "full"))]
type Owner = crate::store::Store;

/// An RDF store in memory, with its indexes, its history and all that it derives from the data.
///
/// Whatever it gives out is lazy, and goes on seeing the data as it was at the time of the call.
///
/// ```
/// use trefoil::{Database, LoadOptions, SearchOptions};
///
/// let document = r#"
///     @prefix : <http://example.org/> .
///     :rhine a :River ; :partOf :germany .
///     :nile a :River ; :partOf :africa .
///     :germany :partOf :europe .
/// "#;
/// let mut database = Database::new()?;
/// database.load(document.as_bytes(), LoadOptions::default())?;
///
/// let found = database.search("river [partOf+: Europe]", &SearchOptions::default())?;
/// let labels: Vec<String> = found.hits()?.map(|hit| hit.resource.label).collect();
/// assert_eq!(labels, ["rhine"]);
/// # Ok::<(), trefoil::Error>(())
/// ```
#[derive(Debug)]
pub struct Database {
    owner: Owner,
    catalog: Catalog,
    /// Only for a database that reads pages.
    paging: Option<pages::Paging>,
}

impl Database {
    /// An empty database.
    pub fn new() -> Result<Self> {
        Ok(Self { owner: Owner::new()?, catalog: Catalog::default(), paging: None })
    }

    /// A database that holds what a snapshot holds.
    #[cfg(feature = "full")]
    pub fn from_snapshot(bytes: &[u8]) -> Result<Self> {
        let mut database = Self::new()?;
        database.owner.adopt(crate::snapshot::read(bytes)?)?;
        Ok(database)
    }

    /// The prefixes: built in, met in documents, and registered.
    ///
    /// ```
    /// let database = trefoil::Database::new()?;
    /// assert_eq!(database.prefixes().expand("foaf:name")?, "http://xmlns.com/foaf/0.1/name");
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn prefixes(&self) -> &Prefixes {
        self.view().prefixes()
    }

    pub(crate) fn view(&self) -> &View {
        self.owner.view()
    }

    pub(crate) fn model(&self) -> Model {
        self.catalog.model(self.view())
    }

    fn id(&self, term: &Term) -> Option<TermId> {
        self.view().find(term.as_ref())
    }

    fn term(&self, id: TermId) -> Term {
        self.view().term(id).to_term()
    }
}

#[cfg(test)]
#[cfg(feature = "full")]
impl Database {
    /// A database of some Turtle, in which `:`, `rdf:`, `rdfs:`, `owl:`, `xsd:` and `skos:` need no declaration.
    pub(crate) fn of_turtle(turtle: &str) -> Self {
        use crate::term::vocabulary::{OWL, RDF, RDFS, SKOS, XSD};
        let prefixes =
            [("", "http://example.org/"), ("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD), ("skos", SKOS)];
        let head = prefixes.map(|(name, namespace)| format!("@prefix {name}: <{namespace}> . ")).concat();
        let mut database = Self::new().unwrap();
        database.load((head + turtle).as_bytes(), LoadOptions::default()).unwrap();
        database
    }
}
