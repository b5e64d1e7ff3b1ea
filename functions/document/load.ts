import { type BrokenReference, crawl } from './crawl.ts';
import { rootOf, type Source } from './node.ts';
import { type Broken, References } from './references.ts';
import { isRemote } from './uri.ts';
import type { Version } from './version.ts';

/** Opens a file. If the file is not ready, it returns a promise: await it and call again. */
export type Opener = (uri: string) => Source | Broken | Promise<unknown>;

/** Stands in for a file that is not open yet. It is never reported, because the crawl is then repeated. */
const NOT_OPEN_YET: Broken = {};

export interface Loaded {
  readonly references: References;
  readonly broken: readonly BrokenReference[];
}

/**
 * Opens every file that a contract references. The crawl is synchronous, so it is repeated after waiting for files that
 * were not ready, and after finding an `$id` that an earlier reference needed.
 */
export async function loadFiles(source: Source, version: Version, open: Opener): Promise<Loaded> {
  // From OpenAPI 3.1 on, a reference can name a schema by its `$id` or `$anchor`.
  const resolvesIds = version >= 3.1;
  // Each crawl adds the files that it opens, so the next one knows their `$id`s from the start.
  const files = new Set([source]);
  // A URL may be the `$id` of a local schema, so none is fetched until the local files are all known.
  let isLocalOnly = resolvesIds;
  for (;;) {
    const pending: Promise<unknown>[] = [];
    let hasDeferredUrl = false;
    const openNow = (uri: string): Source | Broken => {
      if (uri === source.uri) return source;
      if (isLocalOnly && isRemote(uri)) {
        hasDeferredUrl = true;
        return NOT_OPEN_YET;
      }
      const opened = open(uri);
      if (!(opened instanceof Promise)) return opened;
      pending.push(opened);
      return NOT_OPEN_YET;
    };
    const references = new References(openNow, resolvesIds, files);
    const broken = crawl(rootOf(source), version, references);
    if (pending.length === 0 && !references.resolvedTooEarly()) {
      if (!hasDeferredUrl) return { references, broken };
      isLocalOnly = false;
    }
    await Promise.all(pending);
  }
}
