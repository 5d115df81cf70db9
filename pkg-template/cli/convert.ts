// `trefoil convert`.
import { Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { startEngine } from "../engine/start.js";
import { formatNamed } from "../wasm/trefoil.js";
import { type Command, usageError } from "./command.js";
import { loadFiles } from "./load.js";
import { writeOutput } from "./output.js";
import { sourcesWithoutTokens } from "./publishing.js";
import { sqlOf } from "./sql.js";
import { print, printJson } from "./terminal.js";

type Chunks = Iterable<string> | AsyncIterable<Uint8Array>;

export const gzipped = (chunks: Chunks): AsyncIterable<Uint8Array> => Readable.from(chunks).compose(createGzip());

export const convert: Command = {
  synopsis: "FILE… -o OUT",
  summary: "Write the data in the format that OUT's extension names",
  options: {
    output: {
      short: "o",
      value: "OUT",
      help: ".rdf .ttl .trig .nt .nq .jsonld .trefoil or .sql, then .gz to compress; or -",
    },
    to: { value: "FORMAT", help: "the format, if the extension does not say it" },
  },
  async run(args) {
    const output = args.text("output");
    if (!output) throw usageError("The output is missing: give -o OUT");
    const named = args.text("to") ?? /\.(\w+)$/.exec(output.replace(/\.gz$/i, ""))?.[1];
    if (!named) throw usageError(`"${output}" has no extension that names a format: give --to FORMAT`);
    await startEngine();
    const format = named.toLowerCase() === "sql" ? "sql" : formatNamed(named);
    const store = await loadFiles(args.operands, args, format === "snapshot" ? sourcesWithoutTokens() : undefined);
    const chunks: Chunks = format === "sql" ? sqlOf(store) : store.serializeStream({ format });
    if (output === "-") return print(chunks);
    await writeOutput(output, /\.gz$/i.test(output) ? gzipped(chunks) : chunks);
    if (args.flag("json")) await printJson({ output, format, triples: store.size });
  },
};
