//! Facets, and suggestions for plain words.

use super::limits::Stopwatch;
use super::{Database, Labelled, SearchOptions};
use crate::Result;
use crate::compact::CollectVec;
use crate::search::{self, FacetKind, FacetRequest, FacetValue, Search, SuggestionKind};
use crate::term::{Term, TermId};

/// Which facets to give.
#[derive(Debug, Clone)]
pub struct FacetOptions {
    /// Properties, or paths of them, as a search writes them. With `None`, the most useful facets are chosen.
    pub properties: Option<Vec<String>>,
    /// The most values of each facet.
    pub limit: usize,
}

impl Default for FacetOptions {
    fn default() -> Self {
        Self { properties: None, limit: 10 }
    }
}

/// One way to split the hits of a search.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facet {
    /// What it counts by.
    pub kind: FacetKind,
    /// The property, or the last of a path of them.
    pub property: Option<Term>,
    /// The property or the path, as a search writes it.
    pub path: Option<String>,
    /// What to show.
    pub label: String,
    /// Ranges are in ascending order, and other values have the most hits first.
    pub values: Vec<FacetValue>,
}

/// One way to finish some plain words.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it stands for.
    pub kind: SuggestionKind,
    /// The words, finished and corrected.
    pub text: String,
    /// What to show: a resource's label, or a search in words.
    pub label: String,
    /// The search that finds the thing, the class's members, or what the words mean.
    pub search: String,
    /// The thing or the class.
    pub resource: Option<Term>,
    /// The class that says most about it.
    pub class: Option<Labelled>,
}

impl Database {
    /// The most useful ways to narrow a search, the best first.
    ///
    /// ```
    /// use trefoil::{Database, FacetOptions, LoadOptions, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    ///
    /// let options = SearchOptions::default();
    /// let facets = database.facets("Publication", &options, &FacetOptions::default())?;
    /// let first = &facets[0].values[0];
    /// assert_eq!(database.search(&first.search, &options)?.hits()?.len(), first.count);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn facets(&self, search: &str, options: &SearchOptions, wanted: &FacetOptions) -> Result<Vec<Facet>> {
        let synonyms = |word: &str| options.thesaurus.synonyms(word);
        let settings = options.settings(&Stopwatch::start());
        let search = Search::new(search, self.model(), settings, options.entailment, Some(&synonyms))?;
        let facets = search.facets(&FacetRequest {
            properties: wanted.properties.as_deref(),
            limit: wanted.limit,
            languages: &options.languages,
            thesaurus: Some(&synonyms),
        })?;
        let with_terms = |search::Facet { kind, property, path, label, values }| {
            let property = property.map(|property| search.context.view().term(property).to_term());
            Facet { kind, property, path, label, values }
        };
        Ok(facets.into_iter().map(with_terms).collect_vec())
    }

    /// At most `limit` ways to finish some plain words, the likeliest first.
    ///
    /// ```
    /// let mut database = trefoil::Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, trefoil::LoadOptions::default())?;
    ///
    /// assert_eq!(database.suggest("textb", &[], 5)?[0].label, "Textbook");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn suggest(&self, text: &str, languages: &[String], limit: usize) -> Result<Vec<Suggestion>> {
        let model = self.model();
        let labels = model.labels(languages);
        let term = |id: TermId| model.view().term(id).to_term();
        let with_terms = |search::Suggestion { kind, text, label, search, resource, class }| {
            let class = class.map(|class| Labelled { term: term(class), label: labels.of(class).into_owned() });
            Suggestion { kind, text, label, search, resource: resource.map(term), class }
        };
        Ok(search::suggest(text, &model, languages, limit)?.into_iter().map(with_terms).collect_vec())
    }
}
