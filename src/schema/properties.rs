//! Properties, and which of them apply to a class.

use foldhash::HashMap;

use super::{ClassModel, Direction, Links, Relation};
use crate::compact::CollectVec;
use crate::compact::{IdSet, Seen};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermRef};

/// The classes whose members are properties.
pub(super) const PROPERTY_CLASSES: [TermId; 8] = [
    v::RDF_PROPERTY,
    v::OWL_OBJECT_PROPERTY,
    v::OWL_DATATYPE_PROPERTY,
    v::OWL_ANNOTATION_PROPERTY,
    v::OWL_SYMMETRIC_PROPERTY,
    v::OWL_TRANSITIVE_PROPERTY,
    v::OWL_FUNCTIONAL_PROPERTY,
    v::OWL_INVERSE_FUNCTIONAL_PROPERTY,
];

/// A property that applies to a class.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PropertyUse {
    /// The property.
    pub property: TermId,
    /// Whether the schema gives it the class, or a superclass, as a domain, or restricts it there.
    pub declared: bool,
    /// How many links from members of the class use it.
    pub count: usize,
    /// Its declared ranges, inherited ones too.
    pub ranges: Vec<TermId>,
}

impl ClassModel {
    /// The properties that apply to classes by a domain, by a restriction or by use, the most used first.
    /// Use is counted on the first `most` members.
    pub fn properties_of(&self, classes: &[TermId], most: usize) -> Vec<PropertyUse> {
        let (view, hierarchy) = (self.view(), self.model().property_hierarchy(Links::WithEquivalents));
        let (domain, range) =
            (self.signature(v::RDFS_DOMAIN, "domainIncludes"), self.signature(v::RDFS_RANGE, "rangeIncludes"));
        let above: Seen =
            self.subsumption().walk(view, classes, Direction::Up).chain([v::RDFS_RESOURCE, v::OWL_THING]).collect();
        let stated = domain.pairs(view).filter(|pair| self.alternatives(pair.1).any(|class| above.contains(class)));
        let mut declared: IdSet =
            hierarchy.walk(view, &stated.map(|pair| pair.0).collect_vec(), Direction::Down).collect();
        let mut climbed = Seen::default();
        let restricted = classes.iter().flat_map(|&class| self.inherited(class, &mut climbed));
        declared.extend(restricted.map(|(property, _)| property).filter(|&property| self.is_named(property)));

        let mut counts: HashMap<TermId, u32> = declared.iter().map(|property| (property, 0)).collect();
        for member in self.members(classes).take(most) {
            self.links_of(member).into_iter().for_each(|(property, _)| *counts.entry(property).or_default() += 1);
        }
        let describe = |(property, count): (TermId, u32)| {
            let stated = hierarchy
                .walk(view, &[property], Direction::Up)
                .flat_map(|above| range.neighbours(view, above, Direction::Up));
            let ranges = stated.flat_map(|class| self.alternatives(class)).collect_vec();
            let mut seen = Seen::default();
            let ranges = ranges.into_iter().filter(|&class| seen.insert(class)).collect_vec();
            PropertyUse { property, declared: declared.contains(property), count: count as usize, ranges }
        };
        crate::term::most_first(counts).map(describe).collect_vec()
    }

    /// `rdfs:domain` or `rdfs:range`, with schema.org's counterpart under either of its schemes.
    fn signature(&self, property: TermId, local: &str) -> Relation {
        let counterparts = ["https://schema.org/", "http://schema.org/"]
            .map(|namespace| self.view().find(TermRef::Iri { namespace, local }));
        self.model()
            .relation(property, Links::Rdfs)
            .with(&counterparts.into_iter().flatten().collect_vec(), Direction::Up)
    }

    /// The members of an `owl:unionOf`, or else the class itself.
    fn alternatives(&self, class: TermId) -> impl Iterator<Item = TermId> + use<> {
        let mut members: Vec<TermId> =
            self.view().objects(class, v::OWL_UNION_OF).flat_map(|list| self.model().members(list)).collect_vec();
        if members.is_empty() || self.view().dictionary().kind(class) == crate::term::TermKind::Iri {
            members.push(class);
        }
        members.into_iter()
    }
}
