//! The ontology on pages, so that a visitor neither reads all the definitions nor classifies them.

use std::rc::Rc;

use super::{HierarchyIndex, Ontology, Restriction};
use crate::Result;
use crate::compact::paged::Coding::Step;
use crate::compact::paged::{Keys, Layout};
use crate::compact::{IdSet, memory};
use crate::schema::Model;
use crate::schema::edges::{Edge, Edges, Lists};
use crate::schema::hop::Sense;
use crate::term::TermId;
use crate::term::paged::PagedTerms;

/// `[part, place, first, second, third]`
pub const ONTOLOGY: Layout =
    Layout { name: "ontology", columns: &[Step; 5], group: 1, page_bytes: 400_000, max_pages: 100 };

/// The number of each part is part of the format. A row with fewer than three numbers repeats its first.
#[derive(Debug, Clone, Copy)]
enum Part {
    Expressions = 0,
    /// Edges, as their lower end, their upper end and their number.
    Subclasses = 1,
    Memberships = 2,
    /// The filler, the node and the property of each `some` restriction.
    Fillers = 3,
    /// The same for `value` restrictions.
    Values = 4,
    /// The lower and the upper end of each link of the [`HierarchyIndex`], if there is one.
    Links = 5,
    /// The classes of that index that have members.
    WithMembers = 6,
}

impl Ontology {
    pub(in crate::schema) fn read(model: &Model, pages: &PagedTerms) -> Result<Self> {
        let (mut expressions, mut with_members) = (IdSet::default(), IdSet::default());
        let (mut subclasses, mut memberships) = (Vec::new(), Vec::new());
        let (mut restrictions, mut links) = (Vec::new(), Vec::new());
        for row in pages.cache.rows(pages.cache.table(&ONTOLOGY), Keys::between(0, u32::MAX)) {
            let Some((first, second)) = pages.id(row[2]).zip(pages.id(row[3])) else { break };
            let edge = Edge { from: first, to: second, number: row[4] };
            let mut restriction = |sense| match pages.id(row[4]) {
                Some(property) => {
                    memory::push(&mut restrictions, (first, Restriction { node: second, property, sense }))
                }
                None => Ok(()),
            };
            match Part::ALL.get(row[0] as usize) {
                Some(Part::Expressions) => _ = expressions.insert(first),
                Some(Part::Subclasses) => memory::push(&mut subclasses, edge)?,
                Some(Part::Memberships) => memory::push(&mut memberships, edge)?,
                Some(Part::Fillers) => restriction(Sense::Kind)?,
                Some(Part::Values) => restriction(Sense::Member)?,
                Some(Part::Links) => memory::push(&mut links, (first, second))?,
                Some(Part::WithMembers) => _ = with_members.insert(first),
                None => pages.cache.contradict("the ontology has a part that is not known"),
            }
        }
        let restrictions = Lists::new(restrictions.iter().copied())?;
        let index = (!links.is_empty()).then(|| HierarchyIndex::new(&links, with_members, &restrictions));
        Ok(Self {
            expressions,
            subclasses: Rc::new(Edges::new(subclasses)?),
            memberships: Rc::new(Edges::new(memberships)?),
            index: index.transpose()?,
            restrictions,
            basis: model.vocabulary().class_predicates(),
            sources: Vec::new(),
        })
    }
}

impl Part {
    const ALL: [Self; 7] = [
        Self::Expressions,
        Self::Subclasses,
        Self::Memberships,
        Self::Fillers,
        Self::Values,
        Self::Links,
        Self::WithMembers,
    ];
}

#[cfg(feature = "full")]
impl Model {
    pub(crate) fn write_ontology(&self, writer: &mut crate::compact::paged::PageWriter<'_>) -> Result<()> {
        let classes = self.class_model()?;
        let Ontology { expressions, subclasses, memberships, restrictions, index, .. } = &*classes.ontology;
        let single = |id: TermId| [id.get(); 3];
        let edges =
            |edges: &Edges| edges.all().iter().map(|edge| [edge.from.get(), edge.to.get(), edge.number]).collect();
        let restricted = |sense| {
            let all =
                restrictions.keys().iter().flat_map(|end| restrictions.get(end).iter().map(move |one| (end, one)));
            all.filter(|(_, one)| one.sense == sense)
                .map(|(end, one)| [end, one.node, one.property].map(TermId::get))
                .collect()
        };
        let hierarchy = self.vocabulary().stated_classes().with_edges(subclasses);
        let links = || index.iter().flat_map(|_| hierarchy.pairs(self.view()));
        let parts: [Vec<[u32; 3]>; 7] = Part::ALL.map(|part| match part {
            Part::Expressions => expressions.iter().map(single).collect(),
            Part::Subclasses => edges(subclasses),
            Part::Memberships => edges(memberships),
            Part::Fillers => restricted(Sense::Kind),
            Part::Values => restricted(Sense::Member),
            Part::Links => links().map(|(lower, upper)| [lower, upper, lower].map(TermId::get)).collect(),
            Part::WithMembers => index.iter().flat_map(|index| index.with_members.iter()).map(single).collect(),
        });
        let mut table = writer.table(&ONTOLOGY, parts.iter().map(Vec::len).sum());
        for (part, rows) in (0..).zip(parts) {
            for (place, [first, second, third]) in (0..).zip(rows) {
                table.push(&[part, place, first, second, third])?;
            }
        }
        table.finish()
    }
}
