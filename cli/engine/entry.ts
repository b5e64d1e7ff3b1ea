import { pointerOf } from '../../functions/document/node.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { Finding } from './finding.ts';

/** A finding without what changes while the fault stays: its line, its wording, its position in a list. */
export interface Entry {
  readonly file: string;
  /** A JSON pointer, with `*` for positions in lists. */
  readonly at: string;
  readonly rule: string;
  readonly subject: string;
}

export function entryOf({ code, path, subject }: Finding, file: string): Entry {
  const at = pointerOf(path.map((key) => (typeof key === 'number' ? '*' : key)));
  // Another ruleset's findings differ only by their wording, so they are told apart by counting.
  return { file, at, rule: code, subject: ruleIds.includes(code) ? subject : '' };
}

/** `/a/{id}` and `/a/{ledgerId}` are one path. */
export function withoutParameterNames(path: string): string {
  return path.replace(/\{[^{}]*\}/g, '{}');
}

export function keyOf({ file, at, rule, subject }: Entry): string {
  return `${file}\n${withoutParameterNames(at)}\n${rule}\n${subject}`;
}
