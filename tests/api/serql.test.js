import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, local, storeOf } from "../support/terms.js";

const store = await storeOf(`:B rdfs:subClassOf :A . :C rdfs:subClassOf :B, :A . :q rdfs:subPropertyOf :knows .
  :ann a :C, :A ; :name "Émile"@fr ; :age 30 ; :knows :bob, :cy . :bob a :B ; :name "Bob" ; :age 9.5 ; :q :cy . :cy :name "Cy \\"C\\"" ; :pet [] .
  :claim a rdf:Statement ; rdf:subject :cy ; rdf:predicate :knows ; rdf:object :ann ; :by :bob .`);

function answers(query, options) {
  const result = store.query(query, { language: "serql", ...options });
  const text = (term) => (!term ? "-" : term.termType === "BlankNode" ? "_" : local(term));
  const rows = Array.from(result, (row) =>
    (result.type === "quads" ? [row.subject, row.predicate, row.object] : result.variables.map((name) => row[name]))
      .map(text)
      .join(" "),
  );
  return (query.includes("ORDER") ? rows : rows.sort()).join(", ");
}

const CASES = {
  "SELECT X FROM {X} rdf:type {ex:A}": "ann, bob",
  "select * from {X} <!http://example.org/q> {Y}; <ex:age> {A}; <http://example.org/name> {N}": "bob cy 9.5 Bob",
  "SELECT X FROM {X} e:q {} USING NAMESPACE e = <!http://example.org/>": "bob",
  "SELECT X, N FROM {X} ex:knows {} ex:knows {}; ex:name {N}": "ann Bob",
  "SELECT Y, Z FROM {ex:ann} ex:knows {Y, Z}": "bob cy, cy bob",
  "SELECT S, W FROM { {S} ex:knows {ex:ann} } ex:by {W}": "cy bob",
  "SELECT X, A FROM {X} ex:name {}; [ex:age {A}]": "ann 30, bob 9.5, cy -",
  "SELECT X, A FROM {X} ex:name {}, [{X} ex:age {A} WHERE A > 10]": "ann 30, bob -, cy -",
  "SELECT X FROM {X} ex:name {}; [ex:age {A}] WHERE A = NULL": "cy",
  "SELECT X FROM {X} ex:name {}; [ex:age {A}] WHERE bound(A) AND NOT (A >= 30 OR FALSE)": "bob",
  'SELECT X FROM {X} ex:name {N} WHERE N LIKE "emi*" OR N LIKE "BOB" IGNORE CASE': "ann, bob",
  'SELECT X FROM {X} ex:name {"Cy \\"C\\""}': "cy",
  'SELECT label(N), lang(N), localName(X) AS L FROM {X} ex:name {N} WHERE lang(N) = "fr"': "Émile fr ann",
  "SELECT X FROM {X} ex:age {A} WHERE datatype(A) = xsd:decimal AND namespace(X) = <http://example.org/>": "bob",
  "SELECT P FROM {ex:cy} P {O} WHERE isBNode(O) AND isResource(O) AND NOT isURI(O) AND NOT isLiteral(O)": "pet",
  "SELECT X FROM {X} ex:age {A} ORDER BY A DESC LIMIT 1 OFFSET 1": "bob",
  "SELECT DISTINCT X FROM {X} ex:knows {}": "ann, bob",
  "SELECT Y FROM {ex:C} serql:directSubClassOf {Y}": "B",
  "SELECT Y FROM {ex:ann} sesame:directType {Y}": "C",
  "SELECT Y FROM {ex:q} serql:directSubPropertyOf {Y}": "knows",
  "SELECT X FROM {X} ex:age {} UNION SELECT X FROM {X} ex:name {}": "ann, bob, cy",
  "SELECT X FROM {X} ex:q {} UNION ALL SELECT X FROM {X} ex:q {}": "bob, bob",
  "SELECT X FROM {X} ex:age {} INTERSECT SELECT X FROM {} ex:knows {X}": "bob",
  "(SELECT X FROM {X} ex:name {}) MINUS (SELECT X FROM {X} ex:age {})": "cy",
  "CONSTRUCT {X} ex:years {A}; ex:has {} FROM {X} ex:pet {}; [ex:age {A}]": "cy has _",
  "CONSTRUCT * FROM {X} ex:q {Y}": "bob q cy",
};

for (const [query, expected] of Object.entries(CASES))
  test(query, () => assert.deepEqual([answers(query), answers(query, { optimize: false })], [expected, expected]));

test("RDFS is the default, and can be turned off", () => {
  assert.equal(answers("SELECT X FROM {X} rdf:type {ex:A}", { entailment: "none" }), "ann");
});

test("an error has its line and column, and names what is not supported", () => {
  assert.throws(() => answers("SELECT X\nFROM {X} ex:p Y"), failure("syntax", /Expected/, { line: 2, column: 15 }));
  assert.throws(() => answers("SELECT X FROM {X} fof:name {}"), failure("unknown-name", /foaf/, { column: 19 }));
  const unsupported = {
    CONTEXT: "SELECT X FROM CONTEXT C {X} P {}",
    EXISTS: "SELECT X FROM {X} P {} WHERE EXISTS (SELECT Y FROM {Y} P {})",
    REDUCED: "SELECT REDUCED X FROM {X} P {}",
    regex: 'SELECT X FROM {X} P {} WHERE regex(X, "a")',
    IN: "SELECT X FROM {X} P {} WHERE X IN (1)",
  };
  for (const [name, query] of Object.entries(unsupported))
    assert.throws(() => answers(query), failure("syntax", new RegExp(`${name}.*support|support.*${name}`, "i")));
});
