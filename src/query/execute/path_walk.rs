//! Walking a property path from one term.

use std::rc::Rc;

use foldhash::HashMap;

use super::lazy_index::LazyIndex;
use crate::Result;
use crate::compact::{Seen, memory};
use crate::features::require_full;
use crate::query::Context;
use crate::query::active_graph::ActiveGraph;
use crate::query::algebra::{Path, Repetition};
use crate::schema::Direction;
use crate::schema::entailment::{Entailed, Entailment, Nearest};
use crate::store::{Field, Pattern, Triple};
use crate::term::TermId;

/// A walk that has reached up to this many terms looks through them, and a longer one keeps a set.
const FEW: usize = 24;

/// Walks paths in one graph.
pub struct Walker {
    graph: Rc<ActiveGraph>,
    /// Each index, with its predicate and the field that a step starts from.
    indexes: Vec<((TermId, Field), LazyIndex)>,
    /// The place of each of them in that list, and the place of the one used last.
    places: HashMap<(TermId, Field), usize>,
    latest: usize,
}

impl Walker {
    pub fn new(graph: Rc<ActiveGraph>) -> Self {
        Self { graph, indexes: Vec::new(), places: HashMap::default(), latest: 0 }
    }

    #[inline(always)]
    fn index(&mut self, key: (TermId, Field), context: &Context) -> &mut LazyIndex {
        if self.indexes.get(self.latest).is_none_or(|latest| latest.0 != key) {
            self.latest = *self.places.entry(key).or_insert_with(|| {
                self.indexes.push((key, LazyIndex::new(&self.graph, Some(key.0), key.1, context)));
                self.indexes.len() - 1
            });
        }
        &mut self.indexes[self.latest].1
    }

    fn triples(&self, pattern: Pattern, context: &Context, visit: &mut dyn FnMut(Triple) -> Result<()>) -> Result<()> {
        let mut matches = self.graph.matches(pattern, context)?;
        while let Some(triple) = self.graph.next(&mut matches, context.view()) {
            context.tick()?;
            visit(triple)?;
        }
        Ok(())
    }

    #[inline]
    fn link(
        &mut self,
        predicate: TermId,
        from: TermId,
        direction: Direction,
        out: &mut Vec<TermId>,
        context: &Context,
    ) -> Result<()> {
        let field = if direction == Direction::Up { Field::Subject } else { Field::Object };
        let index = if context.uses_indexes() {
            self.index((predicate, field), context).for_lookups(1, context)?
        } else {
            None
        };
        let Some(index) = index else {
            let pattern = direction.pattern(from, predicate);
            return self.triples(pattern, context, &mut |triple| memory::push(out, direction.end(triple)));
        };
        let ends = index.values_in(index.run(from, &mut index.keys().len()));
        out.try_reserve(ends.len())?;
        ends.iter().for_each(|&end| out.push(end));
        context.spend_on_rows(ends.len())
    }

    /// Appends the far end of each way that the path leads from a term.
    pub fn ends(
        &mut self,
        path: &Path,
        from: TermId,
        direction: Direction,
        out: &mut Vec<TermId>,
        context: &Context,
    ) -> Result<()> {
        context.tick()?;
        if matches!(path, Path::Except(_) | Path::Nearest(_)) {
            require_full()?;
        }
        match path {
            Path::Link(predicates) => {
                predicates.iter().try_for_each(|&predicate| self.link(predicate, from, direction, out, context))
            }
            Path::Except(predicates) => self.triples(direction.pattern(from, None), context, &mut |triple| {
                if predicates.contains(&triple.predicate) { Ok(()) } else { memory::push(out, direction.end(triple)) }
            }),
            Path::Nearest(nearest) => self.nearest(*nearest, from, direction, out, context),
            Path::Reverse(inner) => self.ends(inner, from, direction.reversed(), out, context),
            Path::Alternative(paths) => {
                paths.iter().try_for_each(|path| self.ends(path, from, direction, out, context))
            }
            Path::Sequence(paths) => {
                let mut reached = vec![from];
                for step in 0..paths.len() {
                    let path = &paths[if direction == Direction::Up { step } else { paths.len() - 1 - step }];
                    for from in std::mem::take(&mut reached) {
                        self.ends(path, from, direction, &mut reached, context)?;
                    }
                }
                reached.into_iter().try_for_each(|end| memory::push(out, end))
            }
            Path::Repeat(inner, repetition) => self.repeat((inner, *repetition), from, direction, out, context),
        }
    }

    /// A breadth-first search, whose queue is the part of `out` that it appends.
    fn repeat(
        &mut self,
        (path, repetition): (&Path, Repetition),
        mut from: TermId,
        direction: Direction,
        out: &mut Vec<TermId>,
        context: &Context,
    ) -> Result<()> {
        let (start, mut seen) = (out.len(), None::<Seen>);
        if repetition != Repetition::AtLeastOnce {
            memory::push(out, from)?;
        }
        let is_one_step = repetition == Repetition::AtMostOnce || self.is_closed(path);
        for next in out.len().. {
            let first_new = out.len();
            let mut len = first_new;
            self.ends(path, from, direction, out, context)?;
            for place in first_new..out.len() {
                let (end, known) = (out[place], &out[start..len]);
                let is_new = if known.len() < FEW {
                    !known.contains(&end)
                } else {
                    seen.get_or_insert_with(|| known.iter().copied().collect()).insert(end)
                };
                out[len] = end;
                len += usize::from(is_new);
            }
            out.truncate(len);
            match out.get(next) {
                Some(&term) if !is_one_step => from = term,
                _ => break,
            }
        }
        Ok(())
    }

    /// Whether entailment has made a step of this path transitive.
    fn is_closed(&self, path: &Path) -> bool {
        match (path, self.graph.entailed()) {
            (Path::Link(predicates), Some(entailed)) => matches!(predicates[..], [only] if entailed.is_closed(only)),
            (Path::Reverse(inner), _) => self.is_closed(inner),
            _ => false,
        }
    }

    /// The direct relations are those of RDFS, whatever the query's entailment.
    fn nearest(
        &self,
        nearest: Nearest,
        from: TermId,
        direction: Direction,
        out: &mut Vec<TermId>,
        context: &Context,
    ) -> Result<()> {
        let tick = || context.tick();
        let has_rdfs = matches!(context.settings.entailment, Entailment::Rdfs | Entailment::RdfsPlus);
        let own = if has_rdfs { None } else { Entailment::Rdfs.view(context.view(), &self.graph.graphs) };
        let Some(rdfs): Option<&dyn Entailed> = own.as_deref().or(self.graph.entailed()) else {
            return Ok(());
        };
        if direction == Direction::Up {
            return nearest.above(rdfs, from, &tick)?.into_iter().try_for_each(|end| memory::push(out, end));
        }
        for triple in rdfs.matches(direction.pattern(from, nearest.predicate()), &tick)? {
            if nearest.above(rdfs, triple.subject, &tick)?.contains(&from) {
                memory::push(out, triple.subject)?;
            }
        }
        Ok(())
    }

    /// Visits every term at which the path can start, maybe more than once, and maybe others.
    pub fn starts(
        &self,
        path: &Path,
        direction: Direction,
        context: &Context,
        visit: &mut dyn FnMut(TermId) -> Result<()>,
    ) -> Result<()> {
        match path {
            Path::Link(predicates) => predicates.iter().try_for_each(|&predicate| {
                let pattern = Pattern::new(None, predicate, None);
                self.triples(pattern, context, &mut |triple| visit(direction.reversed().end(triple)))
            }),
            Path::Reverse(inner) => self.starts(inner, direction.reversed(), context, visit),
            Path::Repeat(inner, Repetition::AtLeastOnce) => self.starts(inner, direction, context, visit),
            Path::Alternative(paths) => paths.iter().try_for_each(|path| self.starts(path, direction, context, visit)),
            Path::Sequence(paths) if !paths.is_empty() => {
                let first = &paths[if direction == Direction::Up { 0 } else { paths.len() - 1 }];
                self.starts(first, direction, context, visit)
            }
            _ => match self.graph.entailed() {
                Some(entailed) => entailed.nodes(&|| context.tick())?.into_iter().try_for_each(visit),
                None => self.triples(Pattern::ANY, context, &mut |triple| {
                    visit(triple.subject).and_then(|()| visit(triple.object))
                }),
            },
        }
    }

    /// Whether a term is a subject or an object in the graph.
    pub fn is_node(&self, term: TermId, context: &Context) -> Result<bool> {
        if let Some(entailed) = self.graph.entailed() {
            return entailed.has_node(term, &|| context.tick());
        }
        let has_link = |direction: Direction| self.graph.graphs.any(context.view(), direction.pattern(term, None));
        Ok(has_link(Direction::Up) || has_link(Direction::Down))
    }
}
