//! Finding the quads that match a pattern.

use super::{Database, Terms};
use crate::Result;
use crate::schema::Links;
use crate::store::{Choice, Filter, GraphScope, Matches, Statement, View};
use crate::term::Term;
use crate::text::TextTest;

/// Which quads are meant. What is left out matches all.
#[derive(Debug, Clone, Default)]
pub struct QuadFilter {
    /// The subject.
    pub subject: Option<Term>,
    /// The predicate.
    pub predicate: Option<Term>,
    /// The object.
    pub object: Option<Term>,
    /// The graph.
    pub graph: GraphFilter,
    /// Only what the source of this name states.
    pub source: Option<String>,
    /// Whether the predicate's sub-properties match too.
    pub sub_properties: bool,
    /// Only quads whose object is a literal that passes this test.
    pub text: Option<TextTest>,
}

/// Which graphs are meant.
#[derive(Debug, Clone, Default)]
pub enum GraphFilter {
    /// All of them.
    #[default]
    Any,
    /// The default graph.
    Default,
    /// The graph of this name.
    Named(Term),
}

/// A quad, with where it was stated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StatedQuad {
    /// The subject.
    pub subject: Term,
    /// The predicate.
    pub predicate: Term,
    /// The object.
    pub object: Term,
    /// The graph's name, or `None` for the default graph.
    pub graph: Option<Term>,
    /// The name of its document, or "user" for an edit.
    pub source: String,
    /// Its line in that document, if that is known.
    pub line: Option<u32>,
}

impl StatedQuad {
    pub(super) fn new(view: &View, Statement { triple, origin }: Statement) -> Self {
        let term = |id| view.term(id).to_term();
        Self {
            subject: term(triple.subject),
            predicate: term(triple.predicate),
            object: term(triple.object),
            graph: origin.graph.map(term),
            source: view.sources().name(origin.source).to_owned(),
            line: known_line(origin.line),
        }
    }
}

impl QuadFilter {
    /// The four terms of the filter in a view's ids.
    fn pattern(&self, view: &View) -> Filter {
        let choice = |term: &Option<Term>| match term {
            Some(term) => view.find(term.as_ref()).map_or(Choice::Nothing, Choice::One),
            None => Choice::Any,
        };
        let graph = match &self.graph {
            GraphFilter::Any => GraphScope::Any,
            GraphFilter::Default => GraphScope::Default,
            GraphFilter::Named(name) => match view.find(name.as_ref()) {
                Some(name) => GraphScope::Named(name),
                None => return Filter::NOTHING,
            },
        };
        Filter { fields: [choice(&self.subject), choice(&self.predicate), choice(&self.object)], scope: graph.into() }
    }
}

impl Database {
    /// The number of quads. A triple counts once for each graph that holds it.
    pub fn len(&self) -> usize {
        self.view().quad_count()
    }

    /// Whether there is no quad.
    pub fn is_empty(&self) -> bool {
        self.view().is_empty()
    }

    /// The quads that match a filter.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, QuadFilter, Term};
    ///
    /// let mut database = Database::new()?;
    /// database.load(&b"<urn:rhine> <urn:name> 'Rhine' ;\n <urn:length> 1233 ."[..], LoadOptions::default())?;
    ///
    /// let lengths = database.matching(&QuadFilter { predicate: Some(Term::iri("urn:length")), ..Default::default() })?;
    /// assert_eq!(lengths.count(), 1);
    /// for quad in lengths.quads() {
    ///     assert_eq!((quad.subject, quad.line), (Term::iri("urn:rhine"), Some(2)));
    /// }
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn matching(&self, wanted: &QuadFilter) -> Result<Selection> {
        let view = self.view().clone();
        let mut filter = wanted.pattern(&view);
        if let (true, Choice::One(property)) = (wanted.sub_properties, &filter.fields[1]) {
            filter.fields[1] = Choice::among(self.model().family(*property, Links::Rdfs).to_vec());
        }
        if let Some(name) = &wanted.source {
            filter.scope.source = view.sources().find(name);
            if filter.scope.source.is_none() {
                return Ok(Selection { view, filter: Filter::NOTHING });
            }
        }
        if let Some(test) = &wanted.text {
            self.model().narrow_by_text(&mut filter, test)?;
        }
        Ok(Selection { view, filter })
    }

    /// Every subject, once.
    pub fn subjects(&self) -> Terms {
        all_subjects(self.view())
    }

    /// The source and, if known, the line where a subject was first described.
    pub fn described_at(&self, subject: &Term) -> Option<(&str, Option<u32>)> {
        let origin = self.view().first_description(self.id(subject)?)?;
        Some((self.view().sources().name(origin.source), known_line(origin.line)))
    }
}

fn all_subjects(view: &View) -> Terms {
    let own = view.clone();
    Terms::new(view, std::iter::successors(view.subject_after(None), move |&after| own.subject_after(Some(after))))
}

fn known_line(line: u32) -> Option<u32> {
    (line > 0).then_some(line)
}

/// The quads that matched a filter at one moment. It can be counted and read any number of times.
#[derive(Debug, Clone)]
pub struct Selection {
    pub(crate) view: View,
    pub(super) filter: Filter,
}

impl Selection {
    /// The number of quads. For a plain pattern it comes straight from an index.
    pub fn count(&self) -> usize {
        self.filter.count(&self.view)
    }

    /// The quads, in an order that is the same each time.
    pub fn quads(&self) -> Quads {
        Quads { view: self.view.clone(), matches: self.filter.matches(&self.view) }
    }

    /// The part that also has the subject, predicate, object and graph of a filter.
    #[must_use]
    pub fn narrow(&self, pattern: &QuadFilter) -> Self {
        Self { view: self.view.clone(), filter: self.filter.and(&pattern.pattern(&self.view)) }
    }

    /// Every subject that the whole database had at that moment.
    pub fn all_subjects(&self) -> Terms {
        all_subjects(&self.view)
    }
}

/// One run through a [`Selection`].
#[derive(Debug, Clone)]
pub struct Quads {
    pub(crate) view: View,
    pub(crate) matches: Matches,
}

impl Iterator for Quads {
    type Item = StatedQuad;

    fn next(&mut self) -> Option<StatedQuad> {
        Some(StatedQuad::new(&self.view, self.matches.next_statement(&self.view)?))
    }
}
