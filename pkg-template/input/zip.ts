// The files of a ZIP archive.
import { TrefoilError } from "../error.js";
import { SLICE } from "./content.js";
import { decodeText } from "./encoding.js";
import { inflate } from "./gzip.js";

const SIGNATURE = { localHeader: 0x04034b50, directoryEntry: 0x02014b50, end: 0x06054b50, zip64Locator: 0x07064b50 };
const METHOD = { stored: 0, deflate: 8 };
const END_LENGTH = 22;
const ZIP64_LOCATOR_LENGTH = 20;
const ZIP64_EXTRA_FIELD = 1;
/** A size or an offset with this value is really in the ZIP64 extra field. */
const IN_ZIP64 = 0xffffffff;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, METHOD.deflate, 0, 0, 0, 0, 0, 0, 0);

export interface ZipFile {
  name: string;
  chunks(): AsyncGenerator<Uint8Array>;
}

/** What the central directory says about a file. */
interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  compressedSize: number;
  headerOffset: number;
}

export const isZip = (head: Uint8Array): boolean =>
  ["PK\x03\x04", "PK\x05\x06"].includes(String.fromCharCode(...head.subarray(0, 4)));

const damaged = (cause?: unknown): TrefoilError =>
  new TrefoilError("syntax", "The ZIP archive is damaged or cut off", { cause });

/** Little-endian fields at offsets from a start. */
class Fields {
  readonly #view: DataView;

  constructor(buffer: ArrayBuffer, start = 0) {
    this.#view = new DataView(buffer, Math.min(start, buffer.byteLength));
  }

  number(offset: number, width: 2 | 4 | 8): number {
    if (offset + width > this.#view.byteLength) throw damaged();
    if (width === 8) return Number(this.#view.getBigUint64(offset, true));
    return width === 4 ? this.#view.getUint32(offset, true) : this.#view.getUint16(offset, true);
  }
}

const bytesAt = (archive: Blob, start: number, length: number): Promise<ArrayBuffer> =>
  archive.slice(start, start + length).arrayBuffer();

/** The central directory, which the record at the archive's end points to. Only a comment can follow that record. */
async function readDirectory(archive: Blob): Promise<ArrayBuffer> {
  const tail = await archive.slice(-(ZIP64_LOCATOR_LENGTH + END_LENGTH + 0xffff)).arrayBuffer();
  const fields = new Fields(tail);
  let end = tail.byteLength - END_LENGTH;
  while (end >= 0 && fields.number(end, 4) !== SIGNATURE.end) end--;
  if (end < 0) throw damaged();
  const locator = end - ZIP64_LOCATOR_LENGTH;
  if (locator < 0 || fields.number(locator, 4) !== SIGNATURE.zip64Locator)
    return bytesAt(archive, fields.number(end + 16, 4), fields.number(end + 12, 4));
  const zip64End = new Fields(await bytesAt(archive, fields.number(locator + 8, 8), 56));
  return bytesAt(archive, zip64End.number(48, 8), zip64End.number(40, 8));
}

function* entriesOf(directory: ArrayBuffer): Generator<Entry> {
  for (let start = 0; start < directory.byteLength; ) {
    const fields = new Fields(directory, start);
    if (fields.number(0, 4) !== SIGNATURE.directoryEntry) throw damaged();
    const nameEnd = 46 + fields.number(28, 2);
    const extraEnd = nameEnd + fields.number(30, 2);
    let extra = nameEnd;
    while (extra + 4 <= extraEnd && fields.number(extra, 2) !== ZIP64_EXTRA_FIELD)
      extra += 4 + fields.number(extra + 2, 2);
    // The ZIP64 field has only those of the three numbers that need it, in the order in which they are read here.
    let zip64Numbers = 0;
    const wide = (offset: number): number =>
      fields.number(offset, 4) === IN_ZIP64
        ? fields.number(extra + 4 + 8 * zip64Numbers++, 8)
        : fields.number(offset, 4);
    yield {
      name: decodeText(new Uint8Array(directory.slice(start + 46, start + nameEnd))).replaceAll("\\", "/"),
      isEncrypted: (fields.number(8, 2) & 1) !== 0,
      method: fields.number(10, 2),
      crc: fields.number(16, 4),
      size: wide(24),
      compressedSize: wide(20),
      headerOffset: wide(42),
    };
    start += extraEnd + fields.number(32, 2);
  }
}

/** A file as a gzip member, which holds the same deflate data and checksum. So one decompressor reads and checks both. */
async function* asGzip(archive: Blob, entry: Entry): AsyncGenerator<Uint8Array> {
  const header = new Fields(await bytesAt(archive, entry.headerOffset, 30));
  if (header.number(0, 4) !== SIGNATURE.localHeader) throw damaged();
  const start = entry.headerOffset + 30 + header.number(26, 2) + header.number(28, 2);
  const data = new Uint8Array(await bytesAt(archive, start, entry.compressedSize));
  const isStored = entry.method === METHOD.stored;
  const storedBlockHeader = (isLast: boolean, length: number): Uint8Array =>
    Uint8Array.of(Number(isLast), length, length >> 8, ~length, ~length >> 8);
  yield GZIP_HEADER;
  // A stored block of deflate holds less than 64 KiB.
  for (let at = 0; at < data.length; at += SLICE - 1) {
    const slice = data.subarray(at, at + SLICE - 1);
    if (isStored) yield storedBlockHeader(false, slice.length);
    yield slice;
  }
  if (isStored) yield storedBlockHeader(true, 0);
  yield Uint8Array.from([entry.crc, entry.size].flatMap((value) => [value, value >>> 8, value >>> 16, value >>> 24]));
}

async function* chunksOfEntry(archive: Blob, entry: Entry): AsyncGenerator<Uint8Array> {
  const refusal = (what: string): TrefoilError => new TrefoilError("format", `The file is ${what}. Unpack it first`);
  if (entry.isEncrypted) throw refusal("encrypted");
  if (!Object.values(METHOD).includes(entry.method))
    throw refusal(`compressed by ZIP's method ${entry.method}, which is not deflate`);
  try {
    yield* inflate(asGzip(archive, entry), () => {
      throw damaged();
    });
  } catch (error) {
    throw error instanceof TrefoilError && error.code === "syntax" ? damaged(error) : error;
  }
}

/** The files of an archive in the order of its directory, without the folders. */
export async function filesOf(archive: Blob): Promise<ZipFile[]> {
  const entries = [...entriesOf(await readDirectory(archive))].filter(({ name }) => !name.endsWith("/"));
  return entries.map((entry) => ({ name: entry.name, chunks: () => chunksOfEntry(archive, entry) }));
}
