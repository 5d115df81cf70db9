//! Bindings for hierarchies, labels and text.

use std::cmp::Reverse;

use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{array, object};
use super::packet::Packets;
use super::term_list::TermList;
use crate::Result;
use crate::schema::{Direction, Labels, Links, Model, Relation};
use crate::term::{TermId, TermRef};
use crate::text::{self, TextMethod, TextTest};

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Hierarchy {
    Classes,
    /// Classes and SKOS concepts.
    Kinds,
    Properties,
}

fn relation(model: &Model, hierarchy: Hierarchy) -> Relation {
    match hierarchy {
        Hierarchy::Classes => model.class_hierarchy(Links::Rdfs),
        Hierarchy::Kinds => model.kind_hierarchy(Links::Rdfs),
        Hierarchy::Properties => model.property_hierarchy(Links::Rdfs),
    }
}

fn direction(up: bool) -> Direction {
    if up { Direction::Up } else { Direction::Down }
}

#[wasm_bindgen(js_name = matchesText)]
pub fn matches_text(text: &str, method: &str, value: &str) -> Result<bool> {
    Ok(TextTest::new(TextMethod::named(method)?, value).passes(text))
}

impl Engine {
    fn list(&self, ids: impl IntoIterator<Item = TermId> + 'static) -> TermList {
        TermList::new(self.view(), ids)
    }

    /// The start and what it leads to. With `goal`, just the start if it leads there.
    fn walk(&self, relation: &Relation, start: &str, direction: Direction, goal: Option<String>) -> Result<TermList> {
        let (term, goal) = (self.term(start)?, goal.map(|goal| self.term(&goal)).transpose()?);
        let walk = self.id(start)?.map(|start| relation.walk(self.view(), &[start], direction));
        Ok(match (walk, goal) {
            (Some(walk), None) => self.list(walk),
            (Some(mut walk), Some(goal)) => {
                self.list(self.view().find(goal.as_ref()).filter(|&goal| walk.any(|id| id == goal)))
            }
            (None, Some(goal)) if goal != term => self.list(None),
            (None, _) => TermList::of_stranger(self.view(), term),
        })
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn hierarchy(&self, hierarchy: Hierarchy, start: &str, up: bool, goal: Option<String>) -> Result<TermList> {
        self.walk(&relation(&self.model(), hierarchy), start, direction(up), goal)
    }

    pub fn neighbours(&self, hierarchy: Hierarchy, start: &str, up: bool) -> Result<TermList> {
        let Some(start) = self.id(start)? else { return Ok(self.list(None)) };
        let neighbours = relation(&self.model(), hierarchy).neighbours(self.view(), start, direction(up));
        Ok(self.list(neighbours.into_iter().filter(move |&other| other != start)))
    }

    pub fn reachable(&self, start: &str, predicate: &str, forwards: bool, goal: Option<String>) -> Result<TermList> {
        let relation = self.id(predicate)?.map(|predicate| self.model().relation(predicate, Links::Rdfs));
        self.walk(&relation.unwrap_or_default(), start, direction(forwards), goal)
    }

    pub fn roots(&self, hierarchy: Hierarchy) -> TermList {
        let model = self.model();
        self.list(model.roots(&relation(&model, hierarchy)))
    }

    #[wasm_bindgen(js_name = classPath)]
    pub fn class_path(&self, hierarchy: Hierarchy, class: &str) -> Result<TermList> {
        let model = self.model();
        Ok(self.list(
            self.id(class)?.map(|class| model.path_from_root(&relation(&model, hierarchy), class)).unwrap_or_default(),
        ))
    }

    pub fn instances(&self, class: &str) -> Result<TermList> {
        Ok(self.list(self.model().instances(self.id(class)?.as_slice(), Links::Rdfs)))
    }

    #[wasm_bindgen(js_name = instanceCount)]
    pub fn instance_count(&self, class: &str, direct: bool) -> Result<usize> {
        let (model, Some(class)) = (self.model(), self.id(class)?) else { return Ok(0) };
        let stated = || model.typing(Links::Rdfs).neighbours(self.view(), class, Direction::Down).len();
        Ok(if direct { stated() } else { model.instances(&[class], Links::Rdfs).count() })
    }

    #[wasm_bindgen(js_name = classesOf)]
    pub fn classes_of(&self, resource: &str, direct: bool) -> Result<TermList> {
        let (model, Some(resource)) = (self.model(), self.id(resource)?) else { return Ok(self.list(None)) };
        Ok(if direct {
            self.list(model.typing(Links::Rdfs).neighbours(self.view(), resource, Direction::Up))
        } else {
            self.list(model.classes_of(resource, Links::Rdfs))
        })
    }

    #[wasm_bindgen(js_name = isClass)]
    pub fn is_class(&self, term: &str) -> Result<bool> {
        Ok(self.id(term)?.is_some_and(|term| self.model().is_class(term, Links::Rdfs)))
    }

    pub fn members(&self, collection: &str) -> Result<TermList> {
        Ok(self.list(self.id(collection)?.map(|collection| self.model().members(collection)).unwrap_or_default()))
    }

    /// One level of the tree, ordered by label. Terms are numbers of the packet that it sends.
    #[wasm_bindgen(js_name = classTree)]
    pub fn class_tree(
        &self,
        hierarchy: Hierarchy,
        parent: Option<String>,
        offset: f64,
        limit: f64,
        languages: Vec<String>,
        largest_first: bool,
    ) -> Result<JsValue> {
        let (model, view) = (self.model(), self.view());
        let (hierarchy, labels) = (relation(&model, hierarchy), model.labels(&languages));
        let below = |parent| model.children(&hierarchy, parent);
        let classes = match parent {
            Some(parent) => self.id(&parent)?.map(below).unwrap_or_default(),
            None => model.roots(&hierarchy),
        };
        let weight = |class| Reverse(if largest_first { model.weight(&hierarchy, class) } else { 0 });
        let keys: Vec<_> = classes.iter().map(|&class| (weight(class), text::fold(&labels.of(class)))).collect();
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&at| &keys[at]);
        let (mut packets, mut nodes) = (Packets::default(), Vec::new());
        for class in order.into_iter().skip(offset as usize).take(limit as usize).map(|at| classes[at]) {
            nodes.push(object([
                ("class", packets.define(view.dictionary(), class)?.into()),
                ("label", (*labels.of(class)).into()),
                ("instances", model.instances(&[class], Links::Rdfs).count().into()),
                ("children", below(class).len().into()),
            ]));
        }
        packets.send();
        Ok(object([("total", classes.len().into()), ("nodes", array(nodes))]))
    }

    /// Terms are numbers of the packet that it sends.
    #[wasm_bindgen(js_name = propertiesOf)]
    pub fn properties_of(&self, class: &str, languages: Vec<String>) -> Result<JsValue> {
        let (model, mut packets, mut list) = (self.model(), Packets::default(), Vec::new());
        let labels = model.labels(&languages);
        for applying in model.properties_of(self.id(class)?.as_slice(), usize::MAX) {
            let mut number = |id| packets.define(self.view().dictionary(), id).map(JsValue::from);
            list.push(object([
                ("property", number(applying.property)?),
                ("label", (*labels.of(applying.property)).into()),
                ("declared", applying.declared.into()),
                ("count", applying.count.into()),
                ("ranges", array(applying.ranges.into_iter().map(number).collect::<Result<Vec<_>>>()?)),
            ]));
        }
        packets.send();
        Ok(array(list))
    }

    pub fn labels(&self, terms: Vec<String>, languages: Vec<String>, prefixed: bool) -> Result<Vec<String>> {
        let model = self.model();
        let labels = model.labels(&languages);
        let label = |encoded: &String| {
            let term = self.term(encoded)?;
            let label = self.id(encoded)?.map_or_else(|| Labels::fallback(term.as_ref()), |id| labels.of(id));
            Ok(match (term.as_ref(), self.view().prefixes().compact(&term.as_ref().value())) {
                (TermRef::Iri { .. }, Some((prefix, _))) if prefixed => format!("{prefix}:{label}"),
                _ => label.into_owned(),
            })
        };
        terms.iter().map(label).collect()
    }

    /// Looks among the labels when no properties are given.
    pub fn find(
        &self,
        text: &str,
        method: &str,
        language: Option<String>,
        class: Option<String>,
        properties: Option<Vec<String>>,
    ) -> Result<TermList> {
        let model = self.model();
        let mut predicates =
            if properties.is_some() { Vec::new() } else { model.labelling(Links::Rdfs).predicates().to_vec() };
        for property in properties.iter().flatten() {
            predicates
                .extend(self.id(property)?.iter().flat_map(|&property| model.family(property, Links::Rdfs).to_vec()));
        }
        let found = model
            .find(&TextTest::new(TextMethod::named(method)?, text).in_language(language.as_deref()), &predicates)?;
        let class = class.map(|class| self.id(&class)).transpose()?;
        let is_member = move |&resource: &TermId| {
            class.is_none_or(|class| class.is_some_and(|class| model.is_member(resource, class)))
        };
        Ok(self.list(found.into_iter().filter(is_member)))
    }
}
