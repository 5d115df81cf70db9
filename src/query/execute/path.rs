//! Property paths, which are walked from whichever end is bound.

use std::rc::Rc;

use super::{Operator, Row};
use crate::Result;
use crate::compact::{Seen, memory};
use crate::query::Context;
use crate::query::algebra::{Path, Repetition, Slot, Variable};
use crate::query::context::Reading;
use crate::schema::Direction;
use crate::schema::entailment::{Entailed, Entailment, Nearest};
use crate::store::{Pattern, Triple};
use crate::term::TermId;

struct Walker<'a> {
    context: &'a Context,
    reading: &'a Reading,
}

impl Walker<'_> {
    fn triples(&self, pattern: Pattern, visit: &mut dyn FnMut(Triple) -> Result<()>) -> Result<()> {
        let tick = || self.context.tick();
        tick()?;
        match &self.reading.entailed {
            Some(entailed) if !pattern.predicate.is_some_and(|predicate| entailed.is_as_stated(predicate)) => {
                entailed.matches(pattern, &tick)?.into_iter().try_for_each(visit)
            }
            _ => self
                .reading
                .graphs
                .triples(self.context.view(), pattern)
                .try_for_each(|triple| tick().and_then(|()| visit(triple))),
        }
    }

    /// Appends the far end of each way that the path leads from a term.
    fn ends(&self, path: &Path, from: TermId, direction: Direction, out: &mut Vec<TermId>) -> Result<()> {
        match path {
            Path::Link(predicates) => predicates.iter().try_for_each(|&predicate| {
                let (view, pattern) = (self.context.view(), direction.pattern(from, predicate));
                let is_plain = self.reading.is_everything && self.reading.entailed.is_none();
                let Some(mut run) = is_plain.then(|| view.run(pattern)).flatten() else {
                    return self.triples(pattern, &mut |triple| memory::push(out, direction.end(triple)));
                };
                self.context.tick()?;
                std::iter::from_fn(|| view.next_in(&mut run)).try_for_each(|end| memory::push(out, end))
            }),
            Path::Except(predicates) => self.triples(direction.pattern(from, None), &mut |triple| {
                if predicates.contains(&triple.predicate) { Ok(()) } else { memory::push(out, direction.end(triple)) }
            }),
            Path::Nearest(nearest) => self.nearest(*nearest, from, direction, out),
            Path::Reverse(inner) => self.ends(inner, from, direction.reversed(), out),
            Path::Alternative(paths) => paths.iter().try_for_each(|path| self.ends(path, from, direction, out)),
            Path::Sequence(paths) => {
                let mut front = vec![from];
                for step in 0..paths.len() {
                    let path = &paths[if direction == Direction::Up { step } else { paths.len() - 1 - step }];
                    std::mem::take(&mut front)
                        .into_iter()
                        .try_for_each(|from| self.ends(path, from, direction, &mut front))?;
                }
                front.into_iter().try_for_each(|end| memory::push(out, end))
            }
            Path::Repeat(inner, repetition) => {
                let (mut seen, mut next, mut reached) = (Seen::default(), out.len(), Vec::new());
                if *repetition != Repetition::AtLeastOnce {
                    seen.insert(from);
                    memory::push(out, from)?;
                    next += 1;
                }
                let is_one_step = *repetition == Repetition::AtMostOnce || self.is_closed(inner);
                let mut current = Some(from);
                while let Some(from) = current {
                    self.ends(inner, from, direction, &mut reached)?;
                    reached.drain(..).filter(|&end| seen.insert(end)).try_for_each(|end| memory::push(out, end))?;
                    current = out.get(next).copied().filter(|_| !is_one_step);
                    next += 1;
                }
                Ok(())
            }
        }
    }

    fn is_closed(&self, path: &Path) -> bool {
        match (path, &self.reading.entailed) {
            (Path::Link(predicates), Some(entailed)) => matches!(predicates[..], [only] if entailed.is_closed(only)),
            (Path::Reverse(inner), _) => self.is_closed(inner),
            _ => false,
        }
    }

    /// The direct relations are those of RDFS, whatever the query's entailment.
    fn nearest(&self, nearest: Nearest, from: TermId, direction: Direction, out: &mut Vec<TermId>) -> Result<()> {
        let (tick, has_rdfs) = (
            || self.context.tick(),
            matches!(self.context.settings.entailment, Entailment::Rdfs | Entailment::RdfsPlus),
        );
        let own = if has_rdfs { None } else { Entailment::Rdfs.view(self.context.view(), &self.reading.graphs) };
        let Some(rdfs): Option<&dyn Entailed> = own.as_deref().or(self.reading.entailed.as_deref()) else {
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

    /// Visits every term at which the path can start, and maybe others.
    fn starts(&self, path: &Path, direction: Direction, visit: &mut dyn FnMut(TermId) -> Result<()>) -> Result<()> {
        match path {
            Path::Link(predicates) => predicates.iter().try_for_each(|&predicate| {
                self.triples(Pattern::new(None, predicate, None), &mut |triple| visit(direction.reversed().end(triple)))
            }),
            Path::Reverse(inner) => self.starts(inner, direction.reversed(), visit),
            Path::Repeat(inner, Repetition::AtLeastOnce) => self.starts(inner, direction, visit),
            Path::Alternative(paths) => paths.iter().try_for_each(|path| self.starts(path, direction, visit)),
            Path::Sequence(paths) if !paths.is_empty() => {
                self.starts(&paths[if direction == Direction::Up { 0 } else { paths.len() - 1 }], direction, visit)
            }
            _ => match &self.reading.entailed {
                Some(entailed) => entailed.nodes(&|| self.context.tick())?.into_iter().try_for_each(visit),
                None => {
                    self.triples(Pattern::ANY, &mut |triple| visit(triple.subject).and_then(|()| visit(triple.object)))
                }
            },
        }
    }

    fn is_node(&self, term: TermId) -> Result<bool> {
        if let Some(entailed) = &self.reading.entailed {
            return entailed.has_node(term, &|| self.context.tick());
        }
        Ok([Direction::Up, Direction::Down]
            .iter()
            .any(|direction| self.reading.graphs.any(self.context.view(), direction.pattern(term, None))))
    }
}

pub struct PathScan {
    ends: [Slot; 2],
    path: Path,
    graph: Option<Variable>,
    /// The way to walk when both ends are bound.
    preferred: Direction,
    reading: Rc<Reading>,
    direction: Direction,
    /// The variables at the near and the far end, where they were unbound.
    outputs: [Option<Variable>; 2],
    /// The starts still to try and the ends of the current one, both last first.
    starts: Vec<TermId>,
    start: TermId,
    reached: Vec<TermId>,
}

impl PathScan {
    pub fn new(ends: [Slot; 2], path: Path, graph: Option<Variable>, preferred: Direction, context: &Context) -> Self {
        let (reading, (outputs, starts, reached)) = (context.reading(None), Default::default());
        Self {
            ends,
            path,
            graph,
            preferred,
            reading,
            direction: preferred,
            outputs,
            starts,
            start: TermId::MIN,
            reached,
        }
    }

    fn near_and_far(&self) -> [Slot; 2] {
        if self.direction == Direction::Up { self.ends } else { [self.ends[1], self.ends[0]] }
    }
}

impl Operator for PathScan {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        if let Some(graph) = self.graph {
            self.reading = context.reading(row[graph.index()]);
        }
        self.direction = match self.ends.map(|end| end.get(row)) {
            [Some(_), Some(_)] => self.preferred,
            [None, Some(_)] => Direction::Down,
            _ => Direction::Up,
        };
        let (slots, walker) = (self.near_and_far(), Walker { context, reading: &self.reading });
        self.outputs = slots.map(|slot| slot.variable().filter(|_| slot.get(row).is_none()));
        self.reached.clear();
        self.starts.clear();
        match slots[0].get(row) {
            // A path of no length joins two variables only at a term of the graph.
            Some(start) if slots.iter().any(|slot| slot.term().is_some()) || walker.is_node(start)? => {
                self.starts.push(start)
            }
            Some(_) => {}
            None => {
                let mut seen = Seen::default();
                walker.starts(&self.path, self.direction, &mut |start| {
                    if seen.insert(start) { memory::push(&mut self.starts, start) } else { Ok(()) }
                })?;
                self.starts.reverse();
            }
        }
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        let far = self.near_and_far()[1];
        loop {
            context.tick()?;
            self.outputs.iter().flatten().for_each(|variable| row[variable.index()] = None);
            let Some(end) = self.reached.pop() else {
                let Some(start) = self.starts.pop() else { return Ok(false) };
                self.start = start;
                Walker { context, reading: &self.reading }.ends(
                    &self.path,
                    start,
                    self.direction,
                    &mut self.reached,
                )?;
                self.reached.reverse();
                continue;
            };
            if let Some(near) = self.outputs[0] {
                row[near.index()] = Some(self.start);
            }
            match (far.get(row), self.outputs[1]) {
                (None, Some(variable)) => row[variable.index()] = Some(end),
                (bound, _) if bound == Some(end) => {}
                _ => continue,
            }
            return Ok(true);
        }
    }
}
