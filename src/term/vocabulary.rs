//! Well-known namespaces, and the terms that have the same id in every store.
//!
//! Pages store these ids, so a change to the list needs a new version of their format.

use super::TermId;

/// The namespace of `rdf:`.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The namespace of `rdfs:`.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The namespace of `owl:`.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The namespace of `xsd:`.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
/// The namespace of `skos:`.
pub const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
/// The namespace of the attribute that gives a base direction in XML.
pub(crate) const ITS: &str = "http://www.w3.org/2005/11/its";
/// The datatype of plain literals.
pub const XSD_STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
/// The datatype of literals with a language.
pub const RDF_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
/// The datatype of literals with a language and a base direction.
pub(crate) const RDF_DIR_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString";

macro_rules! fixed_ids {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name,)* }

        $(
            #[doc = concat!("The id of `", $local, "` in [`", stringify!($namespace), "`].")]
            pub const $name: TermId = TermId::from_stored(Position::$name as u32 + 1);
        )*

        /// The namespace and local name of each fixed id, in order.
        pub(crate) const TERMS: &[(&str, &str)] = &[$(($namespace, $local),)*];
    };
}

fixed_ids! {
    RDF_TYPE = RDF "type",
    RDF_PROPERTY = RDF "Property",
    RDF_FIRST = RDF "first",
    RDF_REST = RDF "rest",
    RDF_NIL = RDF "nil",
    RDF_LIST = RDF "List",
    RDF_STATEMENT = RDF "Statement",
    RDF_SUBJECT = RDF "subject",
    RDF_PREDICATE = RDF "predicate",
    RDF_OBJECT = RDF "object",
    RDF_REIFIES = RDF "reifies",
    RDF_BAG = RDF "Bag",
    RDF_SEQ = RDF "Seq",
    RDF_ALT = RDF "Alt",
    RDFS_RESOURCE = RDFS "Resource",
    RDFS_CLASS = RDFS "Class",
    RDFS_LITERAL = RDFS "Literal",
    RDFS_DATATYPE = RDFS "Datatype",
    RDFS_SUB_CLASS_OF = RDFS "subClassOf",
    RDFS_SUB_PROPERTY_OF = RDFS "subPropertyOf",
    RDFS_DOMAIN = RDFS "domain",
    RDFS_RANGE = RDFS "range",
    RDFS_LABEL = RDFS "label",
    RDFS_COMMENT = RDFS "comment",
    RDFS_MEMBER = RDFS "member",
    RDFS_CONTAINER_MEMBERSHIP_PROPERTY = RDFS "ContainerMembershipProperty",
    OWL_THING = OWL "Thing",
    OWL_CLASS = OWL "Class",
    OWL_EQUIVALENT_CLASS = OWL "equivalentClass",
    OWL_EQUIVALENT_PROPERTY = OWL "equivalentProperty",
    OWL_SAME_AS = OWL "sameAs",
    OWL_INVERSE_OF = OWL "inverseOf",
    OWL_SYMMETRIC_PROPERTY = OWL "SymmetricProperty",
    OWL_TRANSITIVE_PROPERTY = OWL "TransitiveProperty",
    OWL_OBJECT_PROPERTY = OWL "ObjectProperty",
    OWL_DATATYPE_PROPERTY = OWL "DatatypeProperty",
    OWL_ANNOTATION_PROPERTY = OWL "AnnotationProperty",
    OWL_FUNCTIONAL_PROPERTY = OWL "FunctionalProperty",
    OWL_INVERSE_FUNCTIONAL_PROPERTY = OWL "InverseFunctionalProperty",
    OWL_UNION_OF = OWL "unionOf",
    OWL_INTERSECTION_OF = OWL "intersectionOf",
    OWL_ONE_OF = OWL "oneOf",
    OWL_COMPLEMENT_OF = OWL "complementOf",
    OWL_RESTRICTION = OWL "Restriction",
    OWL_ON_PROPERTY = OWL "onProperty",
    OWL_SOME_VALUES_FROM = OWL "someValuesFrom",
    OWL_HAS_VALUE = OWL "hasValue",
    OWL_ANNOTATED_SOURCE = OWL "annotatedSource",
    SKOS_CONCEPT = SKOS "Concept",
    SKOS_BROADER = SKOS "broader",
    SKOS_NARROWER = SKOS "narrower",
    SKOS_PREF_LABEL = SKOS "prefLabel",
    SKOS_ALT_LABEL = SKOS "altLabel",
    SKOS_HIDDEN_LABEL = SKOS "hiddenLabel",
}
