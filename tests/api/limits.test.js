import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { inChunks, loaded, rdfXml, saying } from "../support/documents.js";
import { failure, storeOf } from "../support/terms.js";

const store = await storeOf(":a a :C ; :p :a .");
const before = store.snapshot();

async function assertRefused(document, options) {
  await assert.rejects(store.load(Buffer.from(document), options), failure("limit"));
  assert.deepEqual(store.snapshot(), before);
}

const nested = (levels) => [
  rdfXml(`<ex:C>${'<ex:p rdf:parseType="Resource">'.repeat(levels)}${"</ex:p>".repeat(levels)}</ex:C>`),
  rdfXml(`<ex:C><ex:p rdf:parseType="Literal">${"<b>".repeat(levels)}${"</b>".repeat(levels)}</ex:p></ex:C>`),
  `<a:a> <a:p> ${"[ <a:p> ".repeat(levels)}1${"]".repeat(levels)} .`,
  `<a:a> <a:p> ${"(".repeat(levels)}${")".repeat(levels)} .`,
  `{"a:p": ${'{"@list": ['.repeat(100)}${"[".repeat(levels - 200)}1${"]".repeat(levels - 200)}${"]}".repeat(100)}}`,
];

test("a document may nest a thousand levels and no more", async () => {
  for (const document of nested(990)) assert.ok((await loaded(document)).store.size > 0);
  for (const document of [...nested(1010), ...nested(200_000)]) await assertRefused(document);
});

test("JSON-LD may nest 250 objects and no more", async () => {
  const chain = (levels) => `${'{"a:p": ['.repeat(levels)}1${"]}".repeat(levels)}`;
  assert.equal((await loaded(chain(250))).store.size, 250);
  await assertRefused(chain(251));
});

test("JSON-LD terms may define one another two hundred deep, in a context of any size", async () => {
  const context = (length, define) => ({
    ...Object.fromEntries(Array.from({ length }, (_, at) => [`t${at}`, define(`t${at + 1}`)])),
    [`t${length}`]: "http://example.org/",
  });
  const document = (given) => JSON.stringify({ "@context": given, "@id": "urn:a", t0: 1 });
  const ways = [(next) => next, (next) => `${next}:a/`, (next) => ({ "@id": "urn:p", "@type": next })];
  for (const define of ways) {
    assert.equal((await loaded(document(context(190, define)))).store.size, 1);
    await assertRefused(document(context(210, define)));
    await assertRefused(document([{}, context(50_000, define)]).replace("@context", "\\u0040context"));
  }
  await assertRefused(document({ t0: { "@id": "urn:p", "@context": context(50_000, ways[0]) } }));
  const contexts = { "urn:c": { "@context": context(50_000, ways[0]) } };
  await assert.rejects(store.load(Buffer.from(document("urn:c")), { contexts }), /chain of more than 200/);
  await assert.rejects(store.load(Buffer.from(document({ t0: "t1", t1: "t0" }))), failure("syntax", /cycl/i));
  assert.equal((await loaded(document(context(5000, () => "t5000:p")))).store.size, 1);
});

test("a base cannot grow without bound", async () => {
  const document = (times) => `@base <http://example.org/> . ${"@base <a/> . ".repeat(times)} <s> <p> <o> .`;
  assert.equal((await loaded(document(100))).store.size, 1);
  await assertRefused(document(50_000));
});

const deep = (levels) => [
  () => store.query(`ASK ${"{".repeat(levels)}${"}".repeat(levels)}`).value,
  () => store.query(`ASK { FILTER ${"(".repeat(levels)}true${")".repeat(levels)} }`).value,
  () => store.query(`ASK { FILTER ${"STR(".repeat(levels)}1${")".repeat(levels)} }`).value,
  () => store.query(`ASK { ?s ${"(".repeat(levels)}:p${")+".repeat(levels)} ?o }`).value,
  () => store.query(`ASK { ${"?s :p ?s OPTIONAL {".repeat(levels)}${"}".repeat(levels)} }`).value,
  () => store.query(`ASK { ${"?s :p ?s FILTER EXISTS {".repeat(levels)}${"}".repeat(levels)} }`).value,
  () => store.query(`ASK { ${"SELECT * {".repeat(levels)}${"}".repeat(levels)} }`).value,
  () => store.query(`ASK { ?s :p ${"[ :p ".repeat(levels)}?o${"]".repeat(levels)} }`).value,
  () =>
    store
      .query(`SELECT X FROM {X} ex:p {X} WHERE ${"(".repeat(levels)}TRUE${")".repeat(levels)}`, { language: "serql" })
      .count() === 1,
  () => store.search(`C ${"[p: ".repeat(levels)}a${"]".repeat(levels)}`).total === 1,
];

test("a query may nest two hundred levels and no more", () => {
  for (const ask of deep(190)) assert.equal(ask(), true, String(ask));
  for (const ask of [...deep(210), ...deep(50_000)]) assert.throws(ask, failure("limit"), String(ask));
});

test("calls with an optional argument nest as deep as any other", () => {
  const letters = Array.from({ length: 150 }, (_, at) => String.fromCodePoint(0x430 + at));
  const replaced = letters.reduce((inner, letter) => `replace(${inner}, "${letter}", "x")`, `"${letters.join("")}"`);
  const ask = (condition) => store.query(`ASK { FILTER(${condition}) }`).value;
  assert.equal(ask(`${replaced} = "${"x".repeat(150)}"`), true);
  assert.equal(ask(`${"SUBSTR(".repeat(150)}"${letters.join("")}!"${", 2)".repeat(150)} = "!"`), true);
  const flipped = (times) => ask(`${"REGEX(STR(".repeat(times)}true${'), "^F", "i")'.repeat(times)}`);
  assert.deepEqual([89, 90].map(flipped), [false, true]);
  for (const slip of [replaced.replace('"x"', "x"), replaced.replace(', "x"', ""), replaced.slice(0, -1)])
    assert.throws(() => ask(slip), failure("syntax"));
});

test("negations and calls nest as deep as anything else", () => {
  const nest = (levels, before, after) => `ASK { FILTER(${before.repeat(levels)}true${after.repeat(levels)}) }`;
  for (const [before, after] of [
    ["!(", ")"],
    ["!NOT EXISTS { FILTER(", ") }"],
    ["EXISTS { FILTER(", ") }"],
    ["xsd:boolean(", ")"],
    ["IF(true, ", ", false)"],
    ["true IN (", ")"],
  ]) {
    assert.equal(store.query(nest(200, before, after)).value, true, before);
    assert.throws(() => store.query(nest(201, before, after)), failure("limit"), before);
    assert.throws(() => store.query(nest(60, before, "")), failure("syntax"), before);
  }
});

test("the longest chains run inside the deepest nesting", () => {
  const within = (inner) => `ASK { ${"?s :p ?s FILTER EXISTS {".repeat(199)} ${inner} ${"}".repeat(199)} }`;
  for (const chain of [
    (length) => `FILTER(${"1 + ".repeat(length)}1)`,
    (length) => `FILTER(${"!".repeat(length)}true)`,
    (length) => "OPTIONAL { ?s :q ?o } ?s :p ?o . ".repeat(length / 2),
  ]) {
    for (const optimize of [true, false]) assert.equal(store.query(within(chain(600)), { optimize }).value, true);
    assert.throws(() => store.query(within(chain(602))), failure("limit", /chains/));
  }
});

test("what reads as an IRI hides no nesting from the limit", () => {
  for (const condition of [
    `${`1<${"(".repeat(15)}1>1&&`.repeat(1900)}1${")".repeat(15 * 1900)}`,
    `IF(1<${"1+".repeat(300_000)}1,1>1,0)`,
    `1<'a>' && ${"(".repeat(100_000)}'a'${")".repeat(100_000)}`,
  ])
    assert.throws(() => store.query(`ASK { FILTER(${condition}) }`), failure("syntax"));
  assert.equal(store.query(`ASK { FILTER(isIRI(<urn:é:${"(".repeat(300)}'#>) && 1<2) }`).value, true);
});

test("a query may describe two thousand resources, and have ten thousand variables", () => {
  const list = (count, start) => Array.from({ length: count }, (_, at) => start + at).join(" ");
  assert.equal([...store.query(`DESCRIBE :a ${list(1900, ":a")}`)].length, 2);
  assert.throws(() => store.query(`DESCRIBE ${list(50_000, ":a")}`), failure("limit"));
  assert.equal(store.query(`SELECT ${list(10_000, "?v")} {}`).count(), 1);
  assert.throws(() => store.query(`SELECT ${list(10_001, "?v")} {}`), failure("limit", /variables/));
  const serql = (count) =>
    store.query(`SELECT ${list(count, "V").replaceAll(" ", ",")} FROM {V0} ex:p {V1}`, { language: "serql" }).count();
  assert.equal(serql(10_000), 1);
  assert.throws(() => serql(10_001), failure("limit", /variables/));
});

test("an update may have any number of operations, graphs and signed numbers", async () => {
  const own = await storeOf("");
  const each = (piece, glue) => Array.from({ length: 2500 }, (_, at) => piece.replaceAll("#", at)).join(glue);
  own.update(each("INSERT DATA { :a :p # }", ";"));
  own.update(`INSERT DATA { ${each("GRAPH :g# { :a :p 1 }", " ")} GRAPH :h { :a :p ${each("+#", ",")} } }`);
  assert.equal(own.size, 7500);
});

test("a very long query is answered or refused, and the store goes on", () => {
  const times = (count, piece, glue = " ") =>
    Array.from({ length: count }, (_, at) => piece.replaceAll("#", at)).join(glue);
  const long = (count) => [
    `ASK { ${times(count, "{ ?s :p ?o }", " UNION ")} }`,
    `ASK { ${times(count, "?s :p ?o# .")} }`,
    `ASK { ${times(count, "OPTIONAL { ?s :p ?o# }")} }`,
    `ASK { ${times(count, "BIND(1 AS ?o#)")} }`,
    `ASK { FILTER(${times(count, "1", "+")}) }`,
    `ASK { FILTER(${times(count, "true", "&&")}) }`,
    `ASK { FILTER(1 IN (${times(count, "#", ",")})) }`,
    `ASK { ?s ${times(count, ":p", "/")} ?o }`,
    `ASK { ?s ${times(count, ":p", "|")} ?o }`,
    `ASK { ${times(count, "VALUES ?v# { 1 }")} }`,
    `ASK { ${times(count, "?s :p? ?s .")} }`,
    `ASK { ?s :p* ${times(count, ":a", ",")} }`,
    `ASK { ${times(count, "[ :p? :a ] .")} }`,
    `ASK { SELECT ${times(count, "(1AS?v#)")} {} }`,
    `ASK { ${times(count, "FILTERSTR(#)")} }`,
    `ASK { FILTER(COALESCE(true${times(count, "-1", "")}, true)) }`,
    `ASK { FILTER(COALESCE("x"@true-data${times(count, "+1", "")}, true)) }`,
  ];
  for (const query of long(300)) assert.equal(store.query(query).value, true, query.slice(0, 40));
  for (const query of [...long(1900), ...long(20_000)]) {
    try {
      assert.equal(store.query(query).value, true);
    } catch (error) {
      failure("limit")(error);
    }
  }
  assert.deepEqual(store.snapshot(), before);
});

test("entities that multiply are refused, and a million uses of one are not", async () => {
  const levels = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join("");
  for (const first of ["laugh", ""])
    await assertRefused(`<!DOCTYPE rdf:RDF [<!ENTITY e0 "${first}">${levels}]>${saying("&e12;").rdfxml}`);
  const { store: many } = await loaded(`<!DOCTYPE rdf:RDF [<!ENTITY e "ab">]>${saying("&e;".repeat(1e6)).rdfxml}`);
  assert.equal([...many][0].object.value, "ab".repeat(1e6));
});

test("a term may have 64 MiB and no more, also in small chunks", async () => {
  for (const [format, document] of Object.entries(saying("x".repeat(20e6)))) {
    const { store: large } = await loaded(inChunks(Buffer.from(document), 1000));
    assert.equal([...large][0].object.value.length, 20e6, format);
    await large.close();
  }
  for (const document of Object.values(saying("x".repeat(2 ** 26 + 1)))) await assertRefused(document);
});

test("maxBytes counts the bytes after gunzip", async () => {
  await assertRefused(gzipSync(`${" ".repeat(1e7)}<a:a> <a:b> 1 .`), { maxBytes: 1e6 });
});
