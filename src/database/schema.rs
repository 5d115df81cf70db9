//! Hierarchies of classes and properties, and the members of classes.

use std::cmp::Reverse;

use super::{Database, Terms};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort, sorted_distinct};
use crate::schema::paged::List;
use crate::schema::{ClassModel, Direction, Links, Model, Profile, Relation};
use crate::term::{Term, TermId};
use crate::text::fold;

/// Which links count as going up and down.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Hierarchy {
    /// Those between classes.
    #[default]
    Classes,
    /// Those between classes, and those between SKOS concepts.
    Kinds,
    /// Those between properties.
    Properties,
}

impl Hierarchy {
    fn relation(self, classes: &ClassModel) -> Relation {
        match self {
            Self::Classes => classes.subsumption().clone(),
            Self::Kinds => classes.hierarchy().clone(),
            Self::Properties => classes.model().property_hierarchy(Links::WithEquivalents),
        }
    }

    /// Finding the roots takes going through the whole hierarchy, so pages have them ready.
    fn roots(self, classes: &ClassModel) -> Vec<TermId> {
        let stored = match self {
            Self::Classes => classes.model().stored_terms(List::ClassRoots),
            Self::Kinds => classes.model().stored_terms(List::KindRoots),
            Self::Properties => None,
        };
        stored.map_or_else(|| classes.roots(&self.relation(classes)), Iterator::collect)
    }

    /// The links that RDFS and SKOS state. Lists of classes have an anonymous class only if these lead to it.
    fn stated(self, model: &Model) -> Relation {
        match self {
            Self::Classes => model.class_hierarchy(Links::Rdfs),
            Self::Kinds => model.kind_hierarchy(Links::Rdfs),
            Self::Properties => model.property_hierarchy(Links::Rdfs),
        }
    }

    /// Some terms and all that is above or below them, nearest first.
    fn walk(
        self,
        classes: ClassModel,
        starts: &[TermId],
        direction: Direction,
    ) -> impl Iterator<Item = TermId> + use<> {
        let mut stated = Seen::default();
        if classes.has_expressions() {
            stated = self.stated(classes.model()).walk(classes.view(), starts, direction).collect();
        }
        let all = self.relation(&classes).walk(classes.view(), starts, direction);
        all.filter(move |&term| !classes.is_expression(term) || stated.contains(term))
    }
}

/// Which part of the class tree to give, and how.
#[derive(Debug, Clone, Default)]
pub struct TreeOptions {
    /// The hierarchy.
    pub hierarchy: Hierarchy,
    /// The class whose children are wanted, or `None` for the roots.
    pub parent: Option<Term>,
    /// How many to pass over.
    pub offset: usize,
    /// The most to give.
    pub limit: Option<usize>,
    /// The languages of labels, the most wanted first.
    pub languages: Vec<String>,
    /// Orders by how much there is to find under a class, and only then by label.
    pub largest_first: bool,
}

/// A page of one level of the class tree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClassTree {
    /// How many classes the level has.
    pub total: usize,
    /// Those of this page.
    pub nodes: Vec<ClassNode>,
}

/// A class in the tree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClassNode {
    /// The class.
    pub class: Term,
    /// Its label.
    pub label: String,
    /// The number of its members, with those of its subclasses.
    pub instances: usize,
    /// The number of classes directly below it.
    pub children: usize,
}

/// A property that applies to the members of a class.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropertyOfClass {
    /// The property.
    pub property: Term,
    /// Its label.
    pub label: String,
    /// Whether the schema says that it applies.
    pub declared: bool,
    /// How much the members use it.
    pub count: usize,
    /// The classes of its values, as the schema gives them.
    pub ranges: Vec<Term>,
}

impl Database {
    pub(super) fn terms(&self, ids: impl IntoIterator<Item = TermId> + 'static) -> Terms {
        Terms::new(self.view(), ids)
    }

    /// The properties that play a part beside the built-in ones, as IRIs.
    pub fn profile(&self) -> &Profile {
        self.catalog.profile()
    }

    /// Says which further properties give types, broader classes, names and descriptions. It is no edit, and is
    /// not saved with the data. A prefixed name must have a prefix that is known by now.
    ///
    /// ```
    /// use trefoil::{Database, LoadOptions, Profile, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// let document = r#"@prefix my: <a:> . my:r1 my:category my:River ; my:caption "Rhine" ."#;
    /// database.load(document.as_bytes(), LoadOptions::default())?;
    /// let (types, labels) = (vec!["my:category".into()], vec!["my:caption".into()]);
    /// database.set_profile(Profile { types, labels, ..Profile::default() })?;
    /// let found = database.search("rivers", &SearchOptions::default())?;
    /// assert_eq!(Vec::from_iter(found.hits()?.map(|hit| hit.resource.label)), ["Rhine"]);
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn set_profile(&mut self, profile: Profile) -> Result<()> {
        self.catalog.set_profile(profile, self.owner.view())
    }

    /// A class or property and all that is above or below it, nearest first.
    ///
    /// ```
    /// use trefoil::{Database, Direction, Hierarchy, LoadOptions, Term};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    /// let textbook = Term::iri(&database.prefixes().expand("bib:Textbook")?);
    /// let above = database.walk(Hierarchy::Classes, &textbook, Direction::Up)?;
    /// assert_eq!(database.labels(above, &[]), ["Textbook", "Book", "Publication"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn walk(&self, hierarchy: Hierarchy, start: &Term, direction: Direction) -> Result<Terms> {
        let Some(id) = self.id(start) else { return Ok(Terms::unstored(self.view(), start.clone())) };
        Ok(self.terms(hierarchy.walk(self.model().class_model()?, &[id], direction)))
    }

    /// A term and all that a property leads to from it, or with [`Direction::Down`] all that leads to it.
    pub fn reachable(&self, start: &Term, property: &Term, direction: Direction) -> Terms {
        let Some(id) = self.id(start) else { return Terms::unstored(self.view(), start.clone()) };
        let relation = self.id(property).map(|property| self.model().relation(property, Links::Rdfs));
        self.terms(relation.unwrap_or_default().walk(self.view(), &[id], direction))
    }

    /// What is directly above or below a class or property.
    pub fn neighbours(&self, hierarchy: Hierarchy, start: &Term, direction: Direction) -> Result<Terms> {
        let (classes, Some(start)) = (self.model().class_model()?, self.id(start)) else { return Ok(self.terms(None)) };
        let mut neighbours = hierarchy.stated(classes.model()).neighbours(self.view(), start, direction);
        neighbours.extend(classes.named_neighbours(&hierarchy.relation(&classes), start, direction));
        Ok(self.terms(sorted_distinct(neighbours).into_iter().filter(move |&other| other != start)))
    }

    /// The named classes with none above them, and one of each cycle that has none above it.
    pub fn roots(&self, hierarchy: Hierarchy) -> Result<Terms> {
        let classes = self.model().class_model()?;
        Ok(self.terms(hierarchy.roots(&classes)))
    }

    /// A shortest way from a root down to a class.
    pub fn class_path(&self, hierarchy: Hierarchy, class: &Term) -> Result<Terms> {
        let classes = self.model().class_model()?;
        let path = self
            .id(class)
            .map(|class| classes.path_from_root(&hierarchy.relation(&classes), &hierarchy.roots(&classes), class));
        Ok(self.terms(path.unwrap_or_default()))
    }

    /// The members of a class and of its subclasses.
    pub fn instances(&self, class: &Term) -> Result<Terms> {
        Ok(self.terms(self.model().class_model()?.members(self.id(class).as_slice())))
    }

    /// The number of members of a class. With `direct`, only of those that are stated to be in it.
    pub fn instance_count(&self, class: &Term, direct: bool) -> Result<usize> {
        let (model, Some(class)) = (self.model(), self.id(class)) else { return Ok(0) };
        if direct {
            return Ok(model.vocabulary().stated_types().neighbours(self.view(), class, Direction::Down).len());
        }
        Ok(model.class_model()?.members(&[class]).count())
    }

    /// The classes of a resource, nearest first. With `direct`, only those that it is stated to be in.
    pub fn classes_of(&self, resource: &Term, direct: bool) -> Result<Terms> {
        let (model, Some(resource)) = (self.model(), self.id(resource)) else { return Ok(self.terms(None)) };
        let mut own = model.vocabulary().stated_types().neighbours(self.view(), resource, Direction::Up);
        if direct {
            return Ok(self.terms(own));
        }
        let classes = model.class_model()?;
        own.extend(classes.classes_of(resource));
        Ok(self.terms(Hierarchy::Classes.walk(classes, &own, Direction::Up)))
    }

    /// Whether a term is declared or used as a class.
    pub fn is_class(&self, term: &Term) -> Result<bool> {
        let classes = self.model().class_model()?;
        Ok(self.id(term).is_some_and(|term| classes.is_class(term)))
    }

    /// The items of an `rdf:List` or a container, in order.
    pub fn members(&self, collection: &Term) -> Terms {
        self.terms(self.id(collection).map(|collection| self.model().members(collection)).unwrap_or_default())
    }

    /// One level of the class tree, ordered by label.
    pub fn class_tree(&self, options: &TreeOptions) -> Result<ClassTree> {
        let classes = self.model().class_model()?;
        let (hierarchy, labels) = (options.hierarchy.relation(&classes), classes.model().labels(&options.languages));
        let children = |parent| classes.named_neighbours(&hierarchy, parent, Direction::Down);
        let mut level = match &options.parent {
            Some(parent) => self.id(parent).map(children).unwrap_or_default(),
            None => options.hierarchy.roots(&classes),
        };
        level.shared_sort_by_key(|&class| {
            let size = if options.largest_first { classes.weight(&hierarchy, class) } else { 0 };
            (Reverse(size), fold(&labels.of(class)))
        });
        let page = level.iter().skip(options.offset).take(options.limit.unwrap_or(usize::MAX));
        let nodes = page.map(|&class| ClassNode {
            class: self.term(class),
            label: labels.of(class).into_owned(),
            instances: classes.members(&[class]).count(),
            children: children(class).len(),
        });
        Ok(ClassTree { total: level.len(), nodes: nodes.collect_vec() })
    }

    /// The properties that apply to the members of a class, by the schema or by use.
    pub fn properties_of(&self, class: &Term, languages: &[String]) -> Result<Vec<PropertyOfClass>> {
        let classes = self.model().class_model()?;
        let labels = classes.model().labels(languages);
        let uses = classes.properties_of(self.id(class).as_slice(), usize::MAX).into_iter();
        let described = uses.map(|used| PropertyOfClass {
            property: self.term(used.property),
            label: labels.of(used.property).into_owned(),
            declared: used.declared,
            count: used.count,
            ranges: used.ranges.into_iter().map(|range| self.term(range)).collect_vec(),
        });
        Ok(described.collect_vec())
    }
}
