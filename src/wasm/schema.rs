//! Bindings for hierarchies, labels and text.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{from_js, to_js};
use super::packet::Packets;
use super::term_list::TermList;
use crate::compact::CollectVec;
use crate::text::{TextMethod, TextTest};
use crate::{Direction, FindOptions, Result, Terms, TreeOptions};

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Hierarchy {
    Classes,
    Kinds,
    Properties,
}

impl From<Hierarchy> for crate::Hierarchy {
    fn from(hierarchy: Hierarchy) -> Self {
        match hierarchy {
            Hierarchy::Classes => Self::Classes,
            Hierarchy::Kinds => Self::Kinds,
            Hierarchy::Properties => Self::Properties,
        }
    }
}

// In these reports, a term is its number in the packet that is sent with them.

#[derive(Serialize)]
struct ClassTree {
    total: usize,
    nodes: Vec<ClassNode>,
}

#[derive(Serialize)]
struct ClassNode {
    class: u32,
    label: String,
    instances: usize,
    children: usize,
}

#[derive(Serialize)]
struct PropertyUse {
    property: u32,
    label: String,
    declared: bool,
    count: usize,
    ranges: Vec<u32>,
}

fn direction(up: bool) -> Direction {
    if up { Direction::Up } else { Direction::Down }
}

#[wasm_bindgen(js_name = matchesText)]
pub fn matches_text(text: &str, method: &str, value: &str) -> Result<bool> {
    Ok(TextTest::new(TextMethod::named(method)?, value).passes(text))
}

impl Engine {
    /// A whole walk, or with `goal` just that term if the walk gets there.
    fn walk_to(&self, walk: Terms, goal: Option<String>) -> Result<TermList> {
        Ok(match self.optional_term(goal)? {
            Some(goal) => walk.only(goal).into(),
            None => walk.into(),
        })
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn profile(&self) -> Result<JsValue> {
        to_js(self.database.profile())
    }

    #[cfg(feature = "full")]
    #[wasm_bindgen(js_name = setProfile)]
    pub fn set_profile(&mut self, profile: JsValue) -> Result<()> {
        self.database.set_profile(from_js(profile)?)
    }

    pub fn hierarchy(&self, hierarchy: Hierarchy, start: &str, up: bool, goal: Option<String>) -> Result<TermList> {
        self.walk_to(self.database.walk(hierarchy.into(), &self.term(start)?, direction(up))?, goal)
    }

    pub fn neighbours(&self, hierarchy: Hierarchy, start: &str, up: bool) -> Result<TermList> {
        Ok(self.database.neighbours(hierarchy.into(), &self.term(start)?, direction(up))?.into())
    }

    pub fn reachable(&self, start: &str, predicate: &str, forwards: bool, goal: Option<String>) -> Result<TermList> {
        self.walk_to(self.database.reachable(&self.term(start)?, &self.term(predicate)?, direction(forwards)), goal)
    }

    pub fn roots(&self, hierarchy: Hierarchy) -> Result<TermList> {
        Ok(self.database.roots(hierarchy.into())?.into())
    }

    #[wasm_bindgen(js_name = classPath)]
    pub fn class_path(&self, hierarchy: Hierarchy, class: &str) -> Result<TermList> {
        Ok(self.database.class_path(hierarchy.into(), &self.term(class)?)?.into())
    }

    pub fn instances(&self, class: &str) -> Result<TermList> {
        Ok(self.database.instances(&self.term(class)?)?.into())
    }

    #[wasm_bindgen(js_name = instanceCount)]
    pub fn instance_count(&self, class: &str, direct: bool) -> Result<usize> {
        self.database.instance_count(&self.term(class)?, direct)
    }

    #[wasm_bindgen(js_name = classesOf)]
    pub fn classes_of(&self, resource: &str, direct: bool) -> Result<TermList> {
        Ok(self.database.classes_of(&self.term(resource)?, direct)?.into())
    }

    #[wasm_bindgen(js_name = isClass)]
    pub fn is_class(&self, term: &str) -> Result<bool> {
        self.database.is_class(&self.term(term)?)
    }

    pub fn members(&self, collection: &str) -> Result<TermList> {
        Ok(self.database.members(&self.term(collection)?).into())
    }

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
        let tree = self.database.class_tree(&TreeOptions {
            hierarchy: hierarchy.into(),
            parent: self.optional_term(parent)?,
            offset: offset as usize,
            limit: Some(limit as usize),
            languages,
            largest_first,
        })?;
        let (mut packets, mut nodes) = (Packets::default(), Vec::new());
        for crate::ClassNode { class, label, instances, children } in tree.nodes {
            nodes.push(ClassNode { class: packets.define_term(class.as_ref())?, label, instances, children });
        }
        packets.send();
        to_js(&ClassTree { total: tree.total, nodes })
    }

    #[wasm_bindgen(js_name = propertiesOf)]
    pub fn properties_of(&self, class: &str, languages: Vec<String>) -> Result<JsValue> {
        let (mut packets, mut uses) = (Packets::default(), Vec::new());
        for used in self.database.properties_of(&self.term(class)?, &languages)? {
            uses.push(PropertyUse {
                property: packets.define_term(used.property.as_ref())?,
                label: used.label,
                declared: used.declared,
                count: used.count,
                ranges: used.ranges.iter().map(|range| packets.define_term(range.as_ref())).try_collect_vec()?,
            });
        }
        packets.send();
        to_js(&uses)
    }

    pub fn labels(&self, terms: Vec<String>, languages: Vec<String>, prefixed: bool) -> Result<Vec<String>> {
        let (database, terms) = (&self.database, self.terms(terms)?);
        Ok(if prefixed { database.prefixed_labels(terms, &languages) } else { database.labels(terms, &languages) })
    }

    pub fn find(
        &self,
        text: &str,
        method: &str,
        language: Option<String>,
        class: Option<String>,
        properties: Option<Vec<String>>,
    ) -> Result<TermList> {
        let test = TextTest::new(TextMethod::named(method)?, text).in_language(language.as_deref());
        let properties = properties.map(|properties| self.terms(properties)).transpose()?;
        Ok(self.database.find(&test, &FindOptions { class: self.optional_term(class)?, properties })?.into())
    }
}
