//! Which properties play which part in a collection: the built-in ones, and those that a [`Profile`] adds.

use std::rc::Rc;

use super::local_names::name_parts;
use super::{Direction, Links, Model};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::sorted_distinct;
use crate::store::Pattern;
use crate::term::vocabulary as v;
use crate::term::{Prefixes, TermId, TermRef};
use crate::text::name_key;

/// The namespace of Wikidata's items and properties.
pub(super) const WD: &str = "http://www.wikidata.org/entity/";
/// The namespace of the predicates that state Wikidata's properties.
pub(super) const WDT: &str = "http://www.wikidata.org/prop/direct/";
const WIKIBASE: &str = "http://wikiba.se/ontology#";
const SKOS_XL: &str = "http://www.w3.org/2008/05/skos-xl#";
const DC: &str = "http://purl.org/dc/elements/1.1/";
const DCTERMS: &str = "http://purl.org/dc/terms/";
const FOAF: &str = "http://xmlns.com/foaf/0.1/";
const SCHEMA: &str = "https://schema.org/";
const SCHEMA_HTTP: &str = "http://schema.org/";
const OBO: &str = "http://purl.obolibrary.org/obo/";
const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// Properties by namespace and local name.
type BuiltIn = &'static [(&'static str, &'static str)];

const TYPES: BuiltIn = &[(v::RDF, "type"), (WDT, "P31")];
const SUPERCLASSES: BuiltIn = &[(v::RDFS, "subClassOf"), (WDT, "P279")];
const PREFERRED_LABELS: BuiltIn = &[(v::SKOS, "prefLabel"), (SKOS_XL, "prefLabel")];
const PLAIN_LABELS: BuiltIn = &[(v::RDFS, "label")];
const TITLES: BuiltIn = &[(DCTERMS, "title"), (DC, "title"), (FOAF, "name"), (SCHEMA, "name"), (SCHEMA_HTTP, "name")];
/// The synonyms that may be shown for a resource without a label.
const ALTERNATIVE_LABELS: BuiltIn = &[
    (v::SKOS, "altLabel"),
    (SKOS_XL, "altLabel"),
    (DCTERMS, "alternative"),
    (SCHEMA, "alternateName"),
    (SCHEMA_HTTP, "alternateName"),
];
const OTHER_SYNONYMS: BuiltIn = &[
    (v::SKOS, "hiddenLabel"),
    (SKOS_XL, "hiddenLabel"),
    (v::SKOS, "notation"),
    (OBO_IN_OWL, "hasSynonym"),
    (OBO_IN_OWL, "hasExactSynonym"),
    (OBO_IN_OWL, "hasRelatedSynonym"),
    (OBO_IN_OWL, "hasBroadSynonym"),
    (OBO_IN_OWL, "hasNarrowSynonym"),
    (OBO_IN_OWL, "id"),
    (OBO_IN_OWL, "hasAlternativeId"),
];
const DESCRIPTIONS: BuiltIn = &[
    (v::RDFS, "comment"),
    (v::SKOS, "definition"),
    (v::SKOS, "scopeNote"),
    (DCTERMS, "description"),
    (DCTERMS, "abstract"),
    (DC, "description"),
    (SCHEMA, "description"),
    (SCHEMA_HTTP, "description"),
    (OBO, "IAO_0000115"),
];
const WEIGHTS: BuiltIn = &[(WIKIBASE, "sitelinks")];
const NODE_TEXTS: BuiltIn = &[(SKOS_XL, "literalForm"), (v::RDF, "value")];
const DIRECT_CLAIM: BuiltIn = &[(WIKIBASE, "directClaim")];

/// The properties that play a part in a collection, beside the built-in ones. Each is an IRI or a
/// prefixed name, and its sub-properties count too.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(target_arch = "wasm32", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Profile {
    /// They lead from a resource to its class, as `rdf:type` does.
    pub types: Vec<String>,
    /// They lead from a class to a more general one, as `rdfs:subClassOf` does.
    pub broader: Vec<String>,
    /// They give the name to show. They are preferred to the built-in ones.
    pub labels: Vec<String>,
    /// They give further names to find a resource by.
    pub synonyms: Vec<String>,
    /// They give a sentence or two about a resource.
    pub descriptions: Vec<String>,
    /// They give a number that puts the better known of two namesakes first.
    pub weight: Vec<String>,
}

impl Profile {
    /// The lists in the order in which pages store them.
    #[cfg(feature = "full")]
    pub(crate) fn to_lists(&self) -> Vec<Vec<String>> {
        let Self { types, broader, labels, synonyms, descriptions, weight } = self;
        [types, broader, labels, synonyms, descriptions, weight].map(Vec::clone).into()
    }

    pub(crate) fn from_lists(lists: &[Vec<String>]) -> Self {
        // In angle brackets, an IRI is never taken for a prefixed name.
        let list = |index: usize| lists.get(index).into_iter().flatten().map(|iri| format!("<{iri}>")).collect_vec();
        let [types, broader, labels, synonyms, descriptions, weight] = std::array::from_fn(list);
        Self { types, broader, labels, synonyms, descriptions, weight }
    }

    /// The same profile with IRIs in place of prefixed names.
    pub(crate) fn expanded(mut self, prefixes: &Prefixes) -> Result<Self> {
        let Self { types, broader, labels, synonyms, descriptions, weight } = &mut self;
        for name in [types, broader, labels, synonyms, descriptions, weight].into_iter().flatten() {
            *name = prefixes.expand(name)?.into_owned();
        }
        Ok(self)
    }
}

/// Predicates in ascending order.
type Predicates = Rc<[TermId]>;

/// A profile as it applies to one store: for each part, the predicates that triples use.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Vocabulary {
    pub types: Predicates,
    pub superclasses: Predicates,
    pub equivalences: Predicates,
    /// SKOS's links. They make kinds, but pass on no OWL restrictions.
    pub broader: Predicates,
    pub narrower: Predicates,
    pub labels: Predicates,
    pub synonyms: Predicates,
    /// Labels and synonyms together.
    pub names: Predicates,
    pub descriptions: Predicates,
    pub weights: Predicates,
    /// They give the text of a helper node, such as an SKOS-XL label.
    pub node_texts: Predicates,
    /// They lead from a Wikibase property to the predicate that states it.
    pub direct_claims: Predicates,
    /// Whether any of Wikidata's predicates is used.
    pub(super) has_wikidata: bool,
    /// The profile's labels, the preferred ones, `rdfs:label`, and titles.
    pub(super) ranked_labels: [Predicates; 4],
    /// The labels that are only called name, title or label. They count where a resource has no other.
    pub guessed_labels: Predicates,
    pub(super) alternative_labels: Predicates,
    /// The properties of the hierarchies that count by themselves, and not as sub-properties.
    pub(super) roots: Vec<TermId>,
    /// Each predicate whose triples also state a property backwards, with that property.
    pub(super) inverses: Vec<(TermId, TermId)>,
}

impl Vocabulary {
    pub(super) fn new(model: &Model, profile: &Profile) -> Self {
        let view = model.view();
        let listed = |built_in: BuiltIn, added: &[String]| -> Vec<TermId> {
            let built_in = built_in.iter().map(|&(namespace, local)| TermRef::Iri { namespace, local });
            built_in.chain(added.iter().map(|iri| TermRef::iri(iri))).filter_map(|iri| view.find(iri)).collect_vec()
        };
        let used = |built_in: BuiltIn, added: &[String]| {
            let families =
                listed(built_in, added).into_iter().map(|property| model.family(property, Links::WithEquivalents));
            merged(&families.collect_vec())
        };
        let standard = [
            v::OWL_EQUIVALENT_CLASS,
            v::SKOS_BROADER,
            v::SKOS_NARROWER,
            v::RDFS_SUB_PROPERTY_OF,
            v::OWL_EQUIVALENT_PROPERTY,
        ];
        let alternative_labels = used(ALTERNATIVE_LABELS, &[]);
        let synonyms = merged(&[used(OTHER_SYNONYMS, &profile.synonyms), Rc::clone(&alternative_labels)]);
        let descriptions = used(DESCRIPTIONS, &profile.descriptions);
        // SKOS and Dublin Core declare their synonyms to be sub-properties of their labels.
        let [preferred, plain, titles] =
            [PREFERRED_LABELS, PLAIN_LABELS, TITLES].map(|labels| without(&used(labels, &[]), &synonyms));
        let ranked_labels = [used(&[], &profile.labels), preferred, plain, titles];
        let known_labels = merged(&ranked_labels);

        let predicates = view.predicates();
        let called_name: Vec<TermId> =
            predicates.iter().copied().filter(|&id| is_called_name(view.dictionary().entry(id).1)).collect_vec();
        let taken = merged(&[Rc::clone(&known_labels), Rc::clone(&synonyms), Rc::clone(&descriptions)]);
        let guessed_labels = without(&called_name, &taken);
        let labels = merged(&[known_labels, Rc::clone(&guessed_labels)]);
        Self {
            types: used(TYPES, &profile.types),
            superclasses: used(SUPERCLASSES, &profile.broader),
            equivalences: used(&[(v::OWL, "equivalentClass")], &[]),
            broader: used(&[(v::SKOS, "broader")], &[]),
            narrower: used(&[(v::SKOS, "narrower")], &[]),
            names: merged(&[Rc::clone(&labels), Rc::clone(&synonyms)]),
            synonyms: without(&synonyms, &labels),
            labels,
            descriptions,
            weights: used(WEIGHTS, &profile.weight),
            node_texts: used(NODE_TEXTS, &[]),
            direct_claims: used(DIRECT_CLAIM, &[]),
            has_wikidata: predicates.iter().any(|&id| view.term(id).parts().1 == WDT),
            ranked_labels,
            guessed_labels,
            alternative_labels,
            roots: [listed(TYPES, &profile.types), listed(SUPERCLASSES, &profile.broader), standard.into()].concat(),
            inverses: inverses(model, &predicates),
        }
    }
}

fn merged(lists: &[Predicates]) -> Predicates {
    sorted_distinct(lists.concat()).into()
}

fn without(predicates: &[TermId], others: &[TermId]) -> Predicates {
    predicates.iter().copied().filter(|predicate| others.binary_search(predicate).is_err()).collect_vec().into()
}

fn is_called_name(local: &str) -> bool {
    let shortest = name_parts(local).pop();
    matches!(name_key(shortest.as_deref().unwrap_or(local)).as_str(), "name" | "title" | "label")
}

/// Each predicate with the inverse of the nearest property above it that has one.
fn inverses(model: &Model, predicates: &[TermId]) -> Vec<(TermId, TermId)> {
    let view = model.view();
    let declarations =
        [Pattern::new(None, v::OWL_INVERSE_OF, None), Pattern::new(None, v::RDF_TYPE, v::OWL_SYMMETRIC_PROPERTY)];
    if declarations.into_iter().all(|pattern| view.count(pattern) == 0) {
        return Vec::new();
    }
    let hierarchy = model.property_hierarchy(Links::WithEquivalents);
    let is_named = |&property: &TermId| matches!(view.term(property), TermRef::Iri { .. });
    let nearest = |&predicate: &TermId| {
        let mut above = hierarchy.walk(view, &[predicate], Direction::Up);
        Some((predicate, above.find_map(|property| model.inverses_of(property).find(is_named))?))
    };
    predicates.iter().filter_map(nearest).collect_vec()
}
