// Finding a document's encoding, and converting to UTF-8 what the engine does not read itself.

/** How many bytes are looked at. */
export const HEAD_LENGTH = 512;

export interface Encoding {
  /** As TextDecoder names it. */
  name: string;
  /** What was wrong with the declaration, and what was done about it. */
  slip?: [cause: string, remedy: string];
}

function marked([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  // Every format starts with ASCII, which in UTF-16 has a zero beside it.
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  if (first === 0 && second && third === 0 && fourth) return "utf-16be";
  return first === 0x89 ? "utf-8" : undefined;
}

/** A byte-order mark decides first, then an XML declaration, then the media type's charset. */
export function findEncoding(head: Uint8Array, mediaType: string | undefined): Encoding {
  const byMark = marked(head);
  if (byMark) return { name: byMark };
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/.exec(String.fromCharCode(...head))?.[1];
  const label = declared ?? /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(mediaType ?? "")?.[1] ?? "utf-8";
  let name: string;
  try {
    name = new TextDecoder(label).encoding;
  } catch {
    return { name: "utf-8", slip: [`The encoding "${label}" is unknown`, "the text is read as UTF-8"] };
  }
  if (name.startsWith("utf-16")) {
    return { name: "utf-8", slip: [`The document claims to be ${label}, and is not`, "it is read as UTF-8"] };
  }
  // Servers send ISO-8859-1 unasked. Reading as UTF-8 is right either way, since other bytes fall back to it.
  return { name: !declared && name === "windows-1252" ? "utf-8" : name };
}

/** Converts chunks to UTF-8. It ends with a call without a chunk. */
export function transcoder(name: string, onDamage: () => void): (chunk?: Uint8Array) => Uint8Array {
  const [decoder, encoder] = [new TextDecoder(name), new TextEncoder()];
  // Only a decoder that fails can tell damage from a replacement character that was meant.
  let checker: TextDecoder | undefined = new TextDecoder(name, { fatal: true });
  return (chunk) => {
    const options = { stream: chunk !== undefined };
    try {
      checker?.decode(chunk, options);
    } catch {
      checker = undefined;
      onDamage();
    }
    return encoder.encode(decoder.decode(chunk, options));
  };
}
