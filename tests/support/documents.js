import { createStore } from "trefoil";

export const RDF_ROOT =
  '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://example.org/">';
export const rdfXml = (body, prolog = "") => `${prolog}${RDF_ROOT}${body}</rdf:RDF>`;

/** One triple with a literal, in each format. */
export const saying = (text, subject = "http://example.org/a") => ({
  rdfxml: rdfXml(`\n<rdf:Description rdf:about="${subject}">\n<ex:name>${text}</ex:name></rdf:Description>\n`),
  turtle: `@prefix ex: <http://example.org/> .\n<${subject}>\n ex:name "${text}" .\n`,
  trig: `@prefix ex: <http://example.org/> .\n{ <${subject}>\n ex:name "${text}" }\n`,
  ntriples: `# one\n\n<${subject}> <http://example.org/name> "${text}" .\n`,
  jsonld: `{\n"@id": "${subject}",\n"http://example.org/name": "${text}" }\n`,
});

export async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A new store with a document or bytes loaded, and the report. */
export async function loaded(input, options) {
  const store = await createStore();
  return { store, report: await store.load(typeof input === "string" ? Buffer.from(input) : input, options) };
}
