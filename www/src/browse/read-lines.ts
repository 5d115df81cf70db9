// Reading some lines of a document without holding all of it in memory.

type Bytes = ReadableStream<Uint8Array<ArrayBuffer>>;

const LONGEST_LINE = 1000;

async function open(document: File | string, signal: AbortSignal): Promise<{ body: Bytes; mediaType: string }> {
  if (document instanceof File) return { body: document.stream(), mediaType: document.type };
  const url = new URL(document, location.href);
  const response = /^https?:$/.test(url.protocol) ? await fetch(url, { signal }).catch(() => undefined) : undefined;
  const mediaType = response?.headers.get("content-type") ?? "";
  if (response?.status !== 200 || !response.body || mediaType.startsWith("text/html"))
    throw new Error("It is not at its address.");
  return { body: response.body, mediaType };
}

async function peek(stream: Bytes): Promise<[Uint8Array, Bytes]> {
  const [probe, whole] = stream.tee();
  const reader = probe.getReader();
  const { value = new Uint8Array() } = await reader.read();
  void reader.cancel();
  return [value, whole];
}

function decoderFor(head: Uint8Array, mediaType: string): TextDecoderStream {
  if (head[0] === 0xff || head[1] === 0) return new TextDecoderStream("utf-16le");
  if (head[0] === 0xfe || head[0] === 0) return new TextDecoderStream("utf-16be");
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([^"']+)/i.exec(
    String.fromCharCode(...head.subarray(0, 200)),
  )?.[1];
  // Servers send ISO-8859-1 for UTF-8 files too, so `load` does not believe that label, and neither does this.
  const charset = /;\s*charset\s*=\s*"?(?!utf|iso-8859-1\b)([^";\s]+)/i.exec(mediaType)?.[1];
  try {
    return new TextDecoderStream(declared ?? charset);
  } catch {
    return new TextDecoderStream();
  }
}

/** The lines from `first` to `last`, counted from 1, or as many of them as there are. */
export async function readLines(
  document: File | string,
  first: number,
  last: number,
  signal: AbortSignal,
): Promise<string[]> {
  const { body, mediaType } = await open(document, signal);
  let [head, bytes] = await peek(body);
  if (head[0] === 0x1f && head[1] === 0x8b) {
    const { gunzip } = await import("trefoil");
    [head, bytes] = await peek(gunzip(bytes));
  }
  if (String.fromCharCode(...head.subarray(0, 4)) === "PK\x03\x04") throw new Error("It is in a ZIP archive.");
  const reader = bytes.pipeThrough(decoderFor(head, mediaType)).getReader();
  const lines: string[] = [];
  let [line, endedInReturn] = [1, false];
  while (line <= last && !signal.aborted) {
    const { done, value } = await reader.read();
    if (done) break;
    for (const [at, piece] of value
      .slice(endedInReturn && value[0] === "\n" ? 1 : 0)
      .split(/\r\n?|\n/)
      .entries()) {
      if (at > 0) line++;
      if (line >= first && line <= last)
        lines[line - first] = ((lines[line - first] ?? "") + piece).slice(0, LONGEST_LINE);
    }
    endedInReturn = value.endsWith("\r");
  }
  await reader.cancel();
  return lines;
}
