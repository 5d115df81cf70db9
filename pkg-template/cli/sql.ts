// A store as five relational tables, in SQLite's dialect.
import type * as RDF from "@rdfjs/types";
import { TrefoilError } from "../error.js";
import type { Store } from "../index.js";

const SCHEMA = `CREATE TABLE namespaces (id INTEGER PRIMARY KEY, iri TEXT NOT NULL, prefix TEXT);
-- A blank node has no namespace.
CREATE TABLE resources (id INTEGER PRIMARY KEY, namespace INTEGER REFERENCES namespaces, name TEXT NOT NULL);
CREATE TABLE literals (id INTEGER PRIMARY KEY, value TEXT NOT NULL, language TEXT, datatype INTEGER NOT NULL REFERENCES resources);
CREATE TABLE predicates (id INTEGER PRIMARY KEY, resource INTEGER NOT NULL REFERENCES resources);
-- Either object or literal is set. The default graph is NULL.
CREATE TABLE triples (
  subject INTEGER NOT NULL REFERENCES resources,
  predicate INTEGER NOT NULL REFERENCES predicates,
  object INTEGER REFERENCES resources,
  literal INTEGER REFERENCES literals,
  graph INTEGER REFERENCES resources
);
`;

const INDEXES = `CREATE INDEX triples_by_subject ON triples (subject, predicate);
CREATE INDEX triples_by_object ON triples (predicate, object, literal);
`;

type Cell = string | number | undefined;

/** SQLite's shell reads by lines and stops at a NUL, so text with control characters goes as bytes. */
function cellText(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "NULL");
  return /\p{Cc}/u.test(cell)
    ? `CAST(X'${Buffer.from(cell).toString("hex")}' AS TEXT)`
    : `'${cell.replaceAll("'", "''")}'`;
}

/** The SQL script as one transaction, in chunks. */
export function* sqlOf(store: Store): Generator<string> {
  let text = `BEGIN;\n${SCHEMA}`;
  const insert = (table: string, cells: Cell[]): void => {
    text += `INSERT INTO ${table} VALUES (${cells.map(cellText).join(", ")});\n`;
  };
  /** A function that gives the id of a key, and inserts the key's row the first time. */
  const numbering = (table: string) => {
    const ids = new Map<string, number>();
    return (key: string, cells: () => Cell[]): number => {
      const id = ids.get(key) ?? ids.size + 1;
      if (id > ids.size) {
        ids.set(key, id);
        insert(table, [id, ...cells()]);
      }
      return id;
    };
  };
  const [namespaces, resources, literals, predicates] = [
    numbering("namespaces"),
    numbering("resources"),
    numbering("literals"),
    numbering("predicates"),
  ];
  const prefixes = new Map(Object.entries(store.prefixes()).map(([prefix, iri]) => [iri, prefix]));
  const resource = (term: RDF.Term): number =>
    resources(term.termType[0] + term.value, () => {
      if (term.termType === "BlankNode") return [undefined, term.value];
      const { namespace, localName } = store.splitIri(term);
      return [namespaces(namespace, () => [namespace, prefixes.get(namespace)]), localName];
    });
  const literal = ({ value, language, direction, datatype }: RDF.Literal): number => {
    const tag = direction ? `${language}--${direction}` : language;
    return literals(`${tag || resource(datatype)} ${value}`, () => [value, tag || undefined, resource(datatype)]);
  };

  for (const { subject, predicate, object, graph } of store) {
    if (object.termType === "Quad") throw new TrefoilError("format", "The SQL tables cannot express a triple term");
    insert("triples", [
      resource(subject),
      predicates(predicate.value, () => [resource(predicate)]),
      ...(object.termType === "Literal" ? [undefined, literal(object)] : [resource(object), undefined]),
      graph.termType === "DefaultGraph" ? undefined : resource(graph),
    ]);
    if (text.length < 1 << 16) continue;
    yield text;
    text = "";
  }
  yield `${text}${INDEXES}COMMIT;\n`;
}
