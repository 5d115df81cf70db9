//! Property paths.

use super::parser::Parser;
use crate::Result;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Path, Repetition, Slot};
use crate::term::TermId;

/// The only one of some paths, or else all of them combined.
fn combined(mut paths: Vec<Path>, combine: fn(Vec<Path>) -> Path) -> Path {
    if paths.len() == 1 { paths.remove(0) } else { combine(paths) }
}

impl Parser<'_> {
    pub(super) fn path(&mut self) -> Result<Path> {
        Ok(combined(self.separated("|", Self::path_sequence)?, Path::Alternative))
    }

    fn path_sequence(&mut self) -> Result<Path> {
        Ok(combined(self.separated("/", Self::path_element)?, Path::Sequence))
    }

    fn path_element(&mut self) -> Result<Path> {
        let is_reversed = self.eat("^")?;
        let mut path = self.path_primary()?;
        for (symbol, repetition) in
            [("*", Repetition::Any), ("+", Repetition::AtLeastOnce), ("?", Repetition::AtMostOnce)]
        {
            if self.eat(symbol)? {
                path = path.repeated(repetition);
                break;
            }
        }
        Ok(if is_reversed { Path::Reverse(Box::new(path)) } else { path })
    }

    fn path_primary(&mut self) -> Result<Path> {
        if self.eat("(")? {
            let path = self.nested(Self::path)?;
            self.expect_or(")", "\"/\", \"|\"")?;
            Ok(path)
        } else if self.eat("!")? {
            self.negated_property_set()
        } else {
            Ok(Path::Link([self.link()?].into()))
        }
    }

    fn link(&mut self) -> Result<TermId> {
        match self.predicate_iri()? {
            Some(iri) => self.constants.add(iri),
            None if self.at_variable() => Err(self.error(self.offset(), "A variable cannot be a part of a path")),
            None => Err(self.expected("a predicate")),
        }
    }

    fn negated_property_set(&mut self) -> Result<Path> {
        let member = |parser: &mut Self| Ok((parser.eat("^")?, parser.link()?));
        let members = if self.eat("(")? {
            let members = if self.at(")") { Vec::new() } else { self.separated("|", member)? };
            self.expect_or(")", "\"|\"")?;
            members
        } else {
            vec![member(self)?]
        };
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for (is_reversed, predicate) in members {
            if is_reversed { backward.push(predicate) } else { forward.push(predicate) }
        }
        let reversed = |predicates| Path::Reverse(Box::new(Path::Except(predicates)));
        Ok(match (forward.is_empty(), backward.is_empty()) {
            (_, true) => Path::Except(forward),
            (true, false) => reversed(backward),
            (false, false) => Path::Alternative(vec![Path::Except(forward), reversed(backward)]),
        })
    }

    /// Adds a path between two ends. Inverses and sequences become triple patterns, which the planner can reorder
    /// (SPARQL 1.1, 18.2.2.4).
    pub(super) fn add_path(&mut self, start: Slot, path: &Path, end: Slot, patterns: &mut Vec<Algebra>) -> Result<()> {
        match path {
            Path::Link(predicates) => memory::push(patterns, Algebra::Triple([start, Slot::Term(predicates[0]), end])),
            Path::Reverse(inner) => self.add_path(end, inner, start, patterns),
            Path::Sequence(steps) => {
                let mut from = start;
                for (index, step) in steps.iter().enumerate() {
                    let to = if index + 1 == steps.len() { end } else { self.names.hidden().into() };
                    self.add_path(from, step, to, patterns)?;
                    from = to;
                }
                Ok(())
            }
            _ => memory::push(patterns, Algebra::Path(start, path.clone(), end)),
        }
    }
}
