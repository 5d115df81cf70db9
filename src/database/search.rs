//! Conceptual search.

use super::limits::Stopwatch;
use super::{Database, Limits};
use crate::Result;
use crate::compact::CollectVec;
use crate::features::IS_FULL;
use crate::platform::monotonic_ms;
use crate::query::{PlanNode, Settings};
use crate::schema::Model;
use crate::schema::entailment::Entailment;
use crate::search::{self, Completions, Correction, Diagnosis, Hits, Search, Snippet};
use crate::term::{Term, TermId};
use crate::text::name_key;

/// Where a search looks for synonyms of a name that the data does not have.
#[derive(Debug, Clone, Default)]
pub struct Thesaurus {
    database: Option<Model>,
    groups: Vec<Vec<String>>,
}

impl Thesaurus {
    /// Takes the labels of each resource in a database for synonyms of each other.
    pub fn use_database(&mut self, database: &Database) {
        self.database = Some(database.model());
    }

    /// Takes some words for synonyms of each other.
    pub fn add_group(&mut self, words: Vec<String>) {
        self.groups.push(words);
    }

    pub(super) fn synonyms(&self, word: &str) -> Result<Vec<String>> {
        let mut synonyms = match &self.database {
            Some(model) if IS_FULL => search::synonyms_in(model, word)?,
            _ => Vec::new(),
        };
        let key = name_key(word);
        let groups = self.groups.iter().filter(|group| group.iter().any(|other| name_key(other) == key));
        synonyms.extend(groups.flatten().cloned());
        Ok(synonyms)
    }
}

/// How to run a search.
#[derive(Clone, Default)]
pub struct SearchOptions {
    /// The languages of labels, the most wanted first.
    pub languages: Vec<String>,
    /// Where synonyms come from.
    pub thesaurus: Thesaurus,
    /// A view of the data to use in place of the search's own reasoning.
    pub entailment: Option<Entailment>,
    /// Tests the constraints in the order in which they were written.
    pub unoptimized: bool,
    /// For [`Database::ask`]: the most other readings to give, in place of 3. With 0 it does less work.
    pub readings: Option<usize>,
    /// When to give up.
    pub limits: Limits,
}

impl SearchOptions {
    pub(super) fn settings(&self, stopwatch: &Stopwatch) -> Settings {
        Settings { optimize: !self.unoptimized, guard: self.limits.guard(stopwatch), ..Settings::default() }
    }
}

/// A term with what to show for it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Labelled {
    /// The term.
    pub term: Term,
    /// Its label, or else its local name or its text.
    pub label: String,
}

/// A resource that a search found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The resource.
    pub resource: Labelled,
    /// The class that brought it in. After `kinds of`, that is its parent.
    pub class: Labelled,
    /// The values of each path after `show`.
    pub values: Vec<Vec<Labelled>>,
    /// The piece of its text that has the words of `[~ words]`.
    pub snippet: Option<Snippet>,
}

impl Database {
    /// Parses a search and resolves its names. The hits are found when they are asked for.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    ///
    /// let mut options = SearchOptions::default();
    /// options.thesaurus.add_group(vec!["tome".into(), "book".into()]);
    /// let found = database.search("tomes [year = 1986] show year", &options)?;
    /// let years: Vec<String> = found.hits()?.map(|hit| hit.values[0][0].label.clone()).collect();
    /// assert_eq!(years, ["1986", "1986"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search(&self, text: &str, options: &SearchOptions) -> Result<SearchResults> {
        let stopwatch = Stopwatch::start();
        let synonyms = |word: &str| options.thesaurus.synonyms(word);
        let search =
            Search::new(text, self.model(), options.settings(&stopwatch), options.entailment, Some(&synonyms))?;
        Ok(SearchResults { search, languages: options.languages.clone(), stopwatch })
    }

    /// The ways to go on with a half-typed search, the most used first.
    pub fn complete(&self, text: &str, languages: &[String], limit: usize) -> Result<Completions> {
        search::complete(text, &self.model(), languages, limit)
    }
}

/// A search, with the database as it was when the search was given.
pub struct SearchResults {
    pub(crate) search: Search,
    pub(crate) languages: Vec<String>,
    pub(super) stopwatch: Stopwatch,
}

impl SearchResults {
    /// The hits, in their order.
    pub fn hits(&self) -> Result<impl ExactSizeIterator<Item = Hit>> {
        Ok(self.labelled(self.page(false, 0, usize::MAX)?))
    }

    /// The members of sibling classes that meet the same constraints and are no hits.
    pub fn related(&self) -> Result<impl ExactSizeIterator<Item = Hit>> {
        Ok(self.labelled(self.page(true, 0, usize::MAX)?))
    }

    /// The words of `[~ words]` that had to be completed or corrected to find the first hit.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(&b"<urn:bonn> a <urn:Town> ; <urn:note> 'A small harbour' ."[..], LoadOptions::default())?;
    /// let corrections = database.search("Town [~ harbuor]", &SearchOptions::default())?.corrections()?;
    /// assert_eq!((&*corrections[0].typed, &*corrections[0].used), ("harbuor", "harbour"));
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn corrections(&self) -> Result<Vec<Correction>> {
        let hits = self.page(false, 0, 1)?;
        Ok(hits.page.first().map(|first| self.search.corrections(first.resource)).unwrap_or_default())
    }

    /// The paths after `show`, as they were typed.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.search.columns()
    }

    /// How many candidates each constraint leaves, which tells why there are no hits.
    pub fn why_empty(&self) -> Result<Diagnosis> {
        self.search.diagnose()
    }

    /// The plan that finds the hits. With `analyze` it is run, and each operator tells its rows and its time.
    pub fn explain(&self, analyze: bool) -> Result<PlanNode> {
        self.search.explain(analyze.then_some(monotonic_ms))
    }

    /// A SPARQL query that finds the same hits, or the related ones, with or without the columns.
    #[cfg(feature = "full")]
    pub fn to_sparql(&self, related: bool, with_columns: bool) -> Result<String> {
        self.search.to_sparql(related, with_columns)
    }

    /// A page of the hits or of the related hits, as ids. The related ones have a timeout of their own.
    pub(crate) fn page(&self, related: bool, offset: usize, limit: usize) -> Result<Hits> {
        if related {
            self.stopwatch.restart();
            self.search.related(offset, limit)
        } else {
            self.search.hits(offset, limit)
        }
    }

    /// Like [`Self::page`], for hits that an endpoint has found and whose IRIs are given.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn page_among(&self, iris: &[String], related: bool, offset: usize, limit: usize) -> Result<Hits> {
        self.stopwatch.restart();
        let view = self.search.context.view();
        let resources = iris.iter().filter_map(|iri| view.find(crate::term::TermRef::iri(iri))).collect_vec();
        self.search.present(resources, related, offset, limit)
    }

    fn labelled(&self, hits: Hits) -> impl ExactSizeIterator<Item = Hit> {
        let model = &self.search.context.model;
        let labels = model.labels(&self.languages);
        hits.page.into_iter().map(move |hit| {
            let labelled =
                |&id: &TermId| Labelled { term: model.view().term(id).to_term(), label: labels.of(id).into() };
            Hit {
                resource: labelled(&hit.resource),
                class: labelled(&hit.class),
                snippet: self.search.snippet(hit.resource, &self.languages),
                values: hit.values.iter().map(|values| values.iter().map(labelled).collect_vec()).collect_vec(),
            }
        })
    }
}
