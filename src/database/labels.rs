//! Labels, and finding resources by their text.

use super::{Database, Terms};
use crate::Result;
use crate::compact::CollectVec;
use crate::schema::{Labels, Links};
use crate::term::{Term, TermKind};
use crate::text::TextTest;

/// Where [`Database::find`] looks.
#[derive(Debug, Clone, Default)]
pub struct FindOptions {
    /// Only among the members of this class.
    pub class: Option<Term>,
    /// In the values of these properties and of their sub-properties. When left out, in labels and synonyms.
    pub properties: Option<Vec<Term>>,
}

impl Database {
    /// What to show for each term: its label in the best of the languages, or else its local name or its text.
    pub fn labels(&self, terms: impl IntoIterator<Item = Term>, languages: &[String]) -> Vec<String> {
        let model = self.model();
        let labels = model.labels(languages);
        let label = |term: Term| match self.id(&term) {
            Some(id) => labels.of(id).into_owned(),
            None => Labels::fallback(term.as_ref()).into_owned(),
        };
        terms.into_iter().map(label).collect_vec()
    }

    /// Like [`Self::labels`], with the prefix of each IRI's namespace in front, where it has one.
    pub fn prefixed_labels(&self, terms: Vec<Term>, languages: &[String]) -> Vec<String> {
        let labels = self.labels(terms.iter().cloned(), languages);
        let with_prefix = |(term, label): (&Term, String)| {
            let (is_iri, iri) = (term.as_ref().kind() == TermKind::Iri, term.as_ref().value());
            match self.prefixes().compact(&iri) {
                Some((prefix, _)) if is_iri => format!("{prefix}:{label}"),
                _ => label,
            }
        };
        terms.iter().zip(labels).map(with_prefix).collect_vec()
    }

    /// The resources with a label, or another value, that passes a test.
    ///
    /// ```
    /// use trefoil::text::{TextMethod, TextTest};
    /// use trefoil::{Database, FindOptions, LoadOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    /// let found = database.find(&TextTest::new(TextMethod::Word, "CRAFT"), &FindOptions::default())?;
    /// assert_eq!(database.labels(found, &[]), ["The Craft of Prolog"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find(&self, test: &TextTest, options: &FindOptions) -> Result<Terms> {
        let model = self.model();
        let found = match &options.properties {
            Some(properties) => {
                let known = properties.iter().filter_map(|property| self.id(property));
                let predicates = known.flat_map(|property| model.family(property, Links::WithEquivalents).to_vec());
                model.find(test, &predicates.collect_vec())?
            }
            None => model.labelled(test)?,
        };
        let Some(class) = &options.class else { return Ok(self.terms(found)) };
        let (classes, Some(class)) = (model.class_model()?, self.id(class)) else { return Ok(self.terms(None)) };
        Ok(self.terms(found.into_iter().filter(move |&resource| classes.is_member(resource, class))))
    }
}
