import { type BaselineEntry, entryAt } from '../../functions/baseline/entry.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { Finding } from './finding.ts';

/** Returns the baseline entry that matches a finding. */
export function entryOf({ code, path, subject }: Finding, file: string): BaselineEntry {
  // Another ruleset's findings have no subject that survives rewording, so the baseline only counts them.
  return entryAt(file, path, code, ruleIds.includes(code) ? subject : '');
}
