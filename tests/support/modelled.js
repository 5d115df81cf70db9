/** A little of each way in which published collections are modelled. */
export const MODELLED = `
PREFIX dct: <http://purl.org/dc/terms/> PREFIX xl: <http://www.w3.org/2008/05/skos-xl#>
PREFIX wd: <http://www.wikidata.org/entity/> PREFIX wdt: <http://www.wikidata.org/prop/direct/>
PREFIX oio: <http://www.geneontology.org/formats/oboInOwl#>
:c1 a skos:Concept ; skos:prefLabel "Ferries"@en . :c2 a skos:Concept ; skos:prefLabel "Cable ferries"@en ; skos:broader :c1 .
:c3 a skos:Concept ; xl:prefLabel [ xl:literalForm "Dredging"@en ] ; skos:altLabel "Clearing for ferries"@en .
[] a :Report ; dct:title "Harbour depths" ; :publisher [ foaf:name "Port Office" ] ; :topic :c3 .
:r2 a :Report ; :name "Tide tables" ; :topic :c2 .
:X1 rdfs:label "vessel" ; oio:hasExactSynonym "boat" . :X2 rdfs:label "tug" ; rdfs:subClassOf :X1 .
:Wheel a owl:Class ; rdfs:subClassOf :Component, [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Bicycle ] .
:Spoke a owl:Class ; rdfs:subClassOf :Component, [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Wheel ] .
:Bell a owl:Class ; rdfs:subClassOf :Component, [ owl:onProperty :partOf ; owl:allValuesFrom :Bicycle ] . :spoke7 a :Spoke .
:GreenTea owl:equivalentClass [ a owl:Class ; owl:intersectionOf (:Tea [ owl:onProperty :colour ; owl:hasValue :green ]) ] .
:tin1 a :GreenTea . :tin2 a :Tea . :tin3 a :Tea ; :colour :green . :leaf :colour :green .
:makes owl:inverseOf :madeBy . :jug a :E22_Made_Object ; :madeBy :North_Kiln ; :hasGlaze :CeladonGlaze . :North_Kiln a :Workshop .
wd:P31 rdfs:label "instance of"@en ; <http://wikiba.se/ontology#directClaim> wdt:P31 . wd:P177 rdfs:label "crosses"@en .
wd:Q1 rdfs:label "bridge"@en . wd:Q2 rdfs:label "footbridge"@en ; wdt:P279 wd:Q1 .
wd:Q3 rdfs:label "جسر"@ar, "Mill Crossing"@mul ; wdt:P31 wd:Q2 ; wdt:P177 :brook .
`;

/** The labels of the hits of each search. */
export const MODELLED_SEARCHES = {
  "kinds of ferry": "Cable ferries",
  "Concept [label ~ ferries]": "Cable ferries, Dredging, Ferries",
  "Concept [label: dredging]": "Dredging",
  "Report [publisher: Port Office, topic: dredging]": "Harbour depths",
  "Report [not publisher: Port Office]": "Tide tables",
  "Report [topic: ferry]": "Tide tables",
  "kinds of boat": "tug",
  "kinds of Component [part of: Bicycle]": "Wheel",
  "kinds of Component [part of+: Bicycle]": "Spoke, Wheel",
  "[part of: [part of: Bicycle]]": "Spoke, spoke7",
  "[^part of: Wheel]": "",
  "owl:Class": "Bell, Spoke, Wheel",
  teas: "tin1, tin2, tin3",
  "kinds of tea": "GreenTea",
  "green tea": "tin1, tin3",
  "owl:Thing [colour: green]": "GreenTea, leaf, tin1, tin3",
  "Workshop [makes: jug]": "North_Kiln",
  "Workshop [label ~ kiln]": "North_Kiln",
  "made object [glaze ~ celadon, made by: north*]": "jug",
  bridges: "Mill Crossing",
  "[instance of: bridge, crosses: brook]": "Mill Crossing",
  "[~ table]": "Tide tables",
};
