import { coverOf } from '../baseline/cover.ts';
import { entryAt } from '../baseline/entry.ts';
import { readBaseline } from '../baseline/read.ts';
import { pathOf } from '../document/node.ts';
import type { SetupFile } from '../document/setup-file.ts';
import { isRemote, relativePath } from '../document/uri.ts';
import type { Verdict } from '../finding.ts';

/** Which of one rule's verdicts on a contract a baseline covers. */
export type Frozen = (rule: string, verdicts: readonly Verdict[]) => ReadonlySet<Verdict>;

export function frozenBy(baseline: SetupFile): Frozen {
  const cover = coverOf(readBaseline(baseline));
  const nameOf = (uri: string) => (isRemote(uri) ? uri : relativePath(baseline.source.uri, uri).replace(/^\.\//, ''));
  return (rule, verdicts) =>
    cover(verdicts, ({ fault: { at, subject } }) => entryAt(nameOf(at.source.uri), pathOf(at), rule, subject));
}
