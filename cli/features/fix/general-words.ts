// Tells a general reason (RESOURCE_NOT_FOUND) from one about a subject (LEDGER_NOT_FOUND). The lists below hold the
// words that could describe an error of any API. Every other word names a subject.

const ANY_STATUS = `a an the of to for in on at by or and is are was be has not no non too many much cannot can could
  error failure failed fail problem general generic unknown unexpected unspecified other invalid valid bad wrong missing
  required unsupported supported allowed denied rejected refused exceeded reached request resource operation api http`;

const SERVER = `internal server service system application upstream downstream dependency backend gateway proxy network
  connection unavailable available temporarily temporary transient down under maintenance overload overloaded busy capacity
  draining restarting shutting timeout timed time out deadline crash crashed unhandled exception fault processing response
  implemented feature retry try again later`;

const ACCESS = `auth authentication authenticated unauthenticated authorization authorized unauthorized credential token
  bearer key access session header expired revoked malformed forbidden permission insufficient scope role privilege`;

const BY_STATUS: Record<string, string> = {
  400: 'parameter param argument input field value format malformed validation syntax body payload json',
  401: ACCESS,
  402: 'payment',
  403: ACCESS,
  404: 'found exist does such entity object record route path endpoint url',
  405: 'method',
  406: 'acceptable accept media type format',
  408: 'timeout timed time out slow',
  409: 'conflict conflicting state concurrent modification update version already exist duplicate',
  410: 'gone deleted removed',
  412: 'precondition etag version mismatch',
  413: 'large body payload content entity size limit',
  415: 'media content type',
  422: 'business rule violated violation validation unprocessable entity content input field value',
  428: 'precondition',
  429: 'rate limit limited quota throttled fast slow down exhausted',
};

/**
 * Splits a name into lower-case stems, so that singular and plural match: `/ledgerEntries/{id}` gives ledger, entry,
 * id.
 */
export function wordsOf(name: string): string[] {
  const words =
    name
      .replace(/([a-z\d])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  // A final "e" is dropped too. Otherwise "batches" would become "batche" and not match "batch".
  return words.map((word) =>
    word
      .replace(/ies$/, 'y')
      .replace(/(?<=..[^su])s$/, '')
      .replace(/(?<=...)e$/, ''),
  );
}

const anyStatus = new Set(wordsOf(ANY_STATUS));
const server = new Set(wordsOf(SERVER));
const byStatus = new Map(Object.entries(BY_STATUS).map(([status, words]) => [status, new Set(wordsOf(words))]));

/** What a reason is about: `ledger` for LEDGER_NOT_FOUND, and nothing for the general RESOURCE_NOT_FOUND. */
export function subjectOf(reason: string, status: string): string[] {
  const general = status.startsWith('5') ? server : byStatus.get(status);
  return wordsOf(reason).filter((word) => !anyStatus.has(word) && !general?.has(word));
}
