// Publishing pages, and a host for them that can be made to fail.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { listen } from "../../scripts/static-server.js";
import { trefoil } from "./command.js";
import { LIBRARY } from "./library.js";
import { scratch } from "./scratch.js";
import { show } from "./terms.js";

const PREFIXES = `PREFIX : <http://example.org/> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>`;

/** A file of some TriG, in which the usual prefixes and ":" need no declaration. */
export function fileOf(trig) {
  const file = join(scratch(), "data.trig");
  writeFileSync(file, `${PREFIXES}\n${trig}`);
  return file;
}

/** The library, with this many pamphlets more. */
export function libraryWith(pamphlets) {
  const pamphlet = (_, at) => `:p${at} a :Pamphlet ; :title "Pamphlet ${at} of ${pamphlets}" ; :year ${1800 + at} .`;
  return LIBRARY + Array.from({ length: pamphlets }, pamphlet).join("\n");
}

/** Publishes a file, with small pages unless `options` says otherwise, and gives the folder. */
export function published(file, folder = scratch(), options = ["--page-size", "600"]) {
  const { status, stderr } = trefoil(["publish", file, "-o", folder, ...options]);
  assert.equal(status, 0, stderr);
  return folder;
}

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "manifest.json")));
export const pageNames = (folder) => readdirSync(folder).filter((name) => name.endsWith(".bin"));

/**
 * Serves `host.folder` at `host.url` until the tests end, and lists the names asked for in `host.requests`.
 * `host.fault`, if set, sees each request first, and returns something true if it has taken care of it.
 */
export async function hostOf(folder, headers = {}) {
  const host = { folder, requests: [], fault: undefined };
  const server = await listen((request, response) => {
    const name = request.url.replace(/^\/pages\/|\?.*/g, "");
    const path = join(host.folder, name);
    const file = /^[\w.]+$/.test(name) && existsSync(path) ? readFileSync(path) : undefined;
    host.requests.push(name);
    for (const header of Object.entries({ "access-control-allow-origin": "*", ...headers }))
      response.setHeader(...header);
    if (host.fault?.({ name, file, request, response })) return;
    response.writeHead(file ? 200 : 404).end(file);
  });
  after(server.close);
  return Object.assign(host, { url: `${server.url}pages/`, close: server.close });
}

/** A result as plain data, with each term as text. The labels of blank nodes are left out. */
export function comparable(value) {
  const replacer = (_, part) => (part?.termType ? [show(part).replace(/_:\S+/g, "_:"), part.line] : part);
  return value === undefined ? value : JSON.parse(JSON.stringify(value, replacer));
}

export const sorted = (items) =>
  comparable([...items])
    .map((item) => JSON.stringify(item))
    .sort();

export async function collected(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
