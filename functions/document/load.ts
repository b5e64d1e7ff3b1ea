import { type BrokenReference, crawl } from './crawl.ts';
import { rootOf, type Source } from './node.ts';
import { type Broken, References } from './references.ts';
import type { Version } from './version.ts';

/** Gives a file at once, or a promise after which asking again gives it. */
export type Opener = (uri: string) => Source | Broken | Promise<unknown>;

export interface Loaded {
  readonly references: References;
  readonly broken: readonly BrokenReference[];
}

/** Opens every file that a contract reaches. Reading is synchronous, so it starts over after files that had to be awaited. */
export async function loadFiles(source: Source, version: Version, open: Opener): Promise<Loaded> {
  for (;;) {
    const pending: Promise<unknown>[] = [];
    const references = new References((uri) => {
      const opened = uri === source.uri ? source : open(uri);
      if (!(opened instanceof Promise)) return opened;
      pending.push(opened);
      return {};
    }, version >= 3.1);
    const broken = crawl(rootOf(source), version, references);
    if (pending.length === 0) return { references, broken };
    await Promise.all(pending);
  }
}
