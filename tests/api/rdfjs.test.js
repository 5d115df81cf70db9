import assert from "node:assert/strict";
import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { QueryEngine } from "@comunica/query-sparql-rdfjs";
import clownface from "clownface";
import N3 from "n3";
import Validator from "rdf-validate-shacl";
import { factory } from "trefoil";
import { toRdfjsStore } from "trefoil/rdfjs";
import { EX, ex, lines, local, names, quad, storeOf } from "../support/terms.js";

const PEOPLE = ':ann a :Person ; :name "Ann" ; :knows :bob . :bob a :Person ; :age 7 . :g { :cy :name "Cy" }';

test("Comunica queries and updates the store", async () => {
  const [store, engine] = [await storeOf(PEOPLE), new QueryEngine()];
  const context = { sources: [toRdfjsStore(store)] };
  const rows = await (
    await engine.queryBindings(
      `PREFIX : <${EX}> SELECT * { ?a :name ?n ; :knows+ [ :age ?age ] GRAPH ?g { ?c :name ?m } }`,
      context,
    )
  ).toArray();
  assert.deepEqual(
    rows.map((row) => ["n", "age", "g"].map((name) => local(row.get(name)))),
    [["Ann", "7", "g"]],
  );
  await engine.queryVoid(
    `PREFIX : <${EX}> DELETE { ?s :age ?o } INSERT { ?s :years ?o } WHERE { ?s :age ?o } ; DROP GRAPH :g`,
    context,
  );
  assert.deepEqual(
    [store.count({ predicate: "ex:years" }), store.count({ predicate: "ex:age" }), store.size],
    [1, 0, 5],
  );
});

test("N3.js streams into and out of the store", async () => {
  const store = await storeOf();
  const rdfjs = toRdfjsStore(store);
  await once(rdfjs.import(Readable.from([`PREFIX : <${EX}> ${PEOPLE}`]).pipe(new N3.StreamParser())), "end");
  assert.deepEqual(
    [
      rdfjs.countQuads(),
      rdfjs.countQuads(null, N3.DataFactory.namedNode(`${EX}name`), null, N3.DataFactory.defaultGraph()),
    ],
    [6, 1],
  );
  assert.deepEqual(lines(new N3.Parser().parse(await text(new N3.StreamWriter().import(rdfjs.match())))), lines(store));
  assert.deepEqual(lines(new N3.Store([...store])), lines(store));
  await once(rdfjs.remove(Readable.from([quad("ann", "knows", "bob")])), "end");
  await once(rdfjs.removeMatches(ex("bob")), "end");
  await once(rdfjs.deleteGraph(`${EX}g`), "end");
  assert.equal(store.size, 2);
  await assert.rejects(
    once(
      rdfjs.import(Readable.from([quad("a", "b", "c"), factory.quad(factory.literal("x"), ex("b"), ex("c"))])),
      "end",
    ),
    { code: "usage" },
  );
  assert.equal(store.size, 2);
});

test("clownface walks and edits the store", async () => {
  const store = await storeOf(PEOPLE);
  const ann = clownface({ dataset: store }).node(ex("ann"));
  assert.deepEqual(ann.out(ex("knows")).out(ex("age")).values, ["7"]);
  ann.deleteOut(ex("knows")).addList(ex("likes"), ["tea", "rain"]);
  assert.deepEqual(
    [names(store.members(ann.out(ex("likes")).term)), store.count({ predicate: "ex:knows" })],
    [["tea", "rain"], 0],
  );
});

test("rdf-validate-shacl validates one store against another", async () => {
  const shapes = await storeOf(
    "PREFIX sh: <http://www.w3.org/ns/shacl#> :Shape sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount 1 ] .",
  );
  const report = await new Validator(shapes).validate(await storeOf(PEOPLE));
  assert.deepEqual([report.conforms, names(report.results.map((result) => result.focusNode))], [false, ["bob"]]);
});
