//! RDFS and a part of OWL, by backward chaining from the pattern that is asked for.
//!
//! A property holds for the stated triples of its subproperties, for the transitive closure of each subproperty that
//! is transitive, and for the derived types if `rdf:type` is among its subproperties.
//!
//! That is complete as long as derived types and closures do not themselves say something about the schema. In the
//! rare data where they do, those types and closures are first derived in full, and then count as stated.

mod facts;
mod properties;
mod schema;
mod types;

use std::cell::OnceCell;

use foldhash::HashSet;

use self::facts::{Ends, Facts};
use self::schema::Schema;
use super::{Entailed, Graphs, Tick};
use crate::compact::{memory, sorted_distinct};
use crate::store::{Pattern, Triple, View};
use crate::term::{TermId, vocabulary as v};
use crate::{Error, Result};

/// Why a derivation ended early.
enum Stop {
    /// The visitor needs no more.
    Found,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Called with the subject and the object of each triple that is derived.
type Visit<'a> = &'a mut dyn FnMut(TermId, TermId) -> Result<(), Stop>;

/// Whether a derivation was stopped by its visitor.
fn was_found(outcome: Result<(), Stop>) -> Result<bool> {
    match outcome {
        Ok(()) => Ok(false),
        Err(Stop::Found) => Ok(true),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// The rules, applied to some facts.
struct Reasoner<'a> {
    schema: &'a Schema,
    tick: Tick<'a>,
}

pub struct Rdfs {
    /// What the stated triples give. It is an error only if memory ran out.
    stated: Result<Schema>,
    /// Whether that is complete.
    is_complete: bool,
    /// If it is not, the schema with the derived triples that it needs. It is made on first use, when a query can stop it.
    saturated: OnceCell<Schema>,
}

impl Rdfs {
    pub fn new(view: View, graphs: Graphs, with_owl: bool) -> Self {
        let stated = Schema::new(Facts::new(view, graphs), with_owl, &|| Ok(()));
        let is_complete = stated.as_ref().is_ok_and(|schema| !schema.depends_on_derived_triples());
        Self { stated, is_complete, saturated: OnceCell::new() }
    }

    fn stated(&self) -> Result<&Schema> {
        self.stated.as_ref().map_err(Error::clone)
    }

    fn complete_schema(&self, tick: Tick<'_>) -> Result<&Schema> {
        if self.is_complete {
            return self.stated();
        }
        if let Some(schema) = self.saturated.get() {
            return Ok(schema);
        }
        let schema = saturate(self.stated()?, tick)?;
        Ok(self.saturated.get_or_init(|| schema))
    }
}

/// Adds to the facts what the rules need and would not find there, again and again until nothing is new.
fn saturate(stated: &Schema, tick: Tick<'_>) -> Result<Schema> {
    let extend = |schema: &Schema| {
        let triples = Reasoner { schema, tick }.premises()?;
        Schema::new(schema.facts.with_derived(triples)?, schema.with_owl, tick)
    };
    let mut schema = extend(stated)?;
    loop {
        let wider = extend(&schema)?;
        if wider.facts.derived_count() == schema.facts.derived_count() {
            schema.has_all_types = true;
            return Ok(schema);
        }
        schema = wider;
    }
}

impl Reasoner<'_> {
    /// The triples that hold for some predicates and have these ends, each once.
    fn triples(&self, predicates: &[TermId], ends: Ends) -> Result<Vec<Triple>> {
        let mut triples = Vec::new();
        for &predicate in predicates {
            gather(predicate, ends, &mut triples, &|visit| self.extension(predicate, ends, visit))?;
        }
        Ok(triples)
    }

    /// All types, and the closure of each transitive property that implies a type, a domain, a range or an inverse.
    fn premises(&self) -> Result<Vec<Triple>> {
        let mut triples = Vec::new();
        gather(v::RDF_TYPE, Ends::ANY, &mut triples, &|visit| self.types(Ends::ANY, visit))?;
        for property in self.schema.transitive_premises() {
            gather(property, Ends::ANY, &mut triples, &|visit| {
                self.transitive_closure(property, Ends::ANY, visit)?;
                self.reflexive_pairs(property, Ends::ANY, visit)
            })?;
        }
        Ok(triples)
    }
}

/// Appends a triple for each distinct pair that `derive` visits and that has these ends.
fn gather(
    predicate: TermId,
    ends: Ends,
    triples: &mut Vec<Triple>,
    derive: &dyn Fn(Visit<'_>) -> Result<(), Stop>,
) -> Result<()> {
    let mut seen = HashSet::default();
    let outcome = derive(&mut |subject, object| {
        seen.try_reserve(1).map_err(Error::from)?;
        if ends.accept(subject, object) && seen.insert((subject, object)) {
            memory::push(triples, Triple::new(subject, predicate, object))?;
        }
        Ok(())
    });
    was_found(outcome).map(drop)
}

impl Entailed for Rdfs {
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>> {
        let reasoner = Reasoner { schema: self.complete_schema(tick)?, tick };
        let ends = Ends { subject: pattern.subject, object: pattern.object };
        match pattern.predicate {
            Some(predicate) => reasoner.triples(&[predicate], ends),
            None => reasoner.triples(&sorted_distinct(reasoner.possible_predicates()?), ends),
        }
    }

    fn is_closed(&self, predicate: TermId) -> bool {
        self.is_complete && self.stated.as_ref().is_ok_and(|schema| schema.is_transitive(predicate))
    }

    fn is_as_stated(&self, predicate: TermId) -> bool {
        let adds_nothing = |schema: &Schema| {
            !schema.has_aliases() && !schema.is_transitive(predicate) && schema.subproperties(predicate).len() == 1
        };
        self.is_complete && predicate != v::RDF_TYPE && self.stated.as_ref().is_ok_and(adds_nothing)
    }

    fn nodes(&self, tick: Tick<'_>) -> Result<Vec<TermId>> {
        self.stated()?.facts.stated.nodes(tick)
    }

    fn has_node(&self, term: TermId, tick: Tick<'_>) -> Result<bool> {
        self.stated()?.facts.stated.has_node(term, tick)
    }
}
