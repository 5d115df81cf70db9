//! The premises of a derived edge: a list, or a definition and what meets it.

use super::{Premise, Proof, stated};
use crate::Result;
use crate::schema::Direction;
use crate::schema::classify::Definition;
use crate::schema::edges::Edge;
use crate::schema::hop::{Entry, Sense};
use crate::term::TermId;
use crate::term::vocabulary as v;

impl Proof<'_> {
    /// The triples that write a restriction.
    pub(super) fn wording(&self, node: TermId, definition: &Definition) -> Vec<Premise> {
        match *definition {
            Definition::Some { property, filler } => {
                vec![stated(node, v::OWL_ON_PROPERTY, property), stated(node, v::OWL_SOME_VALUES_FROM, filler)]
            }
            Definition::Value { property, value } => {
                vec![stated(node, v::OWL_ON_PROPERTY, property), stated(node, v::OWL_HAS_VALUE, value)]
            }
            Definition::All(_) => Vec::new(),
        }
    }

    /// The triple that gives a class a list, and the triples of that list.
    fn list(&self, class: TermId, predicate: TermId, list: TermId) -> Vec<Premise> {
        let view = self.classes.view();
        let cell = |cell| {
            [v::RDF_FIRST, v::RDF_REST]
                .into_iter()
                .flat_map(move |part| view.objects(cell, part).map(move |object| stated(cell, part, object)))
        };
        [stated(class, predicate, list)].into_iter().chain(self.classes.model().cells(list).flat_map(cell)).collect()
    }

    /// The list that gives an edge.
    pub(super) fn listing(&self, Edge { from, to, .. }: Edge) -> Vec<Premise> {
        let (model, mut ways) = (
            self.classes.model(),
            [(from, v::OWL_INTERSECTION_OF, to), (to, v::OWL_UNION_OF, from), (to, v::OWL_ONE_OF, from)].into_iter(),
        );
        let found = ways.find_map(|(class, predicate, part)| {
            let list = model.view().objects(class, predicate).find(|&list| model.members(list).contains(&part))?;
            Some(self.list(class, predicate, list))
        });
        found.unwrap_or_default()
    }

    /// Why the lower end of an edge meets a definition of the upper end.
    pub(super) fn definition(&self, Edge { from, to, number }: Edge, sense: Sense) -> Result<Vec<Premise>> {
        let model = self.classes.model();
        for list in model.view().objects(to, v::OWL_INTERSECTION_OF).filter(|&list| model.is_whole_list(list)) {
            let each = model.members(list).into_iter().map(|part| self.within((from, sense), part, number));
            if let Some(parts) = each.collect::<Result<Option<Vec<_>>>>()? {
                return Ok([parts.concat(), self.list(to, v::OWL_INTERSECTION_OF, list)].concat());
            }
        }
        for definition in model.restriction(to) {
            let matching = |end: Entry| match definition {
                Definition::Some { filler, .. } => self.within(end, filler, number),
                Definition::Value { value, .. } => Ok((end == (value, Sense::Member)).then(Vec::new)),
                Definition::All(_) => Ok(None),
            };
            let properties = Vec::from_iter(definition.clone().link().map(|(property, _)| (property, Direction::Up)));
            for hop in model.hops(&properties) {
                if let Some((end, link)) =
                    self.find_link(&[sense], from, &hop, &properties, number, &|end| Ok(matching(end)?.is_some()))?
                {
                    return Ok([link, matching(end)?.unwrap_or_default(), self.wording(to, &definition)].concat());
                }
            }
        }
        Ok(Vec::new())
    }
}
