import { type BaselineEntry, entryAt } from '../../functions/baseline/entry.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { Finding } from './finding.ts';

export function entryOf({ code, path, subject }: Finding, file: string): BaselineEntry {
  // Another ruleset's findings differ only by their wording, so they are told apart by counting.
  return entryAt(file, path, code, ruleIds.includes(code) ? subject : '');
}
