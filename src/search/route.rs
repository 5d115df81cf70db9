//! A path of a search with its properties resolved.

use std::rc::Rc;

use crate::compact::CollectVec;
use crate::query::algebra::{Path, Repetition};
use crate::schema::{ClassModel, Hop, Property};
use crate::store::View;
use crate::term::TermId;

/// One step of a route.
#[derive(Debug, Clone)]
pub struct RouteStep {
    /// The links that triples state.
    pub path: Path,
    /// Those and the links that restrictions give.
    pub property: Property,
    /// Whether restrictions give any, so that the path is not enough.
    pub is_inherited: bool,
    /// Whether it is `label`, which stands for every kind of name.
    pub is_label: bool,
}

/// The steps from a resource to its values. Without steps, it stays at the resource.
pub type Route = Rc<[RouteStep]>;

impl RouteStep {
    pub fn new(property: Property) -> Self {
        let path = any_of(property.hops().iter().map(stated_path).collect_vec());
        Self { path, is_inherited: property.is_inherited(), is_label: false, property }
    }

    /// The step for `label`: to the labels and synonyms, and to the values of some further properties.
    pub fn label(classes: &ClassModel, others: &[TermId]) -> Self {
        let vocabulary = classes.model().vocabulary();
        let property = classes.property(&[&vocabulary.names, others].concat()).direct();
        let mut paths: Vec<Path> = property.hops().iter().map(stated_path).collect_vec();
        if !vocabulary.node_texts.is_empty() {
            let to_text =
                [&vocabulary.names, &vocabulary.node_texts].map(|predicates| Path::Link(Rc::clone(predicates)));
            paths.push(Path::Sequence(to_text.into()));
        }
        Self { path: any_of(paths), property, is_inherited: false, is_label: true }
    }

    /// False if it is known that all its values are literals.
    pub fn may_reach_resources(&self, view: &View) -> bool {
        !self.property.is_plain() || self.property.predicates().into_iter().any(|one| view.may_have_resources(one))
    }
}

/// Whether restrictions give some links of a route.
pub fn is_inherited(route: &[RouteStep]) -> bool {
    route.iter().any(|step| step.is_inherited)
}

fn stated_path(hop: &Hop) -> Path {
    let (forward, backward) = (hop.stated.predicates(), hop.stated.reversed_predicates());
    let mut paths = Vec::new();
    if !forward.is_empty() || backward.is_empty() {
        paths.push(Path::Link(Rc::clone(forward)));
    }
    if !backward.is_empty() {
        paths.push(Path::Reverse(Box::new(Path::Link(Rc::clone(backward)))));
    }
    if hop.repeats { any_of(paths).repeated(Repetition::AtLeastOnce) } else { any_of(paths) }
}

fn any_of(mut paths: Vec<Path>) -> Path {
    if paths.len() == 1 { paths.remove(0) } else { Path::Alternative(paths) }
}
