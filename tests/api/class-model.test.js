// The class model against a naive closure, on random ontologies with cycles.
import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { factory } from "trefoil";
import {
  CLASSES,
  closureOf,
  DECLARATIONS,
  INDIVIDUALS,
  PROPERTIES,
  randomAxioms,
  turtleOf,
} from "../support/ontologies.js";
import { EX, ex, local, names, seeded, storeOf } from "../support/terms.js";

const SEEDS = Number(process.env.ONTOLOGIES ?? 60);
const found = (store, search) => names(store.search(search).hits.map((hit) => hit.resource)).sort();

/** Random searches, each with the hits that the closure gives. */
function searchesOf({ isA, ends }, random) {
  const pick = (list) => list[random(list.length)];
  const step = () => {
    const [backwards, property, repeats] = [random(5) === 0 ? "^" : "", pick(PROPERTIES), random(3) === 0];
    const follow = (element) => {
      const reached = new Set(ends(element, backwards + property));
      for (const end of repeats ? reached : []) for (const next of ends(end, backwards + property)) reached.add(next);
      return [...reached];
    };
    return { text: `${backwards}ex:${property}${repeats ? "+" : ""}`, follow };
  };
  const constraint = (depth) => {
    const steps = Array.from({ length: random(4) ? 1 : 2 }, step);
    const [value, inner] = [pick([...CLASSES, ...INDIVIDUALS]), depth < 2 && random(3) === 0 && constraint(depth + 1)];
    const [cls, negated] = [pick(CLASSES), random(6) === 0];
    const [demand, passes] = inner
      ? [`: ex:${cls} [${inner.text}]`, (end) => isA(end, cls) && inner.holds(end)]
      : random(5)
        ? [`: ex:${value}`, (end) => isA(end, value)]
        : ["", () => true];
    const reach = (element) => steps.reduce((from, { follow }) => from.flatMap(follow), [element]);
    return {
      text: `${negated ? "not " : ""}${steps.map(({ text }) => text).join("/")}${demand}`,
      holds: (element) => reach(element).some(passes) !== negated,
    };
  };
  const members = (cls) => INDIVIDUALS.filter((one) => isA(one, cls));
  const kinds = (cls) => CLASSES.filter((kind) => isA(kind, cls) && !isA(cls, kind));
  const constrained = Array.from({ length: 8 }, () => {
    const [{ text, holds }, cls] = [constraint(0), pick(CLASSES)];
    const [start, candidates] = pick([
      ["owl:NamedIndividual", INDIVIDUALS],
      ["owl:Class", CLASSES],
      [`ex:${cls}`, members(cls)],
      [`kinds of ex:${cls}`, kinds(cls)],
    ]);
    return [`${start} [${text}]`, candidates.filter(holds)];
  });
  const plain = CLASSES.flatMap((cls) => [
    [`ex:${cls}`, members(cls)],
    [`kinds of ex:${cls}`, kinds(cls)],
  ]);
  return [...plain, ...constrained];
}

async function* ontologies(count) {
  for (let seed = 0; seed < count; seed++) {
    const random = seeded(seed);
    const axioms = randomAxioms(random, 6 + random(16));
    const [store, closure] = [await storeOf(`${DECLARATIONS}\n${turtleOf(axioms)}`), closureOf(axioms)];
    yield { store, axioms, closure, random, shown: `seed ${seed}\n${turtleOf(axioms)}` };
    await store.close();
  }
}

test("a search finds exactly what the closure has, also after edits and their undoing", async () => {
  for await (const { store, axioms, closure, random, shown } of ontologies(3 * SEEDS)) {
    const check = (searches, note) => {
      for (const [search, hits] of searches)
        assert.deepEqual(found(store, search), hits, `${search}, ${shown}\n${note}`);
    };
    const [before, size] = [searchesOf(closure, random), store.size];
    check(before, "");
    const added = [];
    for (const axiom of randomAxioms(random, 3)) {
      added.push(axiom);
      store.update(`PREFIX : <${EX}> INSERT DATA { ${turtleOf([axiom])} }`);
      check(searchesOf(closureOf([...axioms, ...added]), random), `and\n${turtleOf(added)}`);
    }
    while (store.canUndo && store.size > size) store.undo();
    check(before, "after undo");
  }
});

test("members, classes, find and the tree agree with the closure", async () => {
  for await (const { store, closure, shown } of ontologies(SEEDS)) {
    const own = (terms, among) =>
      names(terms)
        .filter((name) => among.includes(name))
        .sort();
    store.apply({
      add: INDIVIDUALS.map((name) => ({ subject: ex(name), predicate: "rdfs:label", object: factory.literal("one") })),
    });
    for (const cls of CLASSES) {
      const members = INDIVIDUALS.filter((one) => closure.isA(one, cls));
      assert.deepEqual(names(store.instances(ex(cls))).sort(), members, shown);
      assert.deepEqual(names(store.find("one", { class: ex(cls) })).sort(), members, shown);
      assert.deepEqual(
        own(store.subclasses(ex(cls)), CLASSES),
        CLASSES.filter((kind) => closure.isA(kind, cls)),
        shown,
      );
    }
    for (const one of INDIVIDUALS)
      assert.deepEqual(
        own(store.classesOf(ex(one)), CLASSES),
        CLASSES.filter((cls) => closure.isA(one, cls)),
        shown,
      );

    const inTree = new Map(store.classTree().nodes.map((node) => [local(node.class), node.class]));
    for (const [name, parent] of inTree) {
      for (const node of store.classTree(parent).nodes) {
        assert.ok(closure.isA(local(node.class), name === "Thing" ? "owl:Thing" : name), shown);
        inTree.set(local(node.class), node.class);
      }
    }
    assert.deepEqual(own(inTree.values(), CLASSES), CLASSES, shown);
  }
});

test("the SPARQL of a search finds the same in Oxigraph", async () => {
  for await (const { store, closure, random, shown } of ontologies(SEEDS)) {
    const peer = new oxigraph.Store();
    peer.load(store.serialize({ format: "ntriples" }), { format: "application/n-triples" });
    for (const [search, hits] of searchesOf(closure, random)) {
      const rows = peer.query(store.toSparql(search));
      assert.deepEqual(names(rows.map((row) => row.get("hit"))).sort(), hits, `${search}, ${shown}`);
    }
  }
});

test("the triples that explain a hit are stated, and make it a hit by themselves", async () => {
  for await (const { store, closure, random, shown } of ontologies(SEEDS)) {
    for (const [search, hits] of searchesOf(closure, random)) {
      const miss = INDIVIDUALS.find((name) => !hits.includes(name));
      if (miss) assert.equal(store.whyHit(search, ex(miss)), undefined);
      if (hits.length === 0 || search.includes("not ")) continue;
      const hit = hits[random(hits.length)];
      const triples = store.whyHit(search, ex(hit)).flatMap((reason) => reason.triples);
      assert.ok(triples.every((triple) => store.count(triple) === 1));
      const alone = await storeOf(DECLARATIONS);
      alone.apply({ add: triples });
      assert.ok(found(alone, search).includes(hit), `${search} for ${hit}, ${shown}`);
      await alone.close();
    }
  }
});
