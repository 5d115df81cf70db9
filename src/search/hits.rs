//! Running a search: its hits in their order, the values to show, and the related hits.

use std::rc::Rc;

use foldhash::HashMap;

use super::compile::Compiler;
use super::names::{LINKS, Lookup, Resolution, Thesaurus};
use super::resolve::{Condition, Resolver, ordered};
use super::{Link, Syntax, parse, scale};
use crate::Result;
use crate::compact::{Seen, memory};
use crate::query::algebra::{Algebra, Path, Select, Variable, Variables};
use crate::query::{Context, Form, PlanNode, Query, Settings};
use crate::schema::entailment::Entailment;
use crate::schema::{Direction, Model, Relation};
use crate::term::TermId;
use crate::term::vocabulary::{OWL_THING, RDF_TYPE, RDFS_RESOURCE};
use crate::text::fold;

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

/// A search with its names resolved, on a store as it was at that moment.
pub struct Search {
    /// As it was typed.
    pub text: String,
    /// As it was parsed.
    pub syntax: Syntax,
    /// What each name was taken to mean.
    pub resolved: Vec<Resolution>,
    /// The classes that the name means.
    pub classes: Vec<TermId>,
    /// Its surroundings.
    pub context: Rc<Context>,
    hierarchy: Relation,
    pub(super) typing: Rc<[TermId]>,
    pub(super) conditions: Vec<Condition>,
    pub(super) show: Vec<Path>,
    pub(super) sort: Option<Path>,
}

/// The variable of the hit, which is the first of every query made here.
const HIT: Variable = Variable(0);

impl Search {
    /// Parses a search and resolves its names. Without an entailment, it follows subclasses,
    /// sub-properties and equivalences. It reads the union of all graphs.
    pub fn new(
        text: &str,
        model: Model,
        settings: Settings,
        entailment: Option<Entailment>,
        thesaurus: Option<Thesaurus<'_>>,
    ) -> Result<Self> {
        let syntax = parse(text, model.view().prefixes())?;
        let mut resolver = Resolver {
            lookup: Lookup { model: &model, thesaurus, concepts: syntax.kinds },
            search: text,
            entailment,
            resolved: Vec::new(),
        };
        let (classes, conditions) = (resolver.classes(&syntax.class)?, resolver.conditions(&syntax.constraints)?);
        let show = syntax.show.iter().map(|path| resolver.path(path)).collect::<Result<_>>()?;
        let sort = syntax.sort.as_ref().map(|sort| resolver.path(&sort.0)).transpose()?;
        let (hierarchy, typing, resolved) =
            (resolver.hierarchy(syntax.kinds), resolver.predicates(&[RDF_TYPE]), resolver.resolved);
        let settings = Settings { entailment: entailment.unwrap_or_default(), union_default_graph: true, ..settings };
        Ok(Self {
            text: text.to_owned(),
            syntax,
            resolved,
            classes,
            context: Rc::new(Context::new(model, settings)),
            hierarchy,
            typing,
            conditions,
            show,
            sort,
        })
    }

    /// The paths after `show`, as they were typed.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.syntax.show.iter().map(|path| Link::typed(path, &self.text))
    }

    /// Some classes and all below them, nearest first.
    fn below(&self, classes: &[TermId]) -> Vec<TermId> {
        self.hierarchy.walk(self.context.view(), classes, Direction::Down).collect()
    }

    /// The classes that share a direct parent with one of the search's, and are neither that nor below it.
    pub(super) fn siblings(&self) -> Vec<TermId> {
        let (view, own) = (self.context.view(), self.below(&self.classes).into_iter().collect::<Seen>());
        let linked = |class, direction| self.hierarchy.neighbours(view, class, direction);
        // An equivalence is a link both ways, and makes neither class the other's parent.
        let is_parent = |lower, upper| {
            !matches!(upper, RDFS_RESOURCE | OWL_THING) && !linked(upper, Direction::Up).contains(&lower)
        };
        let parents = self.classes.iter().flat_map(|&class| {
            linked(class, Direction::Up).into_iter().filter(move |&parent| is_parent(class, parent))
        });
        let children = parents.flat_map(|parent| {
            linked(parent, Direction::Down).into_iter().filter(move |&child| is_parent(child, parent))
        });
        ordered(children.filter(|&child| !own.contains(child))).to_vec()
    }

    /// The classes whose members are candidates, or after `kinds of` the candidates themselves.
    pub(super) fn candidates(&self, classes: &[TermId]) -> Rc<[TermId]> {
        let is_implied =
            matches!(self.context.settings.entailment, Entailment::Rdfs | Entailment::RdfsPlus) && !self.syntax.kinds;
        if is_implied {
            return ordered(classes.iter().copied());
        }
        let view = self.context.view();
        if !self.syntax.kinds || classes != self.classes {
            return ordered(self.below(classes));
        }
        // One of the classes counts if it is strictly below another of them.
        let is_lower = |class: TermId| {
            classes.iter().any(|&other| other != class && self.reaches(class, other) && !self.reaches(other, class))
        };
        let aliases: Seen = self.hierarchy.walk(view, classes, Direction::Up).collect();
        ordered(self.below(classes).into_iter().filter(|&class| !aliases.contains(class) || is_lower(class)))
    }

    fn reaches(&self, lower: TermId, upper: TermId) -> bool {
        self.hierarchy.walk(self.context.view(), &[lower], Direction::Up).any(|class| class == upper)
    }

    fn compiler(&self) -> Compiler<'_> {
        let mut variables = Variables::default();
        variables.add("hit");
        Compiler { context: &self.context, typing: &self.typing, variables }
    }

    fn distinct(&self, compiler: Compiler<'_>, pattern: Algebra, columns: &[Variable]) -> Query {
        Query {
            context: Rc::clone(&self.context),
            variables: compiler.variables,
            select: Select { distinct: true, ..Select::new(pattern, columns) },
            form: Form::Select,
        }
    }

    fn query(&self, classes: &[TermId], conditions: &[Condition]) -> Result<Query> {
        let (mut compiler, candidates) = (self.compiler(), self.candidates(classes));
        let start =
            if self.syntax.kinds { Algebra::Among(HIT, candidates) } else { compiler.membership(HIT, &candidates) };
        let pattern = compiler.constrained(vec![start], HIT, conditions)?;
        Ok(self.distinct(compiler, pattern, &[HIT]))
    }

    fn resources(&self, classes: &[TermId]) -> Result<Vec<TermId>> {
        let (mut solutions, mut found) = (self.query(classes, &self.conditions)?.solutions()?, Vec::new());
        while solutions.advance()? {
            solutions.get(HIT).map_or(Ok(()), |resource| memory::push(&mut found, resource))?;
        }
        Ok(found)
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
        let hits: Seen = self
            .resources(&self.classes)?
            .into_iter()
            .chain(self.classes.iter().copied().filter(|_| self.syntax.kinds))
            .collect();
        let mut related = self.resources(&self.siblings())?;
        related.retain(|&resource| !hits.contains(resource));
        self.present(related, true, offset, limit)
    }

    /// Orders resources that are known to be hits, or related hits, and fills in one page of them.
    pub fn present(&self, resources: Vec<TermId>, related: bool, offset: usize, limit: usize) -> Result<Hits> {
        let (view, tops) = (self.context.view(), if related { self.siblings() } else { self.classes.clone() });
        let classes = self.below(&tops);
        let rank: HashMap<TermId, u32> = classes.iter().copied().zip(0..).collect();
        let typing = self.context.model.typing(LINKS);
        let upwards = if self.syntax.kinds { &self.hierarchy } else { &typing };
        let mut keys = memory::with_capacity(resources.len())?;
        for &resource in &resources {
            let mut nearest = u32::MAX;
            upwards.step(view, resource, Direction::Up, &mut |class| {
                nearest = rank.get(&class).map_or(nearest, |&rank| nearest.min(rank))
            });
            let own = if self.syntax.kinds { rank.get(&resource).copied() } else { None };
            keys.push(
                u64::from(if nearest == u32::MAX { own.unwrap_or(0) } else { nearest }) << 32
                    | u64::from(resource.get()),
            );
        }
        keys.sort_unstable();
        let resource = |key: &u64| TermId::from_stored(*key as u32);
        if let Some(path) = &self.sort {
            let order = self.order_by(path, &keys.iter().map(resource).collect::<Vec<_>>())?;
            keys = order.into_iter().map(|place| keys[place as usize]).collect();
        }
        keys.truncate(self.syntax.limit.unwrap_or(usize::MAX));
        let keys = &keys[offset.min(keys.len())..offset.saturating_add(limit).min(keys.len())];
        let page: Vec<TermId> = keys.iter().map(resource).collect();
        let mut columns = self.show.iter().map(|path| self.values(path, &page)).collect::<Result<Vec<_>>>()?;
        let hit = |(place, key): (usize, &u64)| Hit {
            resource: resource(key),
            class: classes.get((key >> 32) as usize).copied().unwrap_or(RDFS_RESOURCE),
            values: columns.iter_mut().map(|column| std::mem::take(&mut column[place])).collect(),
        };
        Ok(Hits { total: resources.len(), page: keys.iter().enumerate().map(hit).collect() })
    }

    /// The values of a path for each resource.
    fn values(&self, path: &Path, resources: &[TermId]) -> Result<Vec<Vec<TermId>>> {
        let (mut compiler, place): (_, HashMap<TermId, u32>) =
            (self.compiler(), resources.iter().copied().zip(0..).collect());
        let (mut patterns, value) = compiler.path(HIT, path);
        patterns.push(Algebra::Among(HIT, ordered(resources.iter().copied())));
        let (mut solutions, mut values) = (
            self.distinct(compiler, Algebra::Join(patterns), &[HIT, value]).solutions()?,
            vec![Vec::new(); resources.len()],
        );
        while solutions.advance()? {
            if let Some((&place, value)) = solutions.get(HIT).and_then(|hit| place.get(&hit)).zip(solutions.get(value))
            {
                memory::push(&mut values[place as usize], value)?;
            }
        }
        values.iter_mut().for_each(|values| values.sort_unstable());
        Ok(values)
    }

    /// Numbers go before text, a resource goes by its label, and a hit without a value goes last either way.
    fn order_by(&self, path: &Path, resources: &[TermId]) -> Result<Vec<u32>> {
        let (labels, descending) =
            (self.context.model.labels(&[]), self.syntax.sort.as_ref().is_some_and(|sort| sort.1));
        let key = |&value: &TermId| {
            let text = labels.of(value);
            scale::number(&text).map_or_else(|| (f64::INFINITY, fold(&text)), |number| (number.to_f64(), String::new()))
        };
        let compare = |left: &(f64, String), right: &(f64, String)| {
            let order = left.0.total_cmp(&right.0).then_with(|| left.1.cmp(&right.1));
            if descending { order.reverse() } else { order }
        };
        let keys: Vec<_> =
            self.values(path, resources)?.iter().map(|values| values.iter().map(key).min_by(compare)).collect();
        let mut order: Vec<u32> = (0..keys.len() as u32).collect();
        order.sort_by(|&left, &right| match (&keys[left as usize], &keys[right as usize]) {
            (Some(left), Some(right)) => compare(left, right),
            (left, right) => left.is_none().cmp(&right.is_none()),
        });
        Ok(order)
    }

    /// Tells which constraint leaves nothing.
    pub fn diagnose(&self) -> Result<Diagnosis> {
        let count = |conditions| Ok(self.query(&self.classes, &self.conditions[..conditions])?.count()? as usize);
        let kinds =
            self.context.model.kind_hierarchy(LINKS).walk(self.context.view(), &self.classes, Direction::Down).count()
                - self.classes.len();
        Ok(Diagnosis {
            members: count(0)?,
            kinds,
            remaining: (1..=self.conditions.len()).map(count).collect::<Result<_>>()?,
        })
    }
}
