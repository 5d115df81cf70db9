//! SPARQL and SeRQL.

use super::limits::Stopwatch;
use super::{Database, Limits};
use crate::Result;
use crate::language::sparql::{GraphNames, Update};
use crate::language::{serql, sparql};
use crate::platform::monotonic_ms;
use crate::query::results::{ResultFormat, ResultWriter};
use crate::query::{Context, Form, PlanNode, Query, Settings, Solutions, Triples};
use crate::schema::entailment::Entailment;
use crate::term::Term;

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
    /// The graphs to use in place of the query's `FROM` and `FROM NAMED`.
    pub graphs: Option<GraphNames>,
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
        let query = match options.language {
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
        Ok(Prepared { query, stopwatch })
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
        let stopwatch = Stopwatch::start();
        let update = Update::parse(text, self.prefixes(), options.base.as_deref())?;
        let settings = || options.settings(Entailment::None, &stopwatch);
        self.transaction("", |this| update.apply(&mut this.owner, &this.catalog, &settings))
    }
}

/// A query, with the database as it was when the query was given. Each run has the whole timeout.
pub struct Prepared {
    query: Query,
    stopwatch: Stopwatch,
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
            Form::Construct { .. } | Form::Describe => QueryResults::Triples(QueryTriples(Box::new(query.triples()?))),
        })
    }

    /// The number of solutions. A product of independent patterns is multiplied out, not gone through.
    pub fn count(&self) -> Result<u64> {
        self.restarted().count()
    }

    /// Queries with separate columns, of which this one's rows are all the combinations.
    pub fn factors(&self) -> Result<Vec<Self>> {
        let factors = self.restarted().factors()?;
        Ok(factors.into_iter().map(|query| Self { query, stopwatch: self.stopwatch.clone() }).collect())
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
pub struct QueryTriples(pub(crate) Box<Triples>);

impl Iterator for QueryTriples {
    type Item = Result<[Term; 3]>;

    fn next(&mut self) -> Option<Self::Item> {
        let triple = self.0.next_triple().transpose()?;
        let term = |id| self.0.solutions.context.term(id);
        Some(triple.map(|triple| [triple.subject, triple.predicate, triple.object].map(term)))
    }
}
