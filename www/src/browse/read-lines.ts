// Reading some lines of a document without holding it.

type Bytes = ReadableStream<Uint8Array<ArrayBuffer>>;

const LONGEST_LINE = 1000;

async function open(document: File | string, signal: AbortSignal): Promise<Bytes> {
  if (document instanceof File) return document.stream();
  const url = new URL(document, location.href);
  const response = /^https?:$/.test(url.protocol) ? await fetch(url, { signal }).catch(() => undefined) : undefined;
  if (!response?.ok || !response.body || response.headers.get("content-type")?.startsWith("text/html"))
    throw new Error("It is not at its address.");
  return response.body;
}

async function peek(stream: Bytes): Promise<[Uint8Array, Bytes]> {
  const [probe, whole] = stream.tee();
  const reader = probe.getReader();
  const { value = new Uint8Array() } = await reader.read();
  void reader.cancel();
  return [value, whole];
}

function decoderFor(head: Uint8Array): TextDecoderStream {
  if (head[0] === 0xff || head[1] === 0) return new TextDecoderStream("utf-16le");
  if (head[0] === 0xfe || head[0] === 0) return new TextDecoderStream("utf-16be");
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([^"']+)/i.exec(
    String.fromCharCode(...head.subarray(0, 200)),
  )?.[1];
  try {
    return new TextDecoderStream(declared);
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
  let [head, bytes] = await peek(await open(document, signal));
  if (head[0] === 0x1f && head[1] === 0x8b)
    [head, bytes] = await peek(bytes.pipeThrough(new DecompressionStream("gzip")));
  const reader = bytes.pipeThrough(decoderFor(head)).getReader();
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
