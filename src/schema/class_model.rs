//! The one class model, which search, completion, the class tree and `find` all read.

use std::rc::Rc;

use super::ontology::{EXPRESSION_VOCABULARY, Ontology};
use super::properties::PROPERTY_CLASSES;
use super::{Direction, Links, Model, Relation};
use crate::compact::CollectVec;
use crate::compact::{IdSet, Seen, sorted_distinct};
use crate::store::{Pattern, View};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind};

/// Whether a class is the one that holds everything.
pub(crate) fn is_top(class: TermId) -> bool {
    matches!(class, v::OWL_THING | v::RDFS_RESOURCE)
}

/// The classes of a store at one moment, by its profile and its OWL definitions. A clone is cheap.
///
/// Its relations lead through class expressions, and so do walks along them. Lists of classes leave those out.
#[derive(Debug, Clone)]
pub(crate) struct ClassModel {
    model: Model,
    pub(super) ontology: Rc<Ontology>,
    typing: Relation,
    subsumption: Relation,
    hierarchy: Relation,
}

impl ClassModel {
    pub(super) fn new(model: &Model, ontology: Rc<Ontology>) -> Self {
        let vocabulary = model.vocabulary();
        let typing = vocabulary.stated_types().with_edges(&ontology.memberships);
        let subsumption = vocabulary
            .stated_classes()
            .with_edges(&ontology.subclasses)
            .with_index(ontology.index.as_ref().map(|index| Rc::clone(&index.links)));
        let hierarchy =
            subsumption.clone().with(&vocabulary.broader, Direction::Up).with(&vocabulary.narrower, Direction::Down);
        Self { model: model.clone(), ontology, typing, subsumption, hierarchy }
    }

    /// The classes by RDFS, SKOS and equivalences alone, for a search that names its own entailment.
    pub fn stated(model: &Model) -> Self {
        let links = Links::WithEquivalents;
        Self {
            model: model.clone(),
            ontology: Rc::default(),
            typing: model.typing(links),
            subsumption: model.class_hierarchy(links),
            hierarchy: model.kind_hierarchy(links),
        }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    #[inline]
    pub fn view(&self) -> &View {
        self.model.view()
    }

    /// From resources up to the classes that they are stated to have, or whose definition they meet.
    pub fn typing(&self) -> &Relation {
        &self.typing
    }

    /// From classes up to their superclasses. Restrictions are inherited along these links.
    pub fn subsumption(&self) -> &Relation {
        &self.subsumption
    }

    /// From classes and SKOS concepts up to broader ones.
    pub fn hierarchy(&self) -> &Relation {
        &self.hierarchy
    }

    /// Whether a term is a restriction, an anonymous class or the cell of a list, and so nothing to show.
    #[inline]
    pub fn is_expression(&self, term: TermId) -> bool {
        self.ontology.expressions.contains(term)
    }

    pub fn has_expressions(&self) -> bool {
        !self.ontology.expressions.is_empty()
    }

    /// Whether a class is an expression or is written as one, so that it may have members that no triple gives it.
    pub fn is_defined(&self, class: TermId) -> bool {
        EXPRESSION_VOCABULARY.iter().any(|&predicate| self.view().objects(class, predicate).next().is_some())
    }

    /// The predicates that the class expressions are written with, and those that their definitions follow.
    pub fn sources(&self) -> impl Iterator<Item = TermId> + '_ {
        self.ontology.sources.iter().map(|&(predicate, _)| predicate)
    }

    /// The members that some classes have by a definition or by `owl:oneOf`, and not by a triple.
    pub fn derived_members<'a>(&'a self, classes: &'a [TermId]) -> impl Iterator<Item = TermId> + 'a {
        classes.iter().flat_map(|&class| self.typing.edges(class, Direction::Down)).map(|edge| edge.to)
    }

    /// A term itself, or for a class expression the named classes directly above it.
    pub fn shown(&self, term: TermId) -> Vec<TermId> {
        let is_class_expression = self.is_expression(term) && self.view().objects(term, v::RDF_FIRST).next().is_none();
        if is_class_expression { self.parents(term) } else { vec![term] }
    }

    /// Some classes and all below them, the nearest first.
    pub fn kinds(&self, classes: &[TermId]) -> impl Iterator<Item = TermId> + use<> {
        self.without_expressions(self.hierarchy.walk(self.view(), classes, Direction::Down))
    }

    /// The members of some classes and of their kinds, each once, those of nearer classes first.
    pub fn members(&self, classes: &[TermId]) -> Box<dyn Iterator<Item = TermId>> {
        if classes.iter().copied().any(is_top) {
            return Box::new(self.everything());
        }
        let (view, typing, mut seen) = (self.view().clone(), self.typing.clone(), Seen::default());
        let members = self
            .hierarchy
            .walk(self.view(), classes, Direction::Down)
            .flat_map(move |class| typing.neighbours(&view, class, Direction::Down))
            .filter(move |&member| seen.insert(member));
        Box::new(members)
    }

    /// Every resource that is described, typed or not, in ascending order.
    pub fn everything(&self) -> impl Iterator<Item = TermId> + use<> {
        let view = self.view().clone();
        self.without_expressions(std::iter::successors(view.subject_after(None), move |&last| {
            view.subject_after(Some(last))
        }))
    }

    /// The classes of a resource, the nearest first.
    pub fn classes_of(&self, resource: TermId) -> impl Iterator<Item = TermId> + use<> {
        let own = self.typing.neighbours(self.view(), resource, Direction::Up);
        self.without_expressions(self.hierarchy.walk(self.view(), &own, Direction::Up))
    }

    /// The classes that a resource is stated to have or meets the definition of, in ascending order.
    pub fn direct_classes(&self, resource: TermId) -> Vec<TermId> {
        let own = self.typing.neighbours(self.view(), resource, Direction::Up);
        sorted_distinct(own.into_iter().flat_map(|class| self.named_as(class)).collect_vec())
    }

    /// Of a resource's own classes, the one with the fewest members.
    pub fn most_telling_class(&self, resource: TermId) -> Option<TermId> {
        let size = |&class: &TermId| (is_top(class), self.typing.degree(self.view(), class, Direction::Down));
        self.direct_classes(resource).into_iter().min_by_key(size)
    }

    /// A class itself, or for an expression the named classes that it defines, or else those above it.
    pub fn named_as(&self, class: TermId) -> Vec<TermId> {
        if !self.is_expression(class) {
            return vec![class];
        }
        let mut names = self.equivalents(&self.hierarchy, class);
        names.retain(|&name| !self.is_expression(name));
        if names.is_empty() { self.parents(class) } else { names }
    }

    /// Whether a resource is a member of a class, which may be an expression.
    pub fn is_member(&self, resource: TermId, class: TermId) -> bool {
        let mut own = self.typing.neighbours(self.view(), resource, Direction::Up);
        own.extend([v::OWL_THING, v::RDFS_RESOURCE]);
        self.hierarchy.walk(self.view(), &own, Direction::Up).any(|above| above == class)
    }

    /// The named classes directly above one.
    pub fn parents(&self, class: TermId) -> Vec<TermId> {
        self.named_neighbours(&self.hierarchy, class, Direction::Up)
    }

    /// The named classes directly below one.
    pub fn children(&self, class: TermId) -> Vec<TermId> {
        self.named_neighbours(&self.hierarchy, class, Direction::Down)
    }

    /// Whether a term has members, stands in a subclass link, is declared a class, or is used as one by the schema.
    pub fn is_class(&self, term: TermId) -> bool {
        let is_used = |predicate| self.view().count(Pattern::new(None, predicate, term)) > 0;
        self.typing.degree(self.view(), term, Direction::Down) > 0
            || self.model.is_linked(&self.subsumption, term)
            || [v::RDFS_DOMAIN, v::RDFS_RANGE, v::OWL_SOME_VALUES_FROM].into_iter().any(is_used)
            || self.has_class_among(term, &[v::RDFS_CLASS, v::OWL_CLASS])
    }

    /// Whether one of some named classes is among [a resource's](Self::classes_of). On pages, that takes no climb.
    fn has_class_among(&self, resource: TermId, classes: &[TermId]) -> bool {
        let Some(pages) = self.view().dictionary().pages() else {
            return self.classes_of(resource).any(|class| classes.contains(&class));
        };
        let own = self.typing.neighbours(self.view(), resource, Direction::Up);
        let is_above = |class: TermId| own.iter().any(|&own| super::paged::is_within(pages, own, class));
        classes.iter().any(|&class| !self.is_expression(class) && is_above(class))
    }

    /// Whether a term is a concept of a thesaurus, or has a place in the hierarchy for another reason.
    pub fn is_concept(&self, term: TermId) -> bool {
        self.model.is_linked(&self.hierarchy, term) || self.has_class_among(term, &[v::SKOS_CONCEPT])
    }

    /// Whether a term is used as a predicate or in a restriction, is linked to a property, or is declared one.
    pub fn is_property(&self, term: TermId) -> bool {
        if let Some(is_property) = self.model.is_stored_property(term) {
            return is_property;
        }
        let view = self.view();
        view.count(Pattern::new(None, term, None)) > 0
            || view.count(Pattern::new(None, v::OWL_ON_PROPERTY, term)) > 0
            || self.model.inverses_of(term).next().is_some()
            || self.model.is_linked(&self.model.property_hierarchy(Links::WithEquivalents), term)
            || self.classes_of(term).any(|class| PROPERTY_CLASSES.contains(&class))
    }

    /// Every class that is declared, has members or stands in a hierarchy, which is this model's with or without SKOS.
    pub fn all_classes(&self, hierarchy: &Relation) -> IdSet {
        let view = self.view();
        let mut classes: IdSet = self.members(&[v::RDFS_CLASS, v::OWL_CLASS]).collect();
        classes.extend(self.typing.pairs(view).map(|(_, class)| class));
        classes.extend(hierarchy.pairs(view).flat_map(|(lower, upper)| [lower, upper]));
        self.without_expressions(classes.iter()).collect()
    }

    /// Every named term for which [`Self::is_property`] holds.
    pub fn all_properties(&self) -> IdSet {
        let is_named = |&property: &TermId| self.view().dictionary().kind(property) == TermKind::Iri;
        self.properties_of_any_kind().iter().filter(is_named).collect()
    }

    /// Every term for which [`Self::is_property`] holds.
    pub(super) fn properties_of_any_kind(&self) -> IdSet {
        let (view, hierarchy) = (self.view(), self.model.property_hierarchy(Links::WithEquivalents));
        let mut properties: IdSet = self.members(&PROPERTY_CLASSES).chain(view.predicates()).collect();
        properties.extend(hierarchy.pairs(view).flat_map(|(lower, upper)| [lower, upper]));
        properties.extend(view.triples(Pattern::new(None, v::OWL_ON_PROPERTY, None)).map(|triple| triple.object));
        let inverses = view.triples(Pattern::new(None, v::OWL_INVERSE_OF, None));
        properties.extend(inverses.flat_map(|triple| [triple.subject, triple.object]));
        properties
    }

    fn without_expressions<I: Iterator<Item = TermId>>(&self, terms: I) -> impl Iterator<Item = TermId> + use<I> {
        let ontology = Rc::clone(&self.ontology);
        terms.filter(move |&term| !ontology.expressions.contains(term))
    }
}
