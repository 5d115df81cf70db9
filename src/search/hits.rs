//! Running a search: finding its hits, and making a page of them.

use super::Search;
use super::compile::{Compiler, HIT};
use super::resolve::Condition;
use crate::Result;
use crate::query::algebra::Algebra;
use crate::query::{PlanNode, Query};
use crate::term::{Seen, TermId};

/// A resource that was found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hit {
    /// The resource.
    pub resource: TermId,
    /// The class that brought it in. After `kinds of`, that is its parent.
    pub class: TermId,
    /// The values of each path after `show`.
    pub values: Vec<Vec<TermId>>,
}

/// A page of hits.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Hits {
    /// How many there are on all pages.
    pub total: usize,
    /// Those of this page.
    pub page: Vec<Hit>,
}

/// How many candidates each constraint leaves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnosis {
    /// The number before any constraint.
    pub members: usize,
    /// The number of classes or concepts below the class.
    pub kinds: usize,
    /// The number after each constraint and those before it.
    pub remaining: Vec<usize>,
}

impl Search {
    pub(super) fn compiler(&self) -> Compiler<'_> {
        Compiler::new(self)
    }

    fn query(&self, classes: &[TermId], conditions: &[Condition]) -> Result<Query> {
        let mut compiler = self.compiler();
        let start = if self.syntax.kinds {
            Algebra::Among(HIT, self.candidates(classes))
        } else if self.is_of_anything() {
            compiler.described(HIT)
        } else {
            compiler.membership(HIT, &self.candidates(classes))
        };
        let pattern = compiler.constrained(vec![start], HIT, conditions)?;
        Ok(compiler.distinct(pattern, &[HIT]))
    }

    /// The members of some classes that meet the constraints, in no order.
    pub(super) fn resources(&self, classes: &[TermId]) -> Result<Vec<TermId>> {
        self.meeting(classes, &self.conditions)
    }

    fn meeting(&self, classes: &[TermId], conditions: &[Condition]) -> Result<Vec<TermId>> {
        let mut hits = super::compile::hits_of(&self.query(classes, conditions)?)?;
        if self.hides_expressions() {
            hits.retain(|&hit| !self.class_model.is_expression(hit));
        }
        Ok(hits)
    }

    /// Whether anything meets the constraints. That is quicker to learn than what does.
    pub(super) fn has_hits(&self) -> Result<bool> {
        self.query(&self.classes, &self.conditions)?.solutions()?.advance()
    }

    /// The plan that finds the hits. With a clock, it is run and measured.
    pub fn explain(&self, clock: Option<fn() -> f64>) -> Result<PlanNode> {
        self.query(&self.classes, &self.conditions)?.explain(clock)
    }

    /// A page of the hits. The search's own `limit` bounds all pages together.
    pub fn hits(&self, offset: usize, limit: usize) -> Result<Hits> {
        self.present(self.resources(&self.classes)?, false, offset, limit)
    }

    /// A page of the members of sibling classes that meet the constraints and are no hits.
    pub fn related(&self, offset: usize, limit: usize) -> Result<Hits> {
        let siblings = self.siblings();
        if siblings.is_empty() {
            return Ok(Hits::default());
        }
        let mut excluded: Seen = self.resources(&self.classes)?.into_iter().collect();
        if self.syntax.kinds {
            self.classes.iter().for_each(|&class| _ = excluded.insert(class));
        }
        let mut related = self.resources(&siblings)?;
        related.retain(|&resource| !excluded.contains(resource));
        self.present(related, true, offset, limit)
    }

    /// Orders resources that are known to be hits, or related hits, and fills in one page of them.
    pub fn present(&self, resources: Vec<TermId>, related: bool, offset: usize, limit: usize) -> Result<Hits> {
        let compiler = self.compiler();
        let placement = self.place(&resources, &if related { self.siblings() } else { self.classes.clone() })?;
        let placed: Vec<TermId> = placement.hits.iter().map(|hit| hit.resource).collect();
        let kept = compiler.sort_and_limit(&placed, &self.ranking)?;
        let on_page = || kept.iter().skip(offset).take(limit).map(|&position| placement.hits[position]);

        let mut page: Vec<Hit> = on_page()
            .map(|hit| Hit { resource: hit.resource, class: self.class_of(hit, &placement), values: Vec::new() })
            .collect();
        let shown: Vec<TermId> = on_page().map(|hit| hit.resource).collect();
        for path in &self.show {
            for (hit, values) in page.iter_mut().zip(compiler.column(&shown, path)?) {
                hit.values.push(values);
            }
        }
        // `with ties` says which resources are hits at all, and a plain limit only how many are listed.
        Ok(Hits { total: if self.ranking.with_ties { kept.len() } else { resources.len() }, page })
    }

    /// Tells which constraint leaves nothing.
    pub fn diagnose(&self) -> Result<Diagnosis> {
        let count = |conditions| Ok(self.meeting(&self.classes, &self.conditions[..conditions])?.len());
        let kinds = self.class_model.kinds(&self.classes).filter(|kind| !self.classes.contains(kind)).count();
        Ok(Diagnosis {
            members: count(0)?,
            kinds,
            remaining: (1..=self.conditions.len()).map(count).collect::<Result<_>>()?,
        })
    }
}
