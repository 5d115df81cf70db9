import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { inChunks, loaded, saying } from "../support/documents.js";
import { scratch } from "../support/scratch.js";
import { ex, failure, lines, local } from "../support/terms.js";
import { zip } from "../support/zip.js";

const triple = (value) => `<a:a> <a:b> "${value}" .\n`;
const values = (store) => Array.from(store, (quad) => quad.object.value).sort();

test("gzip may have several members, empty ones and padding, cut into chunks anywhere", async () => {
  const members = [
    gzipSync('<a:a> <a:b> "on'),
    gzipSync(""),
    gzipSync('e" .\n'),
    Buffer.alloc(3),
    gzipSync(triple("two")),
  ];
  for (const padding of [0, 1, 2048]) {
    for (const size of [1, 7, 1e6]) {
      const { store, report } = await loaded(inChunks(Buffer.concat([...members, Buffer.alloc(padding)]), size));
      assert.deepEqual([values(store), report.warnings], [["one", "two"], []]);
    }
  }
});

test("damage in any gzip member is an error, and other trailing bytes are a warning", async () => {
  const whole = Buffer.concat([gzipSync(triple("one")), gzipSync(triple("two"))]);
  for (let length = whole.length / 2 + 1; length < whole.length; length++)
    await assert.rejects(loaded(whole.subarray(0, length)), failure("syntax", /gzip data is damaged or cut off/));
  for (const at of [whole.length / 2 - 6, whole.length - 12, whole.length - 2]) {
    const flipped = Buffer.from(whole);
    flipped[at] ^= 1;
    await assert.rejects(loaded(flipped), failure("syntax", /gzip/));
  }
  const followed = Buffer.concat([whole, Buffer.from("\nsigned")]);
  assert.match((await loaded(followed)).report.warnings[0].message, /follow the gzip data/);
  await assert.rejects(loaded(followed, { strict: true }), failure("syntax", /follow the gzip data/));
});

test("a ZIP archive with one document is read as that document, whatever it is called", async () => {
  const long = "é".repeat(100_000);
  for (const [format, text] of Object.entries(saying(long))) {
    for (const method of [0, 8]) {
      const files = { "data/": "", "README.txt": "Read me", "data/dump": text, "__MACOSX/data/._dump": "\0\x05" };
      const { store, report } = await loaded(zip(files, { method }));
      assert.deepEqual(
        [values(store), report.format, report.files, report.warnings],
        [[long], format, ["data/dump"], []],
      );
    }
  }
});

test("the documents of an archive are one source, with blank nodes and a base of their own", async () => {
  const path = join(scratch(), "all.zip");
  const archive = zip({
    "a.ttl": '_:x <a:name> "A" . <#it> <a:sees> <more/b.ttl#it> .',
    "more/b.ttl.gz": gzipSync('_:x <a:name> "B"@en_GB .'),
    "c.xml": saying("C").rdfxml,
    "pom.xml": '<project version="1"><name>x</name></project>',
    "photo.jpg": "\xff",
  });
  writeFileSync(path, archive);
  const { store, report } = await loaded(new URL(`file://${path}`), { source: "all", graph: ex("g") });
  assert.deepEqual([report.sources, report.triples, report.files], [["all"], 4, ["a.ttl", "more/b.ttl.gz", "c.xml"]]);
  assert.deepEqual(
    report.warnings.map(({ message }) => message.split(/:| is /)[0]),
    ["more/b.ttl.gz", "pom.xml", "photo.jpg"],
  );
  assert.equal(new Set(Array.from(store.match(null, "<a:name>"), (quad) => quad.subject.value)).size, 2);
  assert.ok(
    lines(store).some((line) => line.includes(`<file://${path}/a.ttl#it> <a:sees> <file://${path}/more/b.ttl#it>`)),
  );
  assert.deepEqual(new Set(Array.from(store, (quad) => local(quad.graph))), new Set(["g"]));
  assert.deepEqual([store.undo(), store.size], [true, 0]);

  const unnamed = zip({ "a.nt": triple("a"), "b.nt": triple("b") });
  await Promise.all([store.load(unnamed), store.load(unnamed)]);
  assert.equal(store.sources().length, 2);
});

test("a bad archive changes nothing, and its error names the file", async () => {
  const store = await createStore();
  const good = { "a.nt": triple("a"), "b.nt": triple("b") };
  const flipped = zip(good, { method: 0 });
  flipped[flipped.indexOf('"b"') + 1] ^= 1;
  const cases = [
    [zip({ ...good, "c.ttl": "\n<a:a> ;" }), failure("syntax", /./, { source: "in.zip/c.ttl", line: 2 })],
    [flipped, failure("syntax", /ZIP archive is damaged/, { source: "in.zip/b.nt" })],
    [zip(good, { flags: 1 }), failure("format", /encrypted/)],
    [zip(good, { method: 14 }), failure("format", /method 14/)],
    [zip({ "a.png": "", "b.png": "" }), failure("format", /holds no RDF. It has a.png, b.png/)],
    [zip({}), failure("format", /holds no RDF/)],
    [zip({ "inner.zip": zip(good) }), failure("format", /ZIP archive. Unpack it first/)],
  ];
  for (const [bytes, expected] of cases) await assert.rejects(store.load(bytes, { source: "in.zip" }), expected);
  for (let length = 4; length < zip(good).length; length += 9)
    await assert.rejects(store.load(zip(good).subarray(0, length)), failure("syntax", /ZIP archive is damaged/));
  const blanks = " ".repeat(6000);
  await assert.rejects(store.load(zip({ "a.nt": blanks, "b.nt": blanks }), { maxBytes: 10_000 }), failure("limit"));
  assert.equal(store.size, 0);
});
