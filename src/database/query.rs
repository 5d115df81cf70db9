//! SPARQL and SeRQL.

use std::ops::Range;

use super::limits::Stopwatch;
use super::{Database, Limits};
use crate::language::sparql::{GraphNames, Overrides, Update};
use crate::language::{serql, sparql};
use crate::platform::monotonic_ms;
use crate::query::results::{ResultFormat, ResultWriter};
use crate::query::{Context, Form, PlanNode, Query, Settings, Solutions, Triples};
use crate::schema::entailment::Entailment;
use crate::store::Triple;
use crate::term::Term;
use crate::{Error, Result};

/// The language of a query.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Language {
    /// SPARQL.
    #[default]
    Sparql,
    /// SeRQL, in the dialects of Sesame and of ClioPatria.
    Serql,
}

/// How to run a query or an update.
#[derive(Clone, Default)]
pub struct QueryOptions {
    /// The language. An update is always SPARQL.
    pub language: Language,
    /// What holds beyond the stated triples. When left out, that is nothing for SPARQL and RDFS for SeRQL.
    pub entailment: Option<Entailment>,
    /// What relative IRIs are resolved against.
    pub base: Option<String>,
    /// Makes the default graph the union of all graphs.
    pub union_default_graph: bool,
    /// Runs the patterns in the order in which they were written.
    pub unoptimized: bool,
    /// The graphs to use in place of the query's `FROM` and `FROM NAMED`, or as an update's `USING` and `USING NAMED`.
    pub graphs: Option<GraphNames>,
    /// Values for variables, by their names without the `?`.
    pub bindings: Vec<(String, Term)>,
    /// Drops repeats from the result of a query.
    pub distinct: bool,
    /// How many rows or triples of the result to skip, after the query's own `OFFSET` and `LIMIT`.
    pub offset: u64,
    /// The most rows or triples to give after those.
    pub limit: Option<u64>,
    /// Where an update inserts the triples that it gives no graph.
    pub insert_graph: Option<Term>,
    /// Where an update deletes the triples that it gives no graph. `None` among them is the default graph.
    pub delete_graphs: Option<Vec<Option<Term>>>,
    /// When to give up.
    pub limits: Limits,
}

impl QueryOptions {
    fn settings(&self, default_entailment: Entailment, stopwatch: &Stopwatch) -> Settings {
        Settings {
            entailment: self.entailment.unwrap_or(default_entailment),
            union_default_graph: self.union_default_graph,
            optimize: !self.unoptimized,
            base: self.base.clone(),
            guard: self.limits.guard(stopwatch),
        }
    }
}

/// The answer to a query.
pub enum QueryResults {
    /// That of a `SELECT`.
    Rows(Rows),
    /// That of an `ASK`.
    Boolean(bool),
    /// That of a `CONSTRUCT` or a `DESCRIBE`.
    Triples(QueryTriples),
}

impl Database {
    /// Answers a query. The database's prefixes need no declaration.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, QueryOptions, QueryResults, Term};
    ///
    /// let mut database = Database::new()?;
    /// database.load(&b"<urn:rhine> <urn:length> 1233 . <urn:nile> <urn:length> 6650 ."[..], LoadOptions::default())?;
    ///
    /// let text = "SELECT ?river { ?river <urn:length> ?km FILTER(?km > 5000) }";
    /// let QueryResults::Rows(rows) = database.query(text, &QueryOptions::default())? else { unreachable!() };
    /// assert_eq!(rows.collect::<Result<Vec<_>, _>>()?, [[Some(Term::iri("urn:nile"))]]);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn query(&self, text: &str, options: &QueryOptions) -> Result<QueryResults> {
        self.prepare(text, options)?.run()
    }

    /// Parses a query without running it, so that it can be counted, explained or run several times.
    pub fn prepare(&self, text: &str, options: &QueryOptions) -> Result<Prepared> {
        let stopwatch = Stopwatch::start();
        let mut query = match options.language {
            Language::Sparql => {
                let settings = options.settings(Entailment::None, &stopwatch);
                sparql::prepare(text, self.model(), settings, options.graphs.clone())?
            }
            Language::Serql => {
                let mut context = Context::new(self.model(), options.settings(Entailment::Rdfs, &stopwatch));
                if let Some(graphs) = &options.graphs {
                    graphs.apply(&mut context)?;
                }
                serql::prepare(text, context)?
            }
        };
        query.bind(&options.bindings)?;
        if options.distinct {
            query.make_distinct();
        }
        query.slice_rows(options.offset, options.limit);
        let triples = options.offset..options.offset.saturating_add(options.limit.unwrap_or(u64::MAX));
        Ok(Prepared { query, stopwatch, triples })
    }

    /// Carries out a SPARQL update, as one transaction.
    ///
    /// ```
    /// use trefoil::{Database, QueryOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.update("INSERT DATA { <urn:rhine> rdfs:label 'Rhine', 'Rhein' }", &QueryOptions::default())?;
    /// assert_eq!(database.len(), 2);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn update(&mut self, text: &str, options: &QueryOptions) -> Result<()> {
        if options.offset > 0 || options.limit.is_some() {
            return Err(Error::usage("An update takes no offset or limit. Write them in a subquery of its WHERE"));
        }
        let stopwatch = Stopwatch::start();
        let update = Update::parse(text, self.prefixes(), options.base.as_deref())?;
        let settings = || options.settings(Entailment::None, &stopwatch);
        let overrides = Overrides {
            bindings: &options.bindings,
            dataset: options.graphs.as_ref(),
            insert_graph: options.insert_graph.as_ref(),
            delete_graphs: options.delete_graphs.as_deref(),
        };
        self.transaction("", |this| update.apply_with(&mut this.owner, &this.catalog, &settings, overrides))
    }
}

/// A query, with the database as it was when the query was given. Each run has the whole timeout.
pub struct Prepared {
    query: Query,
    stopwatch: Stopwatch,
    /// Which of its triples to give, if it gives triples.
    triples: Range<u64>,
}

impl Prepared {
    fn restarted(&self) -> &Query {
        self.stopwatch.restart();
        &self.query
    }

    /// What kind of answer it has.
    pub fn form(&self) -> &Form {
        &self.query.form
    }

    /// The names of its columns.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.query.columns()
    }

    /// Runs it. Rows and triples are worked out as they are asked for.
    pub fn run(&self) -> Result<QueryResults> {
        let query = self.restarted();
        Ok(match query.form {
            Form::Select => QueryResults::Rows(Rows(Box::new(query.solutions()?))),
            Form::Ask => QueryResults::Boolean(query.ask()?),
            Form::Construct { .. } | Form::Describe => QueryResults::Triples(QueryTriples {
                triples: Box::new(query.triples()?),
                position: 0,
                wanted: self.triples.clone(),
            }),
        })
    }

    /// The number of solutions. A product of independent patterns is multiplied out, not gone through.
    pub fn count(&self) -> Result<u64> {
        self.restarted().count()
    }

    /// Queries with separate columns, of which this one's rows are all the combinations.
    pub fn factors(&self) -> Result<Vec<Self>> {
        let factors = self.restarted().factors()?;
        Ok(factors
            .into_iter()
            .map(|query| Self { query, stopwatch: self.stopwatch.clone(), triples: self.triples.clone() })
            .collect())
    }

    /// The plan. With `analyze` the query is run, and each operator tells its rows and its time.
    pub fn explain(&self, analyze: bool) -> Result<PlanNode> {
        self.restarted().explain(analyze.then_some(monotonic_ms))
    }

    /// Gives the rows as a document, piece by piece.
    pub fn writer(&self, format: ResultFormat) -> Result<ResultWriter> {
        ResultWriter::new(self.restarted(), format)
    }
}

/// The rows of a query. Each has a cell for each variable, which is `None` where that is unbound.
pub struct Rows(pub(crate) Box<Solutions>);

impl Iterator for Rows {
    type Item = Result<Vec<Option<Term>>>;

    fn next(&mut self) -> Option<Self::Item> {
        let solutions = &mut self.0;
        match solutions.advance() {
            Ok(true) => Some(Ok(solutions.cells().map(|cell| cell.map(|id| solutions.context.term(id))).collect())),
            Ok(false) => None,
            Err(error) => Some(Err(error)),
        }
    }
}

/// The triples of a query, each as its subject, predicate and object.
pub struct QueryTriples {
    triples: Box<Triples>,
    position: u64,
    wanted: Range<u64>,
}

impl QueryTriples {
    /// The next triple, with the context that gives the terms of its ids.
    pub(crate) fn next_ids(&mut self) -> Result<Option<(Triple, &Context)>> {
        while self.position < self.wanted.end {
            let Some(triple) = self.triples.next_triple()? else { break };
            self.position += 1;
            if self.position > self.wanted.start {
                return Ok(Some((triple, &self.triples.solutions.context)));
            }
        }
        Ok(None)
    }
}

impl Iterator for QueryTriples {
    type Item = Result<[Term; 3]>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_ids().transpose()?;
        Some(next.map(|(triple, context)| [triple.subject, triple.predicate, triple.object].map(|id| context.term(id))))
    }
}
