// A request as the handlers see it.
import { decodeText } from "../../input/encoding.js";
import { HttpError, type Received } from "./messages.js";
import { Parameters, parseForm } from "./parameters.js";

export interface Request {
  /** HEAD is given as GET. */
  method: string;
  url: URL;
  /** From the address and from a form. A body that is a query or an update counts as the parameter of that name. */
  parameters: Parameters;
  accept: string;
  /** The whole Content-Type header. */
  contentType: string;
  /** The Content-Type header without its parameters, in lower case. */
  mediaType: string;
  body: Uint8Array;
  /** Whether the client has disconnected. */
  cancelled(): boolean;
}

export function parseRequest({ method, url: address, accept, contentType = "", body, clientGone }: Received): Request {
  const url = new URL(address);
  const mediaType = contentType.replace(/;.*/s, "").trim().toLowerCase();
  const form = mediaType === "application/x-www-form-urlencoded" ? parseForm(body, contentType) : [];
  const fields = [...parseForm(Buffer.from(url.search.slice(1))), ...form];
  const operation = /^application\/sparql-(query|update)$/.exec(mediaType)?.[1];
  // Some clients send the Content-Type of a query on a GET, with the query in the address and no body.
  const hasBody = body.length > 0 || (method === "POST" && !fields.some(([name]) => name === operation));
  if (operation && hasBody) fields.push([operation, decodeText(body, contentType)]);
  const parameters = new Parameters(fields);
  return {
    method: method === "HEAD" ? "GET" : method,
    url,
    parameters,
    accept: parameters.text("Accept") || accept || "*/*",
    contentType,
    mediaType,
    body,
    cancelled: () => Atomics.load(clientGone, 0) !== 0,
  };
}

/** Refuses every method but these. */
export function requireMethod({ method }: Request, ...methods: string[]): void {
  if (methods.includes(method)) return;
  const allow = methods.join(", ").replace("GET", "GET, HEAD");
  throw new HttpError(405, `${method} is not supported here. The methods are ${allow}`, { allow });
}
