// Writing a store as a document or a snapshot.
import { encodeResource, list, optionalText, text } from "../engine/argument.js";
import { bindings } from "../engine/bindings.js";
import { withHandle } from "../engine/handles.js";
import { TrefoilError } from "../error.js";
import type { Term } from "../terms.js";
import type { DocumentWriter, Engine } from "../wasm/trefoil.js";
import type { FormatName } from "./documents.js";

export interface SerializeOptions {
  format: FormatName;
  /** Only what this source states. */
  source?: string;
  /** Only the triples about these. */
  subjects?: Term[];
  /** Writes blank nodes with the labels that they have in the store, which differ from one load to the next. */
  keepLabels?: boolean;
}

function writerFor(engine: Engine, { format, source, subjects, keepLabels }: SerializeOptions): DocumentWriter {
  const encoded = subjects && list(subjects, "subjects").map((subject) => encodeResource(subject, "subject"));
  return engine.writer(text(format, "format"), optionalText(source, "source"), encoded, Boolean(keepLabels));
}

export function serialize(engine: Engine, options: SerializeOptions): string {
  if (bindings.formatNamed(text(options?.format, "format")) === "snapshot") {
    throw new TrefoilError("usage", "A snapshot is not text. Use snapshot() or serializeStream()");
  }
  const [writer, decoder] = [writerFor(engine, options), new TextDecoder("utf-8", { ignoreBOM: true })];
  try {
    let document = "";
    for (let chunk = writer.nextChunk(); chunk; chunk = writer.nextChunk()) document += decoder.decode(chunk);
    return document;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new TrefoilError("limit", "The document is too long for one string. Use serializeStream()", { cause });
  } finally {
    writer.free();
  }
}

/** The chunks of `serializeStream`, all at once. */
export function allChunks(engine: Engine, options: SerializeOptions): Uint8Array[] {
  return withHandle(writerFor(engine, options ?? {}), (writer) => {
    const chunks: Uint8Array[] = [];
    for (let chunk = writer.nextChunk(); chunk; chunk = writer.nextChunk()) chunks.push(chunk);
    return chunks;
  });
}

export function serializeStream(engine: Engine, options: SerializeOptions): ReadableStream<Uint8Array> {
  const writer = writerFor(engine, options ?? {});
  return new ReadableStream(
    {
      pull(controller) {
        const chunk = writer.nextChunk();
        if (chunk) return controller.enqueue(chunk);
        writer.free();
        controller.close();
      },
      cancel: () => writer.free(),
    },
    { highWaterMark: 0 },
  );
}

export function snapshot(engine: Engine, options: { source?: string }): Uint8Array {
  return engine.snapshot(optionalText(options.source, "source"));
}
