// An RDF/JS stream that needs none of Node's modules.
import type * as RDF from "@rdfjs/types";

type Listener = (...args: unknown[]) => void;

/** The part of Node's EventEmitter that RDF/JS libraries use. */
export class Emitter {
  readonly #listeners = new Map<string, { listener: Listener; once: boolean }[]>();

  on(event: string, listener: Listener, once = false): this {
    this.#listeners.set(event, [...(this.#listeners.get(event) ?? []), { listener, once }]);
    return this;
  }

  addListener(event: string, listener: Listener): this {
    return this.on(event, listener);
  }

  once(event: string, listener: Listener): this {
    return this.on(event, listener, true);
  }

  removeListener(event: string, listener: Listener): this {
    this.#listeners.set(event, this.#listeners.get(event)?.filter((entry) => entry.listener !== listener) ?? []);
    return this;
  }

  off(event: string, listener: Listener): this {
    return this.removeListener(event, listener);
  }

  listenerCount(event: string): number {
    return this.#listeners.get(event)?.length ?? 0;
  }

  emit(event: string, ...args: unknown[]): boolean {
    const entries = this.#listeners.get(event) ?? [];
    if (event === "error" && entries.length === 0) throw args[0];
    this.#listeners.set(
      event,
      entries.filter((entry) => !entry.once),
    );
    for (const { listener } of entries) listener.apply(this, args);
    return entries.length > 0;
  }
}

/** A readable stream of quads. As in Node, it is paused until it has a "data" listener, and then flows. */
export class QuadStream extends Emitter {
  readonly #quads: Iterator<RDF.Quad>;
  #flowing = false;
  #ended = false;

  constructor(quads: Iterable<RDF.Quad>) {
    super();
    this.#quads = quads[Symbol.iterator]();
  }

  override on(event: string, listener: Listener, once = false): this {
    if (event === "data") this.resume();
    if (event === "readable") queueMicrotask(() => this.#ended || this.emit("readable"));
    return super.on(event, listener, once);
  }

  read(): RDF.Quad | null {
    const next = this.#ended ? undefined : this.#quads.next();
    if (next?.done) {
      this.#ended = true;
      queueMicrotask(() => this.emit("end"));
    }
    return next?.value ?? null;
  }

  resume(): this {
    this.#flowing = true;
    queueMicrotask(() => {
      while (this.#flowing && !this.#ended) {
        const quad = this.read();
        if (quad) this.emit("data", quad);
      }
    });
    return this;
  }

  pause(): this {
    this.#flowing = false;
    return this;
  }

  pipe<T extends NodeJS.WritableStream>(destination: T): T {
    destination.on("drain", () => this.resume());
    this.on("data", (quad) => {
      const hasRoom = destination.write(quad as never);
      if (!hasRoom) this.pause();
    });
    this.on("end", () => destination.end());
    return destination;
  }

  destroy(): void {
    this.#ended = true;
    this.#quads.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RDF.Quad> {
    for (let quad = this.read(); quad; quad = this.read()) yield quad;
  }
}
