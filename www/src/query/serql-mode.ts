// Highlighting for SeRQL, with the token names of CodeMirror's SPARQL mode.
import type { StreamParser } from "@codemirror/language";

const KEYWORDS =
  /^(select|construct|distinct|from|where|order|by|asc|desc|limit|offset|using|namespace|as|and|or|not|like|ignore|case|null|true|false|union|all|intersect|minus)$/i;

export const serql: StreamParser<unknown> = {
  token(stream) {
    if (stream.match(/^"([^"\\]|\\.)*"?/)) return "string";
    if (stream.match(/^<[^\s<>]+>/) || stream.match(/^[\w.-]*:[\w.-]*/)) return "atom";
    if (stream.match(/^-?\d+(\.\d+)?/)) return "number";
    if (stream.match(/^\w[\w.-]*/))
      return KEYWORDS.test(stream.current()) || stream.peek() === "(" ? "keyword" : "variableName.local";
    stream.next();
    return null;
  },
};
