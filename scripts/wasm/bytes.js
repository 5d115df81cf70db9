// The integers and vectors that wasm's binary format is made of.

export class Reader {
  at = 0;

  /** @param {Buffer} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isAtEnd() {
    return this.at === this.bytes.length;
  }

  byte() {
    return this.bytes.readUInt8(this.at++);
  }

  /** An unsigned LEB128. It also passes over a signed one. */
  integer() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** @param {number} count */
  take(count) {
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  /** Bytes that follow their number. */
  sized() {
    return this.take(this.integer());
  }

  /**
   * @template T
   * @param {() => T} item
   */
  vector(item) {
    return Array.from({ length: this.integer() }, item);
  }
}

/** @type {(value: number) => number[]} */
export const integer = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...integer(value >>> 7)]);

/** @type {(...parts: (Uint8Array | number[])[]) => Buffer} */
export const joined = (...parts) => Buffer.concat(parts.map((part) => Uint8Array.from(part)));

/** @type {(bytes: Uint8Array) => Buffer} */
export const sized = (bytes) => joined(integer(bytes.length), bytes);

/** @type {(items: (Uint8Array | number[])[]) => Buffer} */
export const vector = (items) => joined(integer(items.length), ...items);
