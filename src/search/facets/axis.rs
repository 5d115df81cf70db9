//! What the hits can be counted by, and reading their values for it.

use foldhash::HashMap;

use super::column::Column;
use super::{Faceter, sample};
use crate::compact::CollectVec;
use crate::compact::sorted_distinct;
use crate::schema::{Direction, EXPRESSION_VOCABULARY, Links, Property, Relation};
use crate::search::names::{Lookup, Role};
use crate::search::{Link, Test, parse};
use crate::term::{TermId, TermKind, most_first};
use crate::{Error, Result};

/// A path has at most so many steps, and at most so many paths are tried.
const MAX_STEPS: usize = 3;
const MAX_PATHS: usize = 80;

/// A useful facet covers a tenth of the hits at least, so the triples of this many nearly always show its property.
const SURVEYED: usize = 48;

/// After a step, only the most used properties are tried.
const MAX_BRANCHES: usize = 24;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Axis {
    /// The classes that the hits are members of.
    Class,
    /// The classes that the hits of `kinds of` are below.
    Kind,
    /// The values that some properties lead to, one after another.
    Path(Vec<TermId>),
}

impl Axis {
    pub fn properties(&self) -> &[TermId] {
        if let Self::Path(properties) = self { properties } else { &[] }
    }
}

impl Faceter<'_> {
    /// The axes that the caller named.
    pub(super) fn named_axes(&self, paths: &[String]) -> Result<Vec<Axis>> {
        let (model, mut axes) = (&self.search.context.model, Vec::new());
        let classes = self.search.class_model.clone();
        let lookup = Lookup { model, classes, thesaurus: self.request.thesaurus, concepts: false };
        let meanings = |link: &Link| match lookup.find(&link.name, Role::Property)? {
            Some((properties, _)) => Ok(properties),
            None => Err(lookup.unknown(&link.name, Role::Property)),
        };
        for path in paths {
            let links = self.parse_path(path)?;
            let Some((last, before)) = links.split_last() else { continue };
            let before: Vec<TermId> = before.iter().map(|link| Ok(meanings(link)?[0])).try_collect_vec()?;
            for property in meanings(last)? {
                let is_type = before.is_empty() && model.vocabulary().types.contains(&property);
                axes.push(if is_type { Axis::Class } else { Axis::Path([&before[..], &[property]].concat()) });
            }
        }
        Ok(axes)
    }

    /// A path as a search writes it, or an IRI as it stands.
    fn parse_path(&self, path: &str) -> Result<Vec<Link>> {
        let is_iri = !path.contains('<') && (path.contains("://") || path.starts_with("urn:"));
        let search = if is_iri { format!("[<{path}>]") } else { format!("[{path}]") };
        let constraints = parse(&search, self.search.context.view().prefixes()).map(|syntax| syntax.constraints);
        let is_forward = |link: &Link| !link.backwards && !link.repeated;
        match constraints.as_deref() {
            Ok([only]) if only.test == Test::Exists && !only.negated && only.path.iter().all(is_forward) => {
                Ok(only.path.clone())
            }
            _ => Err(Error::usage(format!("A facet takes a property, or several joined by \"/\", but got \"{path}\""))),
        }
    }

    /// Every axis worth rating, with its column for a sample of the hits.
    ///
    /// A catalogue puts a node of its own between a thing and its maker. So where each hit has another
    /// resource as its value, the properties of those are tried as well.
    pub(super) fn candidate_axes(&self, sample: &[TermId]) -> Result<Vec<(Axis, Column)>> {
        let mut axes = Vec::new();
        for axis in [Axis::Kind, Axis::Class].into_iter().skip(usize::from(!self.search.syntax.kinds)) {
            axes.push((axis.clone(), self.column(&axis, sample)?));
        }
        let mut paths: Vec<Vec<TermId>> =
            self.properties_of(sample, true).into_iter().map(|first| vec![first]).collect_vec();
        let mut next = 0;
        while let Some(path) = paths.get(next).filter(|_| next < MAX_PATHS).cloned() {
            let axis = Axis::Path(path.clone());
            let column = self.column(&axis, sample)?;
            let is_name = self.search.context.model.vocabulary().names.contains(&path[0]);
            if path.len() < MAX_STEPS && !is_name && 10 * column.values.len() >= 9 * column.cells.len() {
                let onward = self.properties_of(&column.values, false).into_iter().take(MAX_BRANCHES);
                paths.extend(
                    onward
                        .filter(|property| !path.contains(property))
                        .map(|property| [&path[..], &[property]].concat()),
                );
            }
            axes.push((axis, column));
            next += 1;
        }
        Ok(axes)
    }

    /// The properties of some resources that may make a facet, the most used first.
    fn properties_of(&self, resources: &[TermId], are_hits: bool) -> Vec<TermId> {
        let (model, view) = (&self.search.context.model, self.search.context.view());
        let mut uses = HashMap::<TermId, u32>::default();
        let surveyed = sample(resources, SURVEYED);
        for (property, _) in surveyed.iter().flat_map(|&resource| self.search.class_model.links_of(resource)) {
            *uses.entry(property).or_default() += 1;
        }
        // A transitive property above another, as "part of" is above "country", gives a hierarchy of its values.
        let hierarchy = model.property_hierarchy(Links::WithEquivalents);
        for (property, count) in uses.clone() {
            for above in hierarchy.walk(view, &[property], Direction::Up).filter(|&above| model.is_transitive(above)) {
                uses.entry(above).or_insert(count - 1);
            }
        }
        let words = model.vocabulary();
        let mut left_out =
            vec![&words.types[..], &words.descriptions, &words.narrower, &words.equivalences, &EXPRESSION_VOCABULARY];
        if self.search.syntax.kinds {
            left_out.extend([&words.superclasses[..], &words.broader]);
        }
        // A property that is only called "title" may well have few values, but the name of a value is no step further.
        let is_name = |property: &TermId| {
            words.names.contains(property) && !(are_hits && words.guessed_labels.contains(property))
        };
        let is_wanted = |property: &TermId| {
            view.dictionary().kind(*property) == TermKind::Iri
                && !is_name(property)
                && left_out.iter().all(|list| !list.contains(property))
        };
        most_first(uses).map(|(property, _)| property).filter(is_wanted).collect_vec()
    }

    /// The hits are in ascending order.
    pub(super) fn column(&self, axis: &Axis, hits: &[TermId]) -> Result<Column> {
        let (classes, view) = (&self.search.class_model, self.search.context.view());
        let (first, onward) = match axis {
            Axis::Kind => return Column::of(hits, &|hit| Ok(classes.parents(hit))),
            Axis::Class if classes.has_expressions() => {
                return Column::of(hits, &|hit| Ok(classes.direct_classes(hit)));
            }
            Axis::Class => return Column::of_predicates(view, hits, classes.typing().predicates()),
            Axis::Path(properties) => (self.single_links(properties[0]), &properties[1..]),
        };
        let column = match first.is_plain() {
            true => Column::of_predicates(view, hits, &first.predicates())?,
            false => Column::of(hits, &|hit| self.search.context.tick().and_then(|()| first.values(hit)))?,
        };
        onward.iter().try_fold(column, |column, &property| column.followed_by(&self.single_links(property)))
    }

    /// Gives what is directly above a value: broader classes and concepts, and the next link of a transitive property.
    pub(super) fn parents(&self, axis: &Axis) -> impl Fn(TermId) -> Result<Vec<TermId>> {
        let (classes, context) = (&self.search.class_model, &self.search.context);
        let transitive = axis.properties().last().filter(|&&last| context.model.is_transitive(last));
        let chain = transitive.map(|&property| self.single_links(property));
        move |value| {
            context.tick()?;
            if context.view().dictionary().kind(value).is_literal() {
                return Ok(Vec::new());
            }
            let mut parents = classes.parents(value);
            parents.extend(chain.as_ref().map(|chain| chain.values(value)).transpose()?.into_iter().flatten());
            Ok(parents)
        }
    }

    /// Whether the column of an axis has just the values that a search tests.
    pub(super) fn is_stated(&self, axis: &Axis) -> bool {
        let is_plain = |&property: &TermId| self.search.class_model.property(&[property]).is_plain();
        self.search.entailment.is_none() && axis.properties().iter().all(is_plain)
    }

    /// Whether the tally of a resource with [nothing below it](Self::has_nothing_below) is what its search finds.
    ///
    /// A text may be spelled in several ways, and may be the name of a resource. And a search follows a transitive
    /// property before it goes down a hierarchy, where the tally mixes the two.
    pub(super) fn is_tallied_exactly(&self, axis: &Axis, column: &Column) -> bool {
        let (classes, view) = (&self.search.class_model, self.search.context.view());
        let is_flat_chain = |property: TermId| {
            self.search.entailment.is_none()
                && self.search.context.model.is_transitive(property)
                && self.single_links(property).is_plain()
                && classes.property(&[property]).hops().len() == 1
                && self.is_outside_hierarchy(property, &column.values)
        };
        let Axis::Path(path) = axis else { return false };
        let has_literals = column.values.iter().any(|&value| view.dictionary().kind(value).is_literal());
        !has_literals && (self.is_stated(axis) || path.len() == 1 && is_flat_chain(path[0]))
    }

    /// Whether some values, and all that a property leads to from them, are resources with nothing broader.
    fn is_outside_hierarchy(&self, property: TermId, values: &[TermId]) -> bool {
        let (classes, view) = (&self.search.class_model, self.search.context.view());
        let chain = Relation::new(sorted_distinct(self.single_links(property).predicates()).into());
        chain.walk(view, values, Direction::Up).all(|value| {
            !view.dictionary().kind(value).is_literal() && classes.hierarchy().degree(view, value, Direction::Up) == 0
        })
    }

    /// Whether `p: value` means that value alone, since it has no kinds and no members.
    pub(super) fn has_nothing_below(&self, value: TermId) -> bool {
        let (classes, view) = (&self.search.class_model, self.search.context.view());
        [classes.hierarchy(), classes.typing()].iter().all(|links| links.degree(view, value, Direction::Down) == 0)
    }

    pub(super) fn title(&self, axis: &Axis) -> String {
        match axis {
            Axis::Class => "class".to_owned(),
            Axis::Kind => "kind".to_owned(),
            Axis::Path(path) => path.iter().map(|&property| self.labels.of(property)).collect_vec().join(" / "),
        }
    }

    fn single_links(&self, property: TermId) -> Property {
        self.search.class_model.property(&[property]).direct()
    }
}
