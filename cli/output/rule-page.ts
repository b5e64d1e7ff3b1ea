import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ruleIds } from '../../ruleset/rules.ts';
import { BLOCKING_CODES } from '../engine/finding.ts';
import { packageFile, runningCopy } from '../files/installation.ts';

/**
 * Returns the documentation file for one of our rules, or for a built-in finding such as `parser`. The package has one
 * file per page. The copy that `init` puts in `.guardia-oas-lint/` has all pages in `rules.md`.
 */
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

/**
 * Like `rulePageUrl`, but links to a line. VS Code follows `#L12` but ignores heading anchors, so in the copy's single
 * file it would open another rule's page.
 */
export function rulePageUrlByLine(id: string): string | undefined {
  const file = rulePageFile(id);
  if (!file || !runningCopy || !fs.existsSync(file)) return rulePageUrl(id);
  const line = fs.readFileSync(file, 'utf8').split(/\r?\n/).indexOf(`# ${id}`) + 1;
  return `${pathToFileURL(file).href}#L${line}`;
}

/** Returns the Markdown of a rule's page, or undefined if `id` has no page. */
function rulePage(id: string): string | undefined {
  const file = rulePageFile(id);
  const text = file && fs.readFileSync(file, 'utf8');
  if (!runningCopy) return text;
  const pages = text?.replaceAll('\r\n', '\n').split(/^<!-- page -->\n/m);
  return pages?.find((page) => page.trimStart().startsWith(`# ${id}\n`));
}

/** Returns a rule's page with its relative links reduced to plain text, for display outside the manual. */
export function standaloneRulePage(id: string): string | undefined {
  return rulePage(id)?.replace(/\[([^[\]]+)\]\((?!https?:)[^()\s]+\)/g, '$1');
}
