// After a redirect, a file's relative references start where it was found, not where it was asked for. That place is
// recorded with the file's bytes, so that it passes through every `Workspace`.

const destinations = new WeakMap<Buffer, string>();

export function recordRedirect(bytes: Buffer, destination: string): void {
  destinations.set(bytes, destination);
}

/** The URL or name at which a download was found, if that is not the one that was asked for. */
export function redirectOf(bytes: Buffer): string | undefined {
  return destinations.get(bytes);
}
