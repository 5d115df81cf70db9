//! A stand-in for schema.org's JSON-LD context, which most JSON-LD on the web names.
//!
//! Nearly all of that context says what `@vocab` says alone. The rest follows from the vocabulary: the string value of
//! a property whose range does not include Text is an IRI if the range includes URL, and a date if it includes Date.
//! `tests/api/jsonld.test.js` checks the two lists against the vocabulary.

use std::fmt::Write;

const IRI_PROPERTIES: &str = "\
    acquireLicensePage actionableFeedbackPolicy afterMedia archivedAt associatedDisease beforeMedia \
    benefitsSummaryUrl codeRepository colleague colorSwatch constraintProperty contentUrl correctionsPolicy \
    discussionUrl diseasePreventionInfo diseaseSpreadStatistics diversityPolicy diversityStaffingReport \
    documentation downloadUrl duringMedia embedUrl ethicsPolicy gameLocation gettingTestedInfo hasGS1DigitalLink \
    hasMap hasMolecularFunction healthPlanMarketingUrl image inCodeSet inDefinedTermSet installUrl isBasedOn \
    isBasedOnUrl isInvolvedInBiologicalProcess isLocatedInSubcellularLocation isPartOf labelDetails layoutImage \
    license logo mainEntityOfPage map maps masthead merchantReturnLink missionCoveragePrioritiesPolicy \
    newsUpdatesAndGuidelines noBylinesPolicy originalMediaLink paymentUrl prescribingInfo \
    publicTransportClosuresInfo publishingPrinciples quarantineGuidelines relatedLink replyToUrl sameAs \
    schoolClosuresInfo screenshot sdLicense season serviceUrl significantLink significantLinks speakable target \
    targetUrl thumbnailUrl tourBookingPage trackingUrl travelBans unnamedSourcesPolicy url usageInfo \
    verificationFactCheckingPolicy webFeed";

const DATE_PROPERTIES: &str = "\
    applicationStartDate auditDate availabilityEnds availabilityStarts birthDate commentTime dateCreated dateDeleted \
    dateIssued dateModified datePosted datePublished dateRead dateVehicleFirstRegistered deathDate dissolutionDate \
    endDate exceptDate expectedArrivalFrom expectedArrivalUntil expires foundingDate guidelineDate lastReviewed \
    legislationDate legislationDateOfApplicability legislationDateVersion merchantReturnDays modelDate \
    observationDate orderDate paymentDueDate previousStartDate priceValidUntil productionDate purchaseDate \
    releaseDate scheduledPaymentDate scheduledTime sdDatePublished startDate uploadDate validFrom validThrough \
    validUntil vehicleModelDate";

const KEYWORDS_AND_PREFIXES: &str = r#""@vocab": "http://schema.org/", "id": "@id", "type": "@type",
    "schema": "http://schema.org/", "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#", "xsd": "http://www.w3.org/2001/XMLSchema#",
    "owl": "http://www.w3.org/2002/07/owl#", "skos": "http://www.w3.org/2004/02/skos/core#",
    "dc": "http://purl.org/dc/elements/1.1/", "dct": "http://purl.org/dc/terms/", "dcterms": "http://purl.org/dc/terms/",
    "dctype": "http://purl.org/dc/dcmitype/", "dcat": "http://www.w3.org/ns/dcat#", "foaf": "http://xmlns.com/foaf/0.1/",
    "prov": "http://www.w3.org/ns/prov#", "void": "http://rdfs.org/ns/void#", "HTML": "rdf:HTML""#;

const PATHS: [&str; 4] =
    ["", "/docs/jsonldcontext.json", "/docs/jsonldcontext.jsonld", "/version/latest/schemaorgcontext.jsonld"];

/// The context as JSON, if the URL is one that schema.org serves it from.
pub fn context_at(url: &str) -> Option<String> {
    let address = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?;
    let path = address.trim_start_matches("www.").strip_prefix("schema.org")?;
    if !PATHS.contains(&path.trim_end_matches(['/', '#'])) {
        return None;
    }
    let mut json = format!(r#"{{"@context": {{{KEYWORDS_AND_PREFIXES}"#);
    for (properties, coercion) in [(IRI_PROPERTIES, "@id"), (DATE_PROPERTIES, "Date")] {
        // Writing to a string cannot fail.
        properties.split(' ').for_each(|name| _ = write!(json, r#", "{name}": {{"@type": "{coercion}"}}"#));
    }
    Some(json + "}}")
}
