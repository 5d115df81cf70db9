//! Running a search: finding its hits, and making a page of them.

use std::rc::Rc;

use super::Search;
use super::compile::{Compiler, HIT};
use super::order::Placement;
use super::resolve::{Condition, ordered};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::Seen;
use crate::query::algebra::Algebra;
use crate::query::{PlanNode, Query};
use crate::term::TermId;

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
        let is_implied = self.is_of_anything() && conditions.iter().any(Condition::implies_described);
        let mut start = Vec::from_iter((!is_implied).then(|| self.start(&mut compiler, classes)));
        start.extend(self.shortlist_by_bounds(classes, conditions)?.map(|shortlist| Algebra::Among(HIT, shortlist)));
        let pattern = compiler.constrained(start, HIT, conditions)?;
        if !conditions.iter().all(|condition| condition.demand.is_listed()) {
            // On pages, a query that lacks some candidates would fetch a value for each of the others. One that starts
            // from listed values is run anyway, which saves a round trip.
            self.context.view().require_complete()?;
        }
        Ok(compiler.distinct(pattern, &[HIT]))
    }

    /// The pattern of the candidates, before any constraint.
    fn start(&self, compiler: &mut Compiler<'_>, classes: &[TermId]) -> Algebra {
        if self.syntax.kinds {
            Algebra::Among(HIT, self.candidates(classes))
        } else if self.is_of_anything() {
            compiler.described(HIT)
        } else {
            let classes = self.candidates(classes);
            match self.paged_members(&classes) {
                Some(members) => Algebra::Among(HIT, ordered(members.into_keys())),
                None => compiler.membership(HIT, &classes),
            }
        }
    }

    /// The members of some classes that meet the constraints, in no order.
    pub(super) fn resources(&self, classes: &[TermId]) -> Result<Vec<TermId>> {
        self.meeting(classes, &self.conditions)
    }

    fn meeting(&self, classes: &[TermId], conditions: &[Condition]) -> Result<Vec<TermId>> {
        let mut hits = super::compile::hits_of(&self.query(classes, conditions)?)?;
        self.hide_expressions(&mut hits);
        Ok(hits)
    }

    /// Whether anything meets the constraints. That is quicker to learn than what does.
    pub(super) fn has_hits(&self) -> Result<bool> {
        self.any_meets(&self.conditions)
    }

    /// Whether anything does that also has a value in the first column, if there is a column.
    pub(super) fn has_hits_with_values(&self) -> Result<bool> {
        let has_value = self.show.first().cloned().map(Condition::exists);
        self.any_meets(&self.conditions.iter().cloned().chain(has_value).collect_vec())
    }

    fn any_meets(&self, conditions: &[Condition]) -> Result<bool> {
        let mut solutions = self.query(&self.classes, conditions)?.solutions()?;
        while solutions.advance()? {
            if !self.hides_expressions() || solutions.get(HIT).is_some_and(|hit| !self.class_model.is_expression(hit)) {
                return Ok(true);
            }
        }
        Ok(false)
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
        self.context.view().require_complete()?;
        let (tops, found) = (if related { self.siblings() } else { self.classes.clone() }, resources.len());
        // `with ties` and constraints after a limit say what is a hit at all, and a plain limit only how many are listed.
        let counts_all = !self.ranking.with_ties && self.narrowing.is_empty();
        let needed = if counts_all { offset.saturating_add(limit) } else { usize::MAX };
        let placement = self.narrowed(self.arrange(resources, &tops, needed)?, &self.narrowing)?;
        let on_page = || placement.hits.iter().skip(offset).take(limit);

        let mut page: Vec<Hit> = on_page()
            .map(|hit| Hit { resource: hit.resource, class: self.class_of(hit, &placement), values: Vec::new() })
            .collect_vec();
        let shown: Vec<TermId> = on_page().map(|hit| hit.resource).collect_vec();
        for path in &self.show {
            for (hit, values) in page.iter_mut().zip(self.compiler().column(&shown, path)?) {
                hit.values.push(values);
            }
        }
        Ok(Hits { total: if counts_all { found } else { placement.hits.len() }, page })
    }

    /// The hits of all pages, in no order.
    pub(super) fn all_hits(&self) -> Result<Vec<TermId>> {
        self.within_limit(&self.narrowing)
    }

    /// The hits within the limit that meet some further conditions.
    fn within_limit(&self, conditions: &[Condition]) -> Result<Vec<TermId>> {
        let resources = self.resources(&self.classes)?;
        if self.ranking.limit.is_none() {
            return Ok(resources);
        }
        let placement = self.narrowed(self.arrange(resources, &self.classes, usize::MAX)?, conditions)?;
        Ok(placement.hits.iter().map(|hit| hit.resource).collect_vec())
    }

    fn narrowed(&self, mut placement: Placement, conditions: &[Condition]) -> Result<Placement> {
        if !conditions.is_empty() {
            let among = Algebra::Among(HIT, ordered(placement.hits.iter().map(|hit| hit.resource)));
            let passing = self.compiler().run(|compiler| compiler.constrained(vec![among], HIT, conditions))?;
            placement.hits.retain(|hit| passing.binary_search(&hit.resource).is_ok());
        }
        Ok(placement)
    }

    /// How many of some described resources, which are in ascending order, are of the class and meet the constraints.
    pub(super) fn count_among(&self, resources: &Rc<[TermId]>) -> Result<usize> {
        let mut compiler = self.compiler();
        let mut start = vec![Algebra::Among(HIT, Rc::clone(resources))];
        start.extend((!self.is_of_anything()).then(|| self.start(&mut compiler, &self.classes)));
        let pattern = compiler.constrained(start, HIT, &self.conditions)?;
        Ok(compiler.distinct(pattern, &[HIT]).count()? as usize)
    }

    /// Tells which constraint leaves nothing.
    pub fn diagnose(&self) -> Result<Diagnosis> {
        let count = |conditions| Ok(self.meeting(&self.classes, &self.conditions[..conditions])?.len());
        let narrowed = |conditions| Ok(self.within_limit(&self.narrowing[..conditions])?.len());
        let kinds = self.class_model.kinds(&self.classes).filter(|kind| !self.classes.contains(kind)).count();
        Ok(Diagnosis {
            members: count(0)?,
            kinds,
            remaining: (1..=self.conditions.len())
                .map(count)
                .chain((1..=self.narrowing.len()).map(narrowed))
                .try_collect_vec()?,
        })
    }
}
