// RDF4J's transactions: POST begins one, PUT with an `action` works in it, and DELETE rolls it back.
import { randomUUID } from "node:crypto";
import { HttpError } from "./messages.js";
import { answerQuery, RDF4J_DEFAULTS, runUpdate } from "./operations.js";
import { type Reply, textReply } from "./replies.js";
import type { QuadStates, Repository, Session } from "./repository.js";
import { type Request, requireMethod } from "./request.js";
import { addStatements, countStatements, getStatements, removeListedStatements } from "./statements.js";

/** A transaction that is not used for this long is rolled back. */
const IDLE_MS = 60_000;
const MAX_OPEN = 1000;
/** Each read sees all that was committed before it, and nothing that is committed while its result is sent. */
const ISOLATION_LEVELS = ["NONE", "READ_UNCOMMITTED", "READ_COMMITTED", "SNAPSHOT_READ"];

interface Transaction {
  changes: QuadStates;
  expiry: NodeJS.Timeout;
}

const ACTIONS = new Map<string, (request: Request, session: Session) => Reply | Promise<Reply>>([
  ["QUERY", (request, session) => answerQuery(request, session, RDF4J_DEFAULTS)],
  ["UPDATE", runUpdate],
  ["GET", getStatements],
  ["SIZE", countStatements],
  ["ADD", addStatements],
  ["DELETE", removeListedStatements],
]);

export class Transactions {
  readonly #repository: Repository;
  readonly #open = new Map<string, Transaction>();

  constructor(repository: Repository) {
    this.#repository = repository;
  }

  begin(request: Request): Reply {
    requireMethod(request, "POST");
    const { parameters, url } = request;
    parameters.allowOnly();
    for (const name of parameters.names().filter((name) => /isolation-?level$/i.test(name))) {
      const level = parameters.text(name)?.replace(/.*#/, "") ?? "";
      if (!ISOLATION_LEVELS.includes(level))
        throw new HttpError(400, `The isolation level ${level} is not supported. The strongest is SNAPSHOT_READ`);
    }
    if (this.#open.size >= MAX_OPEN) throw new HttpError(503, `${MAX_OPEN} transactions are open already`);
    const id = randomUUID();
    this.#open.set(id, { changes: new Map(), expiry: setTimeout(() => this.#open.delete(id), IDLE_MS) });
    return { status: 201, headers: { location: `${url.origin}${this.#repository.path}/transactions/${id}` } };
  }

  act(request: Request, id: string): Reply | Promise<Reply> {
    requireMethod(request, "PUT", "POST", "DELETE");
    const repository = this.#repository;
    const { expiry, changes } = this.#find(id);
    expiry.refresh();
    const action = request.method === "DELETE" ? "ROLLBACK" : request.parameters.take("action")?.toUpperCase();
    const handler = ACTIONS.get(action ?? "");
    if (handler) {
      // The transaction is looked up again, since it may end while a body is being parsed.
      return handler(request, {
        settings: repository.settings,
        read: (work) => repository.read(work, this.#find(id).changes),
        write: (work) => repository.write(work, this.#find(id).changes),
      });
    }
    request.parameters.allowOnly("action");
    switch (action) {
      case "PING":
        return textReply(IDLE_MS);
      case "PREPARE":
        return { status: 200 };
      case "COMMIT":
      case "ROLLBACK":
        if (action === "COMMIT") repository.commit(changes);
        clearTimeout(expiry);
        this.#open.delete(id);
        return { status: action === "COMMIT" ? 200 : 204 };
      default:
        throw new HttpError(400, `The action must be ${[...ACTIONS.keys()].join(", ")}, PING, PREPARE or COMMIT`);
    }
  }

  #find(id: string): Transaction {
    const transaction = this.#open.get(id);
    if (transaction) return transaction;
    throw new HttpError(404, `No such transaction is open. One that is idle for ${IDLE_MS / 1000} s is rolled back`);
  }
}
