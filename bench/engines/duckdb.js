// DuckDB-Wasm at its best: a typed table for each predicate, with resources as numbers. It runs on the calling thread.
import * as library from "@duckdb/duckdb-wasm/blocking";

/** Node gets a CommonJS module, whose exports are under `default`. */
const duckdb = /** @type {typeof library & { BROWSER_RUNTIME?: library.DuckDBRuntime }} */ (
  "default" in library ? library.default : library
);

/** The predicates that get a table, by the SQL that gives their objects. */
const TABLES = {
  o: ["type", "hyponymOf", "partOf", "country"],
  text: ["wordForm", "glossaryEntry", "label"],
  "text::INT": ["population"],
  "text::DECIMAL(5, 2)": ["latitude", "longitude"],
};

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes) {
  const wasm = new URL("../../node_modules/@duckdb/duckdb-wasm/dist/duckdb-eh.wasm", import.meta.url);
  const bundle = { mainModule: decodeURIComponent(wasm.pathname), mainWorker: "" };
  const runtime = duckdb.BROWSER_RUNTIME ?? duckdb.NODE_RUNTIME;
  const database = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), runtime);
  await database.instantiate();
  const connection = database.connect();
  const ask = (/** @type {string} */ sql) =>
    connection
      .query(sql)
      .toArray()
      .map((row) => Object.values(row.toJSON()).map(String));
  return async () => {
    database.registerFileBuffer("all.csv", bytes);
    ask("SET autoinstall_known_extensions = false; SET autoload_known_extensions = false");
    ask(`CREATE TABLE raw AS FROM read_csv('all.csv', header = false, auto_detect = false, quote = '"', escape = '"',
      columns = {s: 'INT', o: 'INT', name: 'TEXT', literal: 'BOOL', iri: 'TEXT', text: 'TEXT'})`);
    ask("CREATE TABLE triples AS SELECT s, dense_rank() OVER (ORDER BY iri)::INT p, o, literal FROM raw");
    ask("CREATE TABLE names AS SELECT DISTINCT o id, text iri FROM raw WHERE NOT literal");
    for (const [column, names] of Object.entries(TABLES))
      for (const name of names) ask(`CREATE TABLE ${name} AS SELECT s, ${column} o FROM raw WHERE name = '${name}'`);
    /** @type {Record<string, Map<string | undefined, string | undefined>>} */
    const iris = {
      resource: new Map(ask("FROM names").map(([id, iri]) => [id, iri])),
      predicate: new Map(
        ask("SELECT DISTINCT dense_rank() OVER (ORDER BY iri), iri FROM raw").map(([id, iri]) => [id, iri]),
      ),
    };
    return {
      size: () => Number(ask("SELECT count(*) FROM triples")[0]?.[0]),
      query: ({ sql = "", numbered }) =>
        numbered ? ask(sql).map(([id, ...rest]) => [iris[numbered]?.get(id) ?? "", ...rest]) : ask(sql),
    };
  };
}
