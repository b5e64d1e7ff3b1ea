export const MIB = 2 ** 20;

/** docs/reference/recordings.md states these. */
export const LIMITS = {
  entry: 64 * MIB,
  /** The number of objects and arrays in one entry. Each takes far more memory than its text. */
  objects: 1_000_000,
  line: MIB,
  /** The size of a decompressed body, or of one in a separate file. */
  body: 16 * MIB,
  /** A zip is read from its end, so one that is piped or gzipped is held in memory. */
  heldArchive: 64 * MIB,
  /** The requests of a log that wait for their responses. Up to twice this is held. */
  waitingRequests: 16 * MIB,
  archivedFiles: 250_000,
};

export function overCount(what: string, count: number, things: string): string {
  return `${what} is over the limit of ${count.toLocaleString('en')} ${things}`;
}

export function overLimit(what: string, bytes: number): string {
  return `${what} is over the limit of ${bytes / MIB} MiB`;
}
