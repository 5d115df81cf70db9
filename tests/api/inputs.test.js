import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { inChunks, loaded, RDF_ROOT, rdfXml, saying } from "../support/documents.js";
import { inRoot } from "../support/scratch.js";
import { failure, lines, storeOf } from "../support/terms.js";

const base = "http://example.org/doc";
const fixture = (name) => inRoot(`tests/fixtures/inputs/${name}`);
const values = (store) => Array.from(store, (quad) => quad.object.value);

for (const { file, why, triples, warns, error, line } of JSON.parse(readFileSync(fixture("cases.json")))) {
  test(`${file}: ${why}`, async () => {
    for (const input of [fixture(file), inChunks(readFileSync(fixture(file)), 1)]) {
      const store = await createStore();
      if (error) {
        await assert.rejects(store.load(input, { base }), failure(error, /./, line ? { line } : {}));
        assert.equal(store.size, 0);
      } else {
        const { warnings } = await store.load(input, { base });
        assert.deepEqual([lines(store), warnings.length > 0], [triples.toSorted(), warns]);
      }
    }
  });
}

const utf16 = (text) => Buffer.from(text, "utf16le");
const SPELLINGS = {
  "as it is": (text) => Buffer.from(text),
  "with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "as UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "as UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "as UTF-16 without a mark": utf16,
  "with CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "with CR": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  gzipped: (text) => gzipSync(text),
  "gzipped twice": (text) => gzipSync(gzipSync(text)),
};

for (const [how, spell] of Object.entries(SPELLINGS)) {
  test(`every format is read ${how}, with its lines`, async () => {
    for (const [format, text] of Object.entries(saying("Café 𝄞"))) {
      const { store, report } = await loaded(inChunks(spell(text), 3));
      assert.deepEqual([values(store), report.format, report.warnings], [["Café 𝄞"], format, []]);
      if (format !== "jsonld") assert.equal([...store.triples()][0].line, 3, format);
    }
  });
}

test("undeclared Windows-1252 is read with a warning, and refused in strict mode", async () => {
  for (const text of Object.values(saying("Caf\xe9 \x80"))) {
    const { store, report } = await loaded(Buffer.from(text, "latin1"));
    assert.deepEqual([values(store), report.warnings.map((warning) => warning.line)], [["Café €"], [3]]);
    await assert.rejects(loaded(Buffer.from(text, "latin1"), { strict: true }), failure("syntax", /UTF-8/));
  }
});

test("a declared encoding is used", async () => {
  const samples = {
    "KOI8-R": ["\xcd\xc9\xd2", "мир"],
    Shift_JIS: ["\x93\xfa\x96\x7b", "日本"],
    "ISO-8859-2": ["\xb3\xf3d\xbc", "łódź"],
    "windows-1252": ["\x93a\x94", "“a”"],
    GBK: ["\xd6\xd0", "中"],
  };
  for (const [encoding, [bytes, text]] of Object.entries(samples)) {
    const { store } = await loaded(
      inChunks(Buffer.from(`<?xml version='1.0' encoding='${encoding}'?>${saying(bytes).rdfxml}`, "latin1"), 1),
    );
    assert.deepEqual(values(store), [text]);
  }
});

test("blank lines before the XML declaration get a warning", async () => {
  const { store, report } = await loaded(`\n\n<?xml version="1.0"?>${saying("x").rdfxml}`);
  assert.deepEqual([store.size, report.warnings.length], [1, 1]);
});

test("an empty document gets a warning", async () => {
  assert.match((await loaded("")).report.warnings[0].message, /empty/);
});

test("any legal internal DTD is read", async () => {
  const dtd = `<!DOCTYPE rdf:RDF SYSTEM "never-fetched.dtd" [
    <!-- it's > ] --> <?pi ]> ?> <!ELEMENT ex:name (#PCDATA)> <!NOTATION n SYSTEM "a>b">
    <!ATTLIST ex:name xml:lang CDATA "nl">
    <!ENTITY % declarations '<!ENTITY word "w&#111;rd">'> %declarations;
    <!ENTITY word "ignored, since the first counts">
    <!ENTITY markup "<ex:name>&word;</ex:name>"> ]>`;
  const { store } = await loaded(
    rdfXml('<rdf:Description rdf:about="http://example.org/a">&markup;</rdf:Description>', dtd),
  );
  assert.deepEqual(lines(store), ['<http://example.org/a> <http://example.org/name> "word"@nl .']);
});

test("an external entity is never fetched", async () => {
  const document = `<!DOCTYPE rdf:RDF [<!ENTITY outside SYSTEM "${fixture("cases.json")}">]>${saying("&outside;").rdfxml}`;
  await assert.rejects(loaded(document), failure("syntax", /outside/));
});

test("each rdf:RDF inside another XML document is read", async () => {
  const { store } = await loaded(
    `<svg xmlns="http://www.w3.org/2000/svg"><g/><metadata>${saying("x").rdfxml}</metadata><metadata>${saying("y").rdfxml}</metadata></svg>`,
  );
  assert.deepEqual(values(store).sort(), ["x", "y"]);
});

test("relative IRIs without a base, and slips in IRIs, are repaired with a warning", async () => {
  for (const subject of ["#a", "http://example.org/a b", "http://example.org/100%", "http://example.org/a|b"]) {
    for (const [format, text] of Object.entries(saying("x", subject))) {
      const { store, report } = await loaded(text);
      assert.deepEqual([store.size, report.warnings.length], [1, 1], `${format} ${subject}`);
      await loaded(store.serialize({ format: "ntriples" }), { strict: true });
    }
  }
});

test("a slip in a language tag is repaired with a warning", async () => {
  for (const text of ['<a:a> <a:b> "x"@en_GB .', '{"@id": "a:a", "a:b": {"@value": "x", "@language": "en_GB"}}']) {
    const { store, report } = await loaded(text);
    assert.deepEqual([lines(store), report.warnings.length], [['<a:a> <a:b> "x"@en-gb .'], 1]);
  }
});

test("a hundred warnings are kept, with the total", async () => {
  const { report } = await loaded(Array.from({ length: 150 }, (_, at) => `<a:a ${at}> <a:b> 1 .`).join("\n"));
  assert.deepEqual([report.warnings.length, report.warningCount, report.warnings[99].line], [100, 150, 100]);
});

test("JSON-LD takes inline and supplied contexts, and says how to supply a remote one", async () => {
  const document =
    '{"@context": ["https://example.org/context", {"b": "http://example.org/b"}], "@id": "a:a", "name": "x", "b": 1}';
  await assert.rejects(loaded(document), (error) => /https:\/\/example.org\/context.*contexts/s.test(error.message));
  const { store } = await loaded(document, {
    contexts: { "https://example.org/context": { name: "http://example.org/name" } },
  });
  assert.deepEqual(values(store).sort(), ["1", "x"]);
});

test("a document's prefixes are remembered without overriding the caller's", async () => {
  const store = await createStore({ prefixes: { ex: "http://mine.example/" } });
  store.parse("@prefix ex: <http://example.org/> . @prefix t: <http://t.example/> . ex:a t:b 1 .");
  store.parse(`${RDF_ROOT.replace(">", ' xmlns:x="http://x.example/">')}</rdf:RDF>`);
  assert.deepEqual(
    ["ex:a", "t:a", "x:a"].map((name) => store.expand(name)),
    ["http://mine.example/a", "http://t.example/a", "http://x.example/a"],
  );
});

test("a document cut at any byte loads nothing, and the store goes on", async () => {
  const store = await storeOf(":a :b :c .");
  const [before, generation] = [store.snapshot(), store.generation];
  const { rdfxml, jsonld, trig } = saying("é");
  for (const whole of [
    Buffer.from(rdfxml),
    Buffer.from(jsonld.trim()),
    gzipSync(trig),
    (await loaded(trig)).store.snapshot(),
  ]) {
    for (let length = 1; length < whole.length; length++)
      await assert.rejects(
        store.load(whole.subarray(0, length), { source: "test" }),
        { name: "TrefoilError" },
        `${length}`,
      );
  }
  assert.deepEqual([store.snapshot(), store.generation], [before, generation]);
});

test("a snapshot with any byte changed is refused", async () => {
  const whole = (await storeOf(':a :b "c"@en, [] .')).snapshot();
  for (let at = 0; at < whole.length; at++)
    await assert.rejects(loaded(whole.with(at, whole[at] ^ 16)), { name: "TrefoilError" }, `${at}`);
  await assert.rejects(loaded(whole.with(8, 2)), failure("snapshot", /newer/));
});
