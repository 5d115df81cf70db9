//! What the caller of an update decides from outside its text, as the parameters of the SPARQL and RDF4J protocols do.

use super::GraphNames;
use super::operations::{Modify, Operation};
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::store::Quad;
use crate::term::{Term, TermId, TermKind};
use crate::{Error, Result};

/// They apply to `INSERT` and `DELETE`, and not to the operations on whole graphs.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Overrides<'a> {
    pub bindings: &'a [(String, Term)],
    /// Stands for `USING` and `USING NAMED`.
    pub dataset: Option<&'a GraphNames>,
    pub insert_graph: Option<&'a Term>,
    /// `None` among them is the default graph.
    pub delete_graphs: Option<&'a [Option<Term>]>,
}

impl Overrides<'_> {
    /// Refuses what would otherwise be ignored, and so make the update change more than was meant.
    pub(super) fn check(&self, operations: &[Operation]) -> Result<()> {
        let modifications = operations.iter().filter_map(|operation| match operation {
            Operation::Modify(modify) => Some(&**modify),
            _ => None,
        });
        if self.dataset.is_some() && modifications.clone().any(|modify| modify.dataset.is_some()) {
            return Err(Error::usage(
                "The graphs to read are given twice: beside the update, and by its USING or WITH",
            ));
        }
        for (name, _) in self.bindings {
            let uses_it = |Modify { variables, .. }: &Modify| {
                (0..variables.width()).any(|index| variables.name(Variable(index as u32)) == name)
            };
            if !modifications.clone().any(uses_it) {
                return Err(Error::usage(format!("?{name} is given a value, but the update has no such variable")));
            }
        }
        Ok(())
    }

    pub(super) fn targets(&self, context: &Context) -> Result<Targets> {
        let id = |graph: Option<&Term>| match graph.map(Term::as_ref) {
            Some(name) if !matches!(name.kind(), TermKind::Iri | TermKind::Blank) => {
                Err(Error::usage(format!("{name} cannot be the name of a graph")))
            }
            name => name.map(|name| context.id(name)).transpose(),
        };
        let delete = self.delete_graphs.unwrap_or(&[None]).iter().map(|graph| id(graph.as_ref()));
        Ok(Targets { delete: delete.collect::<Result<_>>()?, insert: id(self.insert_graph)? })
    }
}

/// The graphs that stand for the default graph in the templates.
pub(super) struct Targets {
    delete: Vec<Option<TermId>>,
    insert: Option<TermId>,
}

impl Targets {
    pub fn for_each_deletion(&self, quad: Quad, mut visit: impl FnMut(Quad) -> Result<()>) -> Result<()> {
        match quad.graph {
            Some(_) => visit(quad),
            None => self.delete.iter().try_for_each(|&graph| visit(Quad { graph, ..quad })),
        }
    }

    pub fn insertion(&self, quad: Quad) -> Quad {
        Quad { graph: quad.graph.or(self.insert), ..quad }
    }
}
