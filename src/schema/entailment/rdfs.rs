//! RDFS and its OWL additions, by reasoning backwards from the pattern.
//!
//! A property holds for the stated triples of its *feeders*: itself, its sub-properties, and with
//! OWL its equivalents and, read backwards, its inverses. To those come the closure of each
//! transitive feeder, and the derived types if `rdf:type` is one.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Entailed, Entailment, Graphs, Tick};
use crate::Result;
use crate::compact::{Seen, memory, sorted_distinct};
use crate::schema::Direction::{self, Down, Up};
use crate::store::{Pattern, Triple, View};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind};

type Feeders = Rc<[(TermId, Direction)]>;
type Visit<'a> = &'a mut dyn FnMut(TermId, TermId) -> Result<()>;

/// The subject and the object that are asked for.
#[derive(Clone, Copy)]
struct Ends(Option<TermId>, Option<TermId>);

impl Ends {
    const ANY: Self = Self(None, None);

    fn from(term: TermId, direction: Direction) -> Self {
        Self(Some(term), None).turned(direction)
    }

    fn turned(self, direction: Direction) -> Self {
        if direction == Up { self } else { Self(self.1, self.0) }
    }
}

fn turned((subject, object): (TermId, TermId), direction: Direction) -> (TermId, TermId) {
    if direction == Up { (subject, object) } else { (object, subject) }
}

pub struct Rdfs {
    view: View,
    graphs: Graphs,
    owl: bool,
    /// The feeders of `rdfs:subPropertyOf`, on which all others depend.
    links: Feeders,
    /// The feeders of `owl:sameAs`, if anything is the same as something.
    same: Option<Feeders>,
    feeders: RefCell<HashMap<TermId, Feeders>>,
}

impl Rdfs {
    pub fn new(view: View, graphs: Graphs, entailment: Entailment) -> Self {
        let (owl, links) = (entailment == Entailment::RdfsPlus, [(v::RDFS_SUB_PROPERTY_OF, Up)].into());
        let mut rdfs = Self { view, graphs, owl, links, same: None, feeders: RefCell::default() };
        loop {
            let wider = rdfs.find_feeders(v::RDFS_SUB_PROPERTY_OF);
            if std::mem::replace(&mut rdfs.links, wider).len() == rdfs.links.len() {
                break;
            }
        }
        let same = rdfs.feeders(v::OWL_SAME_AS);
        rdfs.same = (owl && same.iter().any(|feeder| rdfs.is_used(feeder.0))).then_some(same);
        rdfs
    }

    fn is_used(&self, predicate: TermId) -> bool {
        self.graphs.any(&self.view, Pattern::new(None, predicate, None))
    }

    fn is_declared(&self, property: TermId, kind: TermId) -> bool {
        self.owl && self.graphs.any(&self.view, Pattern::new(property, v::RDF_TYPE, kind))
    }

    /// The terms that one stated triple of the feeders leads to.
    fn stated_step<'a>(
        &'a self,
        feeders: &'a [(TermId, Direction)],
        from: TermId,
        direction: Direction,
    ) -> impl Iterator<Item = TermId> + 'a {
        feeders.iter().flat_map(move |&(predicate, own)| {
            let direction = if own == Up { direction } else { direction.reversed() };
            self.graphs.triples(&self.view, direction.pattern(from, predicate)).map(move |triple| direction.end(triple))
        })
    }

    fn feeders(&self, property: TermId) -> Feeders {
        Rc::clone(self.feeders.borrow_mut().entry(property).or_insert_with(|| self.find_feeders(property)))
    }

    fn find_feeders(&self, property: TermId) -> Feeders {
        let mut found = vec![(property, Up)];
        let mut seen = [Seen::from_iter([property]), Seen::default()];
        let mut next = 0;
        while let Some(&(property, direction)) = found.get(next) {
            next += 1;
            let mut more: Vec<_> =
                self.stated_step(&self.links, property, Down).map(|below| (below, direction)).collect();
            if self.owl {
                let inverses = self.stated_step(&[(v::OWL_INVERSE_OF, Up), (v::OWL_INVERSE_OF, Down)], property, Up);
                more.extend(inverses.map(|inverse| (inverse, direction.reversed())));
                match property {
                    v::RDFS_SUB_CLASS_OF => more.push((v::OWL_EQUIVALENT_CLASS, direction)),
                    v::RDFS_SUB_PROPERTY_OF => more.push((v::OWL_EQUIVALENT_PROPERTY, direction)),
                    _ if is_equivalence(property) || self.is_declared(property, v::OWL_SYMMETRIC_PROPERTY) => {
                        more.push((property, direction.reversed()));
                    }
                    _ => {}
                }
            }
            found.extend(more.into_iter().filter(|&(property, direction)| seen[direction as usize].insert(property)));
        }
        found.into()
    }

    fn is_transitive(&self, property: TermId) -> bool {
        matches!(property, v::RDFS_SUB_CLASS_OF | v::RDFS_SUB_PROPERTY_OF)
            || self.owl && is_equivalence(property)
            || self.is_declared(property, v::OWL_TRANSITIVE_PROPERTY)
    }

    /// A term and all that are the same as it.
    fn aliases(&self, term: TermId) -> Vec<TermId> {
        let (mut found, mut seen, mut next) = (vec![term], Seen::from_iter([term]), 0);
        while let (Some(same), Some(&term)) = (&self.same, found.get(next)) {
            found.extend(
                self.stated_step(same, term, Up)
                    .filter(|&alias| self.is_resource(term) && self.is_resource(alias) && seen.insert(alias)),
            );
            next += 1;
        }
        found
    }

    fn is_resource(&self, term: TermId) -> bool {
        term.index() >= self.view.dictionary().bound() || !self.view.dictionary().kind(term).is_literal()
    }

    /// Visits the stated triples of feeders, under every name that their ends have.
    fn stated(&self, feeders: &[(TermId, Direction)], ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        let direct = |ends: Ends, visit: Visit<'_>| {
            for &(predicate, direction) in feeders {
                let Ends(subject, object) = ends.turned(direction);
                tick()?;
                for triple in self.graphs.triples(&self.view, Pattern { subject, predicate: Some(predicate), object }) {
                    tick()?;
                    let (subject, object) = turned((triple.subject, triple.object), direction);
                    if direction == Up || self.is_resource(subject) {
                        visit(subject, object)?;
                    }
                }
            }
            Ok(())
        };
        if self.same.is_none() {
            return direct(ends, visit);
        }
        let sought =
            |end: Option<TermId>| end.map_or(vec![None], |end| self.aliases(end).into_iter().map(Some).collect());
        let given = |end: Option<TermId>, found| end.map_or_else(|| self.aliases(found), |end| vec![end]);
        for subject in sought(ends.0) {
            for object in sought(ends.1) {
                direct(Ends(subject, object), &mut |subject, object| {
                    let objects = given(ends.1, object);
                    given(ends.0, subject).into_iter().try_for_each(|subject| {
                        objects.iter().try_for_each(|&object| tick().and_then(|()| visit(subject, object)))
                    })
                })?;
            }
        }
        Ok(())
    }

    /// The distinct terms at the far end of the stated triples.
    fn far_ends(
        &self,
        feeders: &[(TermId, Direction)],
        ends: Ends,
        direction: Direction,
        tick: Tick<'_>,
    ) -> Result<Vec<TermId>> {
        let (mut found, mut seen) = (Vec::new(), Seen::default());
        self.stated(feeders, ends, tick, &mut |subject, object| {
            let far = turned((subject, object), direction).1;
            if seen.insert(far) { memory::push(&mut found, far) } else { Ok(()) }
        })?;
        Ok(found)
    }

    /// The starts and all that they lead to.
    fn spread(
        &self,
        feeders: &[(TermId, Direction)],
        mut found: Vec<TermId>,
        direction: Direction,
        tick: Tick<'_>,
    ) -> Result<Vec<TermId>> {
        let (mut seen, mut next) = (Seen::default(), 0);
        found.retain(|&start| seen.insert(start));
        while let Some(&term) = found.get(next) {
            self.stated(feeders, Ends::from(term, direction), tick, &mut |subject, object| {
                let far = turned((subject, object), direction).1;
                if seen.insert(far) { memory::push(&mut found, far) } else { Ok(()) }
            })?;
            next += 1;
        }
        Ok(found)
    }

    fn closure(&self, property: TermId, ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        let feeders = self.feeders(property);
        let (starts, direction) = match ends {
            Ends(Some(subject), _) => (vec![subject], Up),
            Ends(None, Some(object)) => (vec![object], Down),
            Ends(None, None) => (self.far_ends(&feeders, ends, Down, tick)?, Up),
        };
        for start in starts {
            let first = self.far_ends(&feeders, Ends::from(start, direction), direction, tick)?;
            for far in self.spread(&feeders, first, direction, tick)? {
                let (subject, object) = turned((start, far), direction);
                visit(subject, object)?;
            }
        }
        Ok(())
    }

    /// Each class is its own subclass, and each property its own sub-property.
    fn reflexive(&self, link: TermId, ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        let (term, typing) = (ends.0.or(ends.1), self.feeders(v::RDF_TYPE));
        let is_for_classes = link == v::RDFS_SUB_CLASS_OF;
        let kinds = if is_for_classes { &[v::RDFS_CLASS, v::OWL_CLASS][..] } else { &[v::RDF_PROPERTY] };
        let mut terms = self.far_ends(&self.feeders(link), Ends(term, None), Down, tick)?;
        if term.is_none() || terms.is_empty() {
            terms.extend(self.far_ends(&self.feeders(link), Ends(None, term), Up, tick)?);
            for &kind in kinds {
                terms.extend(self.far_ends(&typing, Ends(term, Some(kind)), Down, tick)?);
            }
            terms.extend(if is_for_classes {
                self.far_ends(&typing, Ends(None, term), Up, tick)?
            } else {
                self.used(term)
            });
        }
        terms.into_iter().filter(|&term| self.is_resource(term)).try_for_each(|term| visit(term, term))
    }

    /// The predicates in use, or just this one if it is.
    fn used(&self, only: Option<TermId>) -> Vec<TermId> {
        let mut predicates = only.map_or_else(|| self.view.predicates(), |only| vec![only]);
        predicates.retain(|&predicate| self.is_used(predicate));
        predicates
    }

    /// Visits the types that need no subclass link: stated, from a domain or range, or from use as a predicate.
    fn first_types(&self, ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        self.stated(&self.feeders(v::RDF_TYPE), ends, tick, visit)?;
        for (signature, end) in [(v::RDFS_DOMAIN, Down), (v::RDFS_RANGE, Up)] {
            self.stated(&self.feeders(signature), Ends(None, ends.1), tick, &mut |property, class| {
                let members = self.far_ends(&self.feeders(property), Ends(None, ends.0).turned(end), end, tick)?;
                members
                    .into_iter()
                    .filter(|&member| self.is_resource(member))
                    .try_for_each(|member| visit(member, class))
            })?;
        }
        if ends.1.is_none_or(|class| class == v::RDF_PROPERTY) {
            self.used(ends.0).into_iter().try_for_each(|predicate| visit(predicate, v::RDF_PROPERTY))?;
        }
        Ok(())
    }

    fn types(&self, ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        let hierarchy = self.feeders(v::RDFS_SUB_CLASS_OF);
        if let Ends(None, Some(class)) = ends {
            let mut below = self.spread(&hierarchy, vec![class], Down, tick)?.into_iter();
            return below.try_for_each(|below| {
                self.first_types(Ends(None, Some(below)), tick, &mut |member, _| visit(member, class))
            });
        }
        self.first_types(Ends(ends.0, None), tick, &mut |member, class| {
            self.spread(&hierarchy, vec![class], Up, tick)?.into_iter().try_for_each(|above| visit(member, above))
        })
    }

    /// Visits what holds of a property. It may repeat itself, and go beyond the ends asked for.
    fn extension(&self, property: TermId, ends: Ends, tick: Tick<'_>, visit: Visit<'_>) -> Result<()> {
        let feeders = self.feeders(property);
        self.stated(&feeders, ends, tick, visit)?;
        for &(feeder, direction) in feeders.iter() {
            let ends = ends.turned(direction);
            let mut visit = |subject, object| {
                let (subject, object) = turned((subject, object), direction);
                if self.is_resource(subject) { visit(subject, object) } else { Ok(()) }
            };
            if self.is_transitive(feeder) {
                self.closure(feeder, ends, tick, &mut visit)?;
            }
            match feeder {
                v::RDF_TYPE => self.types(ends, tick, &mut visit)?,
                v::RDFS_SUB_CLASS_OF | v::RDFS_SUB_PROPERTY_OF => self.reflexive(feeder, ends, tick, &mut visit)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Every property of which something may hold.
    fn properties(&self, tick: Tick<'_>) -> Result<Vec<TermId>> {
        let mut properties = self.view.predicates();
        properties.extend([v::RDF_TYPE, v::RDFS_SUB_CLASS_OF, v::RDFS_SUB_PROPERTY_OF]);
        properties.extend(self.far_ends(&self.links, Ends::ANY, Up, tick)?);
        properties.extend(self.far_ends(&[(v::OWL_INVERSE_OF, Up), (v::OWL_INVERSE_OF, Down)], Ends::ANY, Up, tick)?);
        properties = sorted_distinct(properties);
        properties.retain(|&property| self.view.dictionary().kind(property) == TermKind::Iri);
        Ok(properties)
    }
}

fn is_equivalence(property: TermId) -> bool {
    matches!(property, v::OWL_SAME_AS | v::OWL_EQUIVALENT_CLASS | v::OWL_EQUIVALENT_PROPERTY)
}

impl Entailed for Rdfs {
    fn matches(&self, pattern: Pattern, tick: Tick<'_>) -> Result<Vec<Triple>> {
        let mut triples = Vec::new();
        for predicate in pattern.predicate.map_or_else(|| self.properties(tick), |predicate| Ok(vec![predicate]))? {
            let mut seen = foldhash::HashSet::default();
            self.extension(predicate, Ends(pattern.subject, pattern.object), tick, &mut |subject, object| {
                let triple = Triple::new(subject, predicate, object);
                seen.try_reserve(1)?;
                if pattern.matches(triple) && seen.insert((subject, object)) {
                    memory::push(&mut triples, triple)
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(triples)
    }

    fn is_closed(&self, predicate: TermId) -> bool {
        self.is_transitive(predicate)
    }

    fn is_as_stated(&self, predicate: TermId) -> bool {
        self.same.is_none()
            && predicate != v::RDF_TYPE
            && !self.is_transitive(predicate)
            && self.feeders(predicate).len() == 1
    }
}
