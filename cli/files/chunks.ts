const CHUNK = 1 << 16;

/**
 * Joins small strings into 64 KiB chunks, so that a large report needs few writes and is never held in memory whole.
 */
export function* inChunks(pieces: Iterable<string>): Iterable<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}
