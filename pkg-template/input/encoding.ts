// Finding a document's encoding, and converting to UTF-8 what the engine does not read itself.

const XML_DECLARATION = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/;
const HTML_META =
  /^\s*<(?:!doctype\s+html|html|head|meta|!--)[\s\S]*?(?:<meta\s|(?<=<meta)\s)[^>]*?charset\s*=\s*["']?([\w:.-]+)/i;
const CHARSET_PARAMETER = /;\s*charset\s*=\s*"?([^";\s]+)/i;

export interface Encoding {
  /** As TextDecoder names it. */
  name: string;
  /** What was wrong with the declaration, and what was done about it. */
  repair?: [cause: string, remedy: string];
  /** Whether bytes that are not UTF-8 are expected, and are read as Windows-1252 without a warning. */
  acceptsStrayBytes?: boolean;
}

/** The encoding that the first bytes show, by a byte-order mark or by their pattern. */
function sniffEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  // Every format starts with ASCII, which in UTF-16 has a zero beside it.
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  if (first === 0 && second && third === 0 && fourth) return "utf-16be";
  // A snapshot starts with this byte, and must reach the engine unconverted.
  return first === 0x89 ? "utf-8" : undefined;
}

/** A byte-order mark decides first, then an XML declaration, then the media type's charset, then HTML's `meta`. */
export function findEncoding(head: Uint8Array, mediaType: string | undefined): Encoding {
  const sniffed = sniffEncoding(head);
  if (sniffed) return { name: sniffed };
  const start = String.fromCharCode(...head);
  const declared = XML_DECLARATION.exec(start)?.[1];
  const label = declared ?? CHARSET_PARAMETER.exec(mediaType ?? "")?.[1] ?? HTML_META.exec(start)?.[1] ?? "utf-8";
  let name: string;
  try {
    name = new TextDecoder(label).encoding;
  } catch {
    return { name: "utf-8", repair: [`The encoding "${label}" is unknown`, "the text is read as UTF-8"] };
  }
  if (name.startsWith("utf-16")) {
    return { name: "utf-8", repair: [`The document claims to be ${label}, and is not`, "it is read as UTF-8"] };
  }
  // Servers label UTF-8 as ISO-8859-1 by default. Trying UTF-8 first and falling back reads both rightly.
  return !declared && name === "windows-1252" ? { name: "utf-8", acceptsStrayBytes: true } : { name };
}

/** A short text that is no RDF document, such as a query. What is labelled UTF-8 and is not is read as Windows-1252. */
export function decodeText(bytes: Uint8Array, mediaType?: string): string {
  const { name } = findEncoding(bytes.subarray(0, 4), mediaType);
  try {
    return new TextDecoder(name, { fatal: name === "utf-8" }).decode(bytes);
  } catch {
    // Without `stream`, some versions of Node take Windows-1252 for ISO-8859-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** A function that converts each chunk to UTF-8. A last call without a chunk gives what is left. */
export function transcoder(name: string, onDamage: () => void): (chunk?: Uint8Array) => Uint8Array {
  const [decoder, encoder] = [new TextDecoder(name), new TextEncoder()];
  // Only a decoder that fails can tell damage from a U+FFFD that is in the text.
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
