//! The templates of `CONSTRUCT`, `INSERT` and `DELETE`, and the data of `INSERT DATA` and `DELETE DATA`.

use super::parser::{Grammar, Parser};
use super::triples::{Block, Section};
use crate::Result;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Slot, Variable, collect};

#[derive(Debug, Clone, Copy)]
pub(super) struct QuadPattern {
    pub triple: [Slot; 3],
    /// `None` for the default graph.
    pub graph: Option<Slot>,
}

/// Quads to be filled in from each solution.
#[derive(Debug, Default)]
pub(super) struct Template {
    pub quads: Vec<QuadPattern>,
    /// The variables that get a fresh blank node for each solution, in ascending order.
    pub blank_nodes: Vec<Variable>,
    /// The variables that get a triple term made of these parts. An inner term comes before the one that holds it.
    pub triple_terms: Vec<(Variable, [Slot; 3])>,
}

impl Template {
    /// Adds to `found` every variable that it mentions.
    pub fn mentioned(&self, found: &mut Vec<Variable>) {
        let in_quads = self.quads.iter().flat_map(|quad| quad.triple.into_iter().chain(quad.graph));
        let in_triple_terms = self.triple_terms.iter().flat_map(|&(_, parts)| parts);
        found.extend(in_quads.chain(in_triple_terms).filter_map(Slot::variable));
    }

    fn take_triples(&mut self, block: &mut Block, graph: Option<Slot>) -> Result<()> {
        for pattern in block.patterns.drain(..) {
            if let Algebra::Triple(triple) = pattern {
                memory::push(&mut self.quads, QuadPattern { triple, graph })?;
            }
        }
        Ok(())
    }
}

impl Parser<'_> {
    /// The template of `CONSTRUCT`, which has no `GRAPH`.
    pub(super) fn triple_template(&mut self) -> Result<Template> {
        let (mut template, mut block) = (Template::default(), Block::new(Section::Template, self.offset()));
        self.bracketed_triples(&mut block)?;
        template.take_triples(&mut block, None)?;
        self.names.labels.clear();
        Ok(self.finish_template(template, block))
    }

    /// The template or the data of an update.
    pub(super) fn quad_template(&mut self, section: Section) -> Result<Template> {
        let (mut template, mut block) = (Template::default(), Block::new(section, self.offset()));
        self.expect("{")?;
        loop {
            let needs_dot = self.triples_block(&mut block)?;
            template.take_triples(&mut block, None)?;
            if self.eat_keyword("GRAPH")? {
                let graph = self.variable_or_iri(&block)?;
                self.bracketed_triples(&mut block)?;
                template.take_triples(&mut block, Some(graph))?;
                self.eat(".")?;
            } else if self.grammar == Grammar::Strict || !self.at_triples() {
                self.expect_or("}", if needs_dot { "\".\", \";\", \",\"" } else { "a triple, GRAPH" })?;
                return Ok(self.finish_template(template, block));
            }
        }
    }

    fn bracketed_triples(&mut self, block: &mut Block) -> Result<()> {
        self.expect("{")?;
        let is_lone_dot = self.grammar == Grammar::Lenient && self.eat(".")?;
        let needs_dot = !is_lone_dot && self.triples_block(block)?;
        self.expect_or("}", if needs_dot { "\".\", \";\", \",\"" } else { "a triple" })
    }

    /// Templates come before the pattern, so all the triple terms met so far are this template's.
    fn finish_template(&mut self, template: Template, block: Block) -> Template {
        let mut triple_terms: Vec<_> = self.names.triple_terms.drain().collect();
        triple_terms.sort_unstable_by_key(|&(variable, _)| variable);
        Template { blank_nodes: collect(|found| found.extend(block.blank_nodes)), triple_terms, ..template }
    }
}
