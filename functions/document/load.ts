import { type BrokenReference, crawl } from './crawl.ts';
import { rootOf, type Source } from './node.ts';
import { type Broken, References } from './references.ts';
import { isRemote } from './uri.ts';
import type { Version } from './version.ts';

/** Opens a file. If the file is not ready, it returns a promise: await it and call again. */
export type Opener = (uri: string) => Source | Broken | Promise<unknown>;

export interface Loaded {
  readonly references: References;
  readonly broken: readonly BrokenReference[];
}

/**
 * Opens every file that a contract references. The crawl is synchronous, so it is repeated after waiting for files that
 * were not ready, and after finding an `$id` that an earlier reference needed.
 */
export async function loadFiles(source: Source, version: Version, open: Opener): Promise<Loaded> {
  const byName = version >= 3.1;
  const files = new Set([source]);
  // A URL may be the `$id` of a local schema, so none is fetched until the local files are all known.
  let isLocalOnly = byName;
  for (;;) {
    const pending: Promise<unknown>[] = [];
    let hasDeferredUrl = false;
    const openNow = (uri: string): Source | Broken => {
      if (uri === source.uri) return source;
      if (isLocalOnly && isRemote(uri)) {
        hasDeferredUrl = true;
        return {};
      }
      const opened = open(uri);
      if (!(opened instanceof Promise)) return opened;
      pending.push(opened);
      return {};
    };
    const references = new References(openNow, byName, files);
    const broken = crawl(rootOf(source), version, references);
    if (pending.length === 0 && !references.resolvedTooEarly()) {
      if (!hasDeferredUrl) return { references, broken };
      isLocalOnly = false;
    }
    await Promise.all(pending);
  }
}
