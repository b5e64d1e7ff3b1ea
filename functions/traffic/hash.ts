/**
 * Returns a 53-bit hash. It is written by hand because this layer has no `node:crypto`, and Web Crypto is asynchronous.
 * Baselines store fingerprints that are made with it, so its results must never change.
 */
export function hashOf(texts: readonly string[]): number {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (const text of texts) {
    for (let index = 0; index <= text.length; index++) {
      const code = index < text.length ? text.charCodeAt(index) : 0x10000;
      low = Math.imul(low ^ code, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 13;
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
