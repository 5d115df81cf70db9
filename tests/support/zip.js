import { deflateRawSync, gzipSync } from "node:zlib";

/** Little-endian numbers, each given as its width in bytes and its value. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([width, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, width);
    }),
  );
}

/** A ZIP archive of files by name. `method` is 8 for deflate, and any other stores the bytes as they are. */
export function zip(files, { method = 8, flags = 0 } = {}) {
  const records = [];
  const directory = [];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const name = Buffer.from(path);
    const plain = Buffer.from(content);
    const data = method === 8 ? deflateRawSync(plain) : plain;
    const crc = gzipSync(plain).subarray(-8).readUInt32LE();
    const common = fields(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc],
      [4, data.length],
      [4, plain.length],
      [2, name.length],
      [2, 0],
    );
    records.push(fields([4, 0x04034b50]), common, name, data);
    directory.push(fields([4, 0x02014b50], [2, 20]), common, fields([2, 0], [8, 0], [4, offset]), name);
    offset += 30 + name.length + data.length;
  }
  const count = Object.keys(files).length;
  const end = fields(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, Buffer.concat(directory).length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...records, ...directory, end]);
}
