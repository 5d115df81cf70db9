// What the listener's thread and the store's thread tell each other about a request.
import type { MessagePort } from "node:worker_threads";

export interface ListenerSettings {
  port: number;
  host: string;
  /** The values of the `Host` and `Origin` headers that are served, in lower case. `*` stands for any. */
  allowedHosts: string[];
  allowedOrigins: string[];
  maxBytes: number;
}

/** A request that has been read whole. */
export interface Received {
  method: string;
  url: string;
  accept: string | undefined;
  contentType: string | undefined;
  body: Uint8Array;
  /** Shared memory that is set to 1 when the client disconnects. A running query can read it, and cannot hear a message. */
  clientGone: Int32Array;
  /** Carries the parts of the reply. The listener asks for each part after the first with an empty message. */
  port: MessagePort;
}

export type ListenerMessage = { listening: number } | { request: Received };

export interface ReplyPart {
  /** In the first part only. */
  head?: { status: number; headers: Record<string, string> };
  chunks: (string | Uint8Array)[];
  /** "failed" means that the body broke off after its status was sent. */
  state: "more" | "done" | "failed";
}

/** A request that is not carried out, with its HTTP status. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  toReplyPart(): ReplyPart {
    const headers = { ...this.headers, "content-type": "text/plain; charset=utf-8" };
    return { head: { status: this.status, headers }, chunks: [`${this.message}\n`], state: "done" };
  }
}
