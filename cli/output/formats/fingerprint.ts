import { createHash } from 'node:crypto';
import { keyOf } from '../../../functions/baseline/entry.ts';
import { entryOf } from '../../engine/baseline-entry.ts';
import type { Finding } from '../../engine/finding.ts';

/** Gives each finding of a run its own id, which survives moved lines, another working folder and new wording. */
export function fingerprints(pathOf: (file: string) => string): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const key = keyOf(entryOf(finding, pathOf(finding.source)));
    const repeat = seen.get(key) ?? 0;
    seen.set(key, repeat + 1);
    return createHash('sha256').update(`${key}\n${repeat}`).digest('hex').slice(0, 32);
  };
}
