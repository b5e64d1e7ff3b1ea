// Tells a request that we cannot read, which must stop the run, from a message that can be skipped.
import { METHODS } from './logged-exchange.ts';

const METHOD = new RegExp(String.raw`\b(?:${METHODS})\b`);
const PATH = /(?:^|[\s"'=,;|])(?:\\?\/|https?:)/;
/** Matches a number that may be a status, but not a part of an address, a port, a time, a path or a duration. */
const STATUS = /(?:^|[\s"'=,;|([>]|[a-z"]:)[1-5]\d\d(?![\w./:-]| ?[mµ]s\b)/i;

const SIGNS_OF_A_REQUEST = [
  // A request line in quotes, or with its protocol.
  String.raw`\] "(?:${METHODS})\b|\b(?:${METHODS}) \S{1,2000} HTTP/\d`,
  // The start of a line in the common format.
  String.raw` - \S{1,200} \[\d\d?/\w{3}/\d{4}:`,
  // Rails writes the status on a later line.
  String.raw`\bStarted (?:${METHODS}) \\?"/`,
  // A field that holds a method.
  String.raw`(?:[Mm]ethod|METHOD|verb)\\?["']?\s?[:=]\s?\\?["']?(?:${METHODS}|${METHODS.toLowerCase()})\b`,
];
const REQUEST = new RegExp(SIGNS_OF_A_REQUEST.join('|'));

/** nginx and Caddy quote a request in their messages about it, and also write it to the access log. */
const SERVER_MESSAGE = /^\d{4}\/\d\d\/\d\d [\d:]+ \[\w+\] \d+#\d+: |^\{.{0,100}"logger":"http\.(?:handlers|log\.error)/;

export function looksLikeRequest(line: string): boolean {
  if (SERVER_MESSAGE.test(line)) return false;
  return REQUEST.test(line) || (STATUS.test(line) && PATH.test(line) && (METHOD.test(line) || hasRequestKeys(line)));
}

function hasRequestKeys(line: string): boolean {
  return /\b(?:url|uri|request_uri)["']?\s?[:=]/i.test(line) && /\bstatus(?:_?code)?["']?\s?[:=]/i.test(line);
}
