//! Why a resource is a hit: the stated triples that put it in the class, and those that meet each constraint.

use super::Search;
use super::inherited::Accepted;
use super::names::Role;
use super::resolve::{Condition, Demand, ordered};
use crate::schema::{Proof, Sense};
use crate::store::Triple;
use crate::term::TermId;
use crate::{Error, Result};

impl Search {
    /// The triples for the class, and then those for each constraint. `None` if the resource does not meet them all.
    ///
    /// A negated constraint rests on no triple, and names are taken as they were resolved.
    pub fn why_hit(&self, resource: TermId) -> Result<Option<Vec<Vec<Triple>>>> {
        if self.entailment.is_some() {
            return Err(Error::usage("Only a search without the option entailment can tell why something is a hit"));
        }
        if !self.resources(&self.classes)?.contains(&resource) {
            return Ok(None);
        }
        let tick = || self.context.tick();
        let mut proof = Proof::new(&self.class_model, &tick);
        if self.syntax.kinds {
            let others: Vec<TermId> = self.classes.iter().copied().filter(|&class| class != resource).collect();
            proof.add_below(resource, Sense::Kind, &others)?;
        } else if !self.is_of_anything() {
            proof.add_below(resource, Sense::Member, &self.classes)?;
        }
        let mut parts = vec![proof.triples()?];
        for condition in self.conditions.iter().chain(&self.narrowing) {
            let mut proof = Proof::new(&self.class_model, &tick);
            self.prove(&mut proof, resource, condition)?;
            parts.push(proof.triples()?);
        }
        Ok(Some(parts))
    }

    fn prove(
        &self,
        proof: &mut Proof<'_>,
        subject: TermId,
        Condition { negated, route, demand }: &Condition,
    ) -> Result<()> {
        if *negated {
            return Ok(());
        }
        let mut reached = (subject, Sense::Member);
        if let Some(last) = route.last() {
            // For each step from the last back, the ends from which the rest of the way can be gone.
            let compiler = self.compiler();
            let mut wanted = vec![compiler.accepted(&|| last.property.ends(), demand)?];
            for at in (1..route.len()).rev() {
                let holders = match wanted.last() {
                    Some(ends) if at + 1 < route.len() => compiler.linked_to(&route[at], ends)?,
                    _ => compiler.holders(&route[at..], demand)?,
                };
                wanted.push(Accepted::both(holders));
            }
            for (step, ends) in route.iter().zip(wanted.iter().rev()) {
                let text_of = |node| {
                    self.context
                        .model
                        .node_texts(node)
                        .find(|text| step.is_label && ends.contains(text.object, Sense::Member))
                };
                let is_wanted = |(end, sense)| ends.contains(end, sense) || text_of(end).is_some();
                let Some(end) = proof.add_link(reached.0, &step.property, &is_wanted)? else { return Ok(()) };
                text_of(end.0).into_iter().for_each(|text| proof.add_triple(text));
                reached = end;
            }
        }
        let (value, sense) = reached;
        match demand {
            Demand::Values(alternatives, _) => {
                let named: Vec<TermId> = alternatives.iter().flat_map(|one| one.named.iter().copied()).collect();
                if !proof.add_below(value, Sense::Kind, &named)? {
                    proof.add_below(value, Sense::Member, &named)?;
                }
            }
            Demand::Nested(classes, inner) | Demand::First(classes, inner, _) => {
                if let Some(classes) = classes {
                    proof.add_below(value, sense, self.named_above(classes))?;
                }
                inner.iter().try_for_each(|condition| self.prove(proof, value, condition))?;
            }
        }
        Ok(())
    }

    /// The classes that a constraint names, given all that is below them.
    fn named_above(&self, below: &[TermId]) -> &[TermId] {
        let classes = self.resolved.iter().filter(|resolution| resolution.role == Role::Class);
        classes
            .map(|resolution| &resolution.terms[..])
            .find(|named| *ordered(self.below(named)) == *below)
            .unwrap_or_default()
    }
}
