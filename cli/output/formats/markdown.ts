import { count, shorten } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { commentText } from '../markup.ts';
import { headlineOf, lineAndColumn, type Report, repositoryPaths, severityWord, summaryOf, tally } from '../report.ts';
import { bySeverity } from './by-severity.ts';

/**
 * A GitHub job summary holds 1 MiB. This leaves room for the text around the table, and for the step's other output.
 */
const TABLE_BYTES = 1_000_000;

/** The limit for one cell, in characters, so that one long message cannot crowd out the other rows. */
const LONGEST_TEXT = 1500;

export const FINDINGS_HEAD = '| Location | Severity | Rule | Message |\n|---|---|---|---|\n';

/** Returns a table row for each finding. Errors come first, so that they survive if the table is truncated. */
export function* findingRows(findings: readonly Finding[]): Iterable<string> {
  const pathOf = repositoryPaths();
  for (const finding of bySeverity(findings)) {
    const { source, code, message } = finding;
    const cells = [`${pathOf(source)}:${lineAndColumn(finding)}`, severityWord(finding), code, message];
    yield `| ${cells.map((cell) => commentText(shorten(cell, LONGEST_TEXT))).join(' | ')} |\n`;
  }
}

/** Returns the leading rows that fit in `maxBytes`, and their size. */
export function rowsWithin(maxBytes: number, rows: Iterable<string>): { kept: string[]; bytes: number } {
  const kept: string[] = [];
  let bytes = 0;
  for (const row of rows) {
    const size = Buffer.byteLength(row);
    if (bytes + size > maxBytes) break;
    bytes += size;
    kept.push(row);
  }
  return { kept, bytes };
}

export function summaryText(report: Report): string {
  return commentText(shorten(summaryOf(report).join(' '), LONGEST_TEXT));
}

export function* markdown(report: Report): Iterable<string> {
  const { findings } = report;
  yield `**${headlineOf(report)}** ${summaryText(report)}\n`;
  if (findings.length === 0) return;
  const { kept } = rowsWithin(TABLE_BYTES, findingRows(findings));
  yield `\n${FINDINGS_HEAD}`;
  yield* kept;
  const rest = bySeverity(findings).slice(kept.length);
  if (rest.length > 0)
    yield `\n${count(rest.length, 'more finding')} did not fit (${tally(rest)}). \`-f html\` shows them all.\n`;
}
