import fs from 'node:fs';
import { ruleIds } from '../../ruleset/rules.ts';
import { BLOCKERS } from '../engine/finding.ts';
import { packageFile } from '../files/paths.ts';

/** The manual's page for one of our rules, or for a finding that the command itself reports. */
export function rulePageFile(id: string): string | undefined {
  if (BLOCKERS.includes(id)) return packageFile(`docs/findings/${id}.md`);
  return ruleIds.includes(id) ? packageFile(`docs/rules/${id.replace('guardia-', '')}.md`) : undefined;
}

export function rulePage(id: string): string | undefined {
  const file = rulePageFile(id);
  return file && fs.readFileSync(file, 'utf8');
}

/** The page for showing away from the manual, where its relative links would lead nowhere. They become their text. */
export function detachedRulePage(id: string): string | undefined {
  return rulePage(id)?.replace(/\[([^[\]]+)\]\((?!https?:)[^()\s]+\)/g, '$1');
}
