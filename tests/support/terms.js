import assert from "node:assert/strict";
import { createStore, factory, TrefoilError } from "trefoil";

export const EX = "http://example.org/";
export const ex = (name) => factory.namedNode(EX + name);
export const quad = (s, p, o, g) => factory.quad(ex(s), ex(p), typeof o === "string" ? ex(o) : o, g && ex(g));
export const local = (term) => term.value.replace(/^.*[/#]/, "");
export const names = (terms) => Array.from(terms, local);

/** A term or a quad as N-Quads, whoever made it. */
export function show(term) {
  const showPart = (part) => (part.subject ? `<<( ${show(part).slice(0, -2)} )>>` : show(part));
  if (term.subject)
    return `${[term.subject, term.predicate, term.object, term.graph].map(showPart).join(" ").trimEnd()} .`;
  if (term.termType !== "Literal")
    return { NamedNode: `<${term.value}>`, BlankNode: `_:${term.value}` }[term.termType] ?? "";
  const datatype = term.datatype.value.endsWith("#string") ? "" : `^^<${term.datatype.value}>`;
  const direction = term.direction ? `--${term.direction}` : "";
  return JSON.stringify(term.value) + (term.language ? `@${term.language}${direction}` : datatype);
}

export const lines = (quads) => Array.from(quads, show).sort();

/** A store of some Turtle, in which the usual prefixes and ":" need no declaration. */
export async function storeOf(turtle = "", options = {}) {
  const store = await createStore({ prefixes: { "": EX, ex: EX }, ...options });
  const prefixes = Object.entries(store.prefixes()).map(([name, iri]) => `PREFIX ${name}: <${iri}> `);
  if (turtle) store.parse(prefixes.join("") + turtle, { source: "test" });
  return store;
}

/** For `assert.throws` and `assert.rejects`. */
export const failure =
  (code, message = /./, fields = {}) =>
  (error) => {
    assert.ok(error instanceof TrefoilError, error?.stack);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    for (const [key, value] of Object.entries(fields))
      assert.deepEqual(error[key], value, `${key} of: ${error.message}`);
    return true;
  };

/** Whole numbers below a bound, the same on every run. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
