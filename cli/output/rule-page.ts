import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ruleIds } from '../../ruleset/rules.ts';
import { BLOCKING_CODES } from '../engine/finding.ts';
import { packageFile, runningCopy } from '../files/installation.ts';

/** The manual's page for one of our rules, or for a finding that the command itself reports. A copy has all in one file. */
function rulePageFile(id: string): string | undefined {
  if (!BLOCKING_CODES.includes(id) && !ruleIds.includes(id)) return undefined;
  if (runningCopy) return path.join(runningCopy, 'rules.md');
  return packageFile(
    BLOCKING_CODES.includes(id) ? `docs/findings/${id}.md` : `docs/rules/${id.replace('guardia-', '')}.md`,
  );
}

export function rulePageUrl(id: string): string | undefined {
  const file = rulePageFile(id);
  return file && `${pathToFileURL(file).href}${runningCopy ? `#${id}` : ''}`;
}

/** VS Code opens a file at a `#L12`, but at its top for a heading's anchor, which in a copy is another rule's page. */
export function rulePageUrlByLine(id: string): string | undefined {
  const file = rulePageFile(id);
  if (!file || !runningCopy || !fs.existsSync(file)) return rulePageUrl(id);
  const line = fs.readFileSync(file, 'utf8').split(/\r?\n/).indexOf(`# ${id}`) + 1;
  return `${pathToFileURL(file).href}#L${line}`;
}

export function rulePage(id: string): string | undefined {
  const file = rulePageFile(id);
  const text = file && fs.readFileSync(file, 'utf8');
  if (!runningCopy) return text;
  const pages = text?.replaceAll('\r\n', '\n').split(/^<!-- page -->\n/m);
  return pages?.find((page) => page.trimStart().startsWith(`# ${id}\n`));
}

/** The page for showing away from the manual, where its relative links would lead nowhere. They become their text. */
export function detachedRulePage(id: string): string | undefined {
  return rulePage(id)?.replace(/\[([^[\]]+)\]\((?!https?:)[^()\s]+\)/g, '$1');
}
