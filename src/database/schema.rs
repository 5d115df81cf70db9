//! Hierarchies of classes and properties, and the members of classes.

use std::cmp::Reverse;

use super::{Database, Terms};
use crate::schema::{Direction, Links, Model, Relation};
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
    fn relation(self, model: &Model) -> Relation {
        match self {
            Self::Classes => model.class_hierarchy(Links::Rdfs),
            Self::Kinds => model.kind_hierarchy(Links::Rdfs),
            Self::Properties => model.property_hierarchy(Links::Rdfs),
        }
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

    /// A class or property and all that is above or below it, nearest first.
    ///
    /// ```
    /// use trefoil::{Database, Direction, Hierarchy, LoadOptions, Term};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    /// let textbook = Term::iri(&database.prefixes().expand("bib:Textbook")?);
    /// let above = database.walk(Hierarchy::Classes, &textbook, Direction::Up);
    /// assert_eq!(database.labels(above, &[]), ["Textbook", "Book", "Publication"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn walk(&self, hierarchy: Hierarchy, start: &Term, direction: Direction) -> Terms {
        self.walk_relation(&hierarchy.relation(&self.model()), start, direction)
    }

    /// A term and all that a property leads to from it, or with [`Direction::Down`] all that leads to it.
    pub fn reachable(&self, start: &Term, property: &Term, direction: Direction) -> Terms {
        let relation = self.id(property).map(|property| self.model().relation(property, Links::Rdfs));
        self.walk_relation(&relation.unwrap_or_default(), start, direction)
    }

    fn walk_relation(&self, relation: &Relation, start: &Term, direction: Direction) -> Terms {
        match self.id(start) {
            Some(start) => self.terms(relation.walk(self.view(), &[start], direction)),
            None => Terms::unstored(self.view(), start.clone()),
        }
    }

    /// What is directly above or below a class or property.
    pub fn neighbours(&self, hierarchy: Hierarchy, start: &Term, direction: Direction) -> Terms {
        let Some(start) = self.id(start) else { return self.terms(None) };
        let neighbours = hierarchy.relation(&self.model()).neighbours(self.view(), start, direction);
        self.terms(neighbours.into_iter().filter(move |&other| other != start))
    }

    /// The named classes with none above them, and one of each cycle that has none above it.
    pub fn roots(&self, hierarchy: Hierarchy) -> Terms {
        let model = self.model();
        self.terms(model.roots(&hierarchy.relation(&model)))
    }

    /// A shortest way from a root down to a class.
    pub fn class_path(&self, hierarchy: Hierarchy, class: &Term) -> Terms {
        let model = self.model();
        let path = self.id(class).map(|class| model.path_from_root(&hierarchy.relation(&model), class));
        self.terms(path.unwrap_or_default())
    }

    /// The members of a class and of its subclasses.
    pub fn instances(&self, class: &Term) -> Terms {
        self.terms(self.model().instances(self.id(class).as_slice(), Links::Rdfs))
    }

    /// The number of members of a class. With `direct`, only of those that are stated to be in it.
    pub fn instance_count(&self, class: &Term, direct: bool) -> usize {
        let Some(class) = self.id(class) else { return 0 };
        if direct {
            self.model().typing(Links::Rdfs).neighbours(self.view(), class, Direction::Down).len()
        } else {
            self.model().instances(&[class], Links::Rdfs).count()
        }
    }

    /// The classes of a resource, nearest first. With `direct`, only those that it is stated to be in.
    pub fn classes_of(&self, resource: &Term, direct: bool) -> Terms {
        let Some(resource) = self.id(resource) else { return self.terms(None) };
        if direct {
            self.terms(self.model().typing(Links::Rdfs).neighbours(self.view(), resource, Direction::Up))
        } else {
            self.terms(self.model().classes_of(resource, Links::Rdfs))
        }
    }

    /// Whether a term is declared or used as a class.
    pub fn is_class(&self, term: &Term) -> bool {
        self.id(term).is_some_and(|term| self.model().is_class(term, Links::Rdfs))
    }

    /// The items of an `rdf:List` or a container, in order.
    pub fn members(&self, collection: &Term) -> Terms {
        self.terms(self.id(collection).map(|collection| self.model().members(collection)).unwrap_or_default())
    }

    /// One level of the class tree, ordered by label.
    pub fn class_tree(&self, options: &TreeOptions) -> ClassTree {
        let model = self.model();
        let (hierarchy, labels) = (options.hierarchy.relation(&model), model.labels(&options.languages));
        let mut classes = match &options.parent {
            Some(parent) => self.id(parent).map(|parent| model.children(&hierarchy, parent)).unwrap_or_default(),
            None => model.roots(&hierarchy),
        };
        classes.sort_by_cached_key(|&class| {
            let size = if options.largest_first { model.weight(&hierarchy, class) } else { 0 };
            (Reverse(size), fold(&labels.of(class)))
        });
        let page = classes.iter().skip(options.offset).take(options.limit.unwrap_or(usize::MAX));
        let nodes = page.map(|&class| ClassNode {
            class: self.term(class),
            label: labels.of(class).into_owned(),
            instances: model.instances(&[class], Links::Rdfs).count(),
            children: model.children(&hierarchy, class).len(),
        });
        ClassTree { total: classes.len(), nodes: nodes.collect() }
    }

    /// The properties that apply to the members of a class, by the schema or by use.
    pub fn properties_of(&self, class: &Term, languages: &[String]) -> Vec<PropertyOfClass> {
        let model = self.model();
        let labels = model.labels(languages);
        let uses = model.properties_of(self.id(class).as_slice(), usize::MAX).into_iter();
        uses.map(|used| PropertyOfClass {
            property: self.term(used.property),
            label: labels.of(used.property).into_owned(),
            declared: used.declared,
            count: used.count,
            ranges: used.ranges.into_iter().map(|range| self.term(range)).collect(),
        })
        .collect()
    }
}
