//! Searching in plain words.

use super::limits::Stopwatch;
use super::{Database, SearchOptions, SearchResults};
use crate::Result;
use crate::search::{self, Interpretation};

/// How many other readings are given, unless the options say.
const READINGS: usize = 3;

/// What a text was taken to mean, and what that finds.
#[non_exhaustive]
pub struct Asked {
    /// How the text was read.
    pub interpretation: Interpretation,
    /// The hits of the search that it was taken to mean.
    pub results: SearchResults,
}

impl Database {
    /// Takes whatever a person types, and turns it into a search. It fails only for a search with brackets
    /// that is wrong, or at a limit.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    ///
    /// let asked = database.ask("books by Bratko", &SearchOptions::default())?;
    /// assert_eq!(asked.interpretation.search, "Book [author: Ivan Bratko]");
    /// assert_eq!(asked.results.hits()?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ask(&self, text: &str, options: &SearchOptions) -> Result<Asked> {
        let (stopwatch, languages) = (Stopwatch::start(), options.languages.clone());
        let synonyms = |word: &str| options.thesaurus.synonyms(word);
        let (search, interpretation) = search::ask(
            text,
            self.model(),
            options.settings(&stopwatch),
            options.entailment,
            Some(&synonyms),
            &languages,
            options.readings.unwrap_or(READINGS),
        )?;
        Ok(Asked { interpretation, results: SearchResults { search, languages, stopwatch } })
    }
}
