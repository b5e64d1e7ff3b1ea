import { count, series } from '../../../functions/text/wording.ts';
import { jsonArray } from '../../files/json-text.ts';
import { shown } from '../../files/paths.ts';
import { framedFindings, paletteOf } from '../../output/formats/codeframe.ts';
import { publicFinding } from '../../output/formats/json.ts';
import { FINDINGS_HEAD, findingRows, rowsWithin, summaryText } from '../../output/formats/markdown.ts';
import { commentText } from '../../output/markup.ts';
import { summaryOf } from '../../output/report.ts';
import type { Change } from './change.ts';
import {
  headlineOf,
  needsAttention,
  operationNames,
  type ReviewReport,
  sectionsOf,
  titleOf,
  uncomparedLines,
} from './wording.ts';

const CHANGES_SHOWN = 50;
const OPERATIONS_SHOWN = 8;

/** GitHub takes a comment of 65,536 characters. This leaves room for headings and for a bot's own lines. */
const COMMENT_BYTES = 58_000;

type OperationsOf = (change: Change) => string[];
type Palette = Record<'bold' | 'red' | 'green' | 'dim', (text: string) => string>;
const NO_COLOUR: Palette = { bold: String, red: String, green: String, dim: String };

/** Lists changes for a terminal, with the breaking ones first. */
export function* changeLines(
  all: readonly Change[],
  operationsOf: OperationsOf,
  showsAll: boolean,
  { bold, red, green, dim }: Palette = NO_COLOUR,
): Iterable<string> {
  const [mostChanges, mostOperations] = showsAll
    ? [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY]
    : [CHANGES_SHOWN, OPERATIONS_SHOWN];
  for (const [title, changes] of sectionsOf(all)) {
    yield* [bold(title), ''];
    for (const change of changes.slice(0, mostChanges)) {
      const affected = operationsOf(change);
      const sign = { added: green('+'), removed: red('-'), changed: '~' }[change.action];
      if (affected.length === 1 && !change.component) yield `  ${sign} ${affected[0]}: ${change.message}`;
      else {
        yield `  ${sign} ${titleOf(change)}${affected.length > 0 ? `, which reaches ${count(affected.length, 'place')}:` : ''}`;
        for (const operation of affected.slice(0, mostOperations)) yield `      ${dim(operation)}`;
        if (affected.length > mostOperations)
          yield `      ${dim(`and ${affected.length - mostOperations} more; --all shows them`)}`;
      }
    }
    if (changes.length > mostChanges) yield `  and ${changes.length - mostChanges} more; --all shows them`;
    yield '';
  }
}

interface Table {
  readonly title: string;
  readonly head: string;
  readonly rows: readonly string[];
}

export function changeTables(all: readonly Change[], operationsOf: OperationsOf): Table[] {
  return sectionsOf(all).map(([title, changes]) => ({
    title,
    head: '| Change | Where |\n|---|---|\n',
    rows: changes.map(
      (change) =>
        `| ${commentText(titleOf(change))} | ${commentText(series(operationsOf(change), 'and', OPERATIONS_SHOWN))} |\n`,
    ),
  }));
}

/** Writes as much of the tables as fits in a comment. `fullFormat` is the option that shows every row. */
export function* markdownSections(sections: readonly Table[], fullFormat: string): Iterable<string> {
  let left = COMMENT_BYTES;
  for (const [index, { title, head, rows }] of sections.entries()) {
    // Each section gets a share of the size limit, so that many findings cannot push out a breaking change.
    const { kept, bytes } = rowsWithin(left / (sections.length - index), rows);
    left -= bytes;
    yield `\n### ${title} (${rows.length})\n\n${head}`;
    yield* kept;
    if (kept.length < rows.length)
      yield `\n${rows.length - kept.length} more did not fit. ${fullFormat} shows them all.\n`;
  }
}

function* terminal(report: ReviewReport): Iterable<string> {
  const palette = paletteOf(report);
  const { bold, red, green, yellow } = palette;
  if (report.findings.length > 0) yield `${bold('New findings')}\n\n`;
  yield* framedFindings(report);
  const operationsOf = (change: Change) => operationNames(change, report.run.contracts);
  for (const line of changeLines(report.review.changes, operationsOf, report.all, palette)) yield `${line}\n`;
  const { uncompared } = report.review;
  if (uncompared.length > 0) {
    yield `${bold('Not compared')}\n\n`;
    for (const { file, reason } of uncompared) yield `  ${yellow('?')} ${shown(file)}: ${reason}\n`;
    yield '\n';
  }
  if (report.quiet) return;
  const [paint, mark] = report.failed ? [red, '✖'] : needsAttention(report.review) ? [yellow, '⚠'] : [green, '✔'];
  yield `${bold(paint(`${mark} ${headlineOf(report)}`))}\n`;
  for (const line of summaryOf(withoutUncompared(report))) yield `${line}\n`;
}

function* markdown(report: ReviewReport): Iterable<string> {
  const { findings, failed, review } = report;
  const mark = failed ? '❌' : needsAttention(review) ? '⚠️' : '✅';
  yield `## ${mark} API review ${failed ? 'failed' : 'passed'}: ${headlineOf(report)}\n`;
  const sections = changeTables(review.changes, (change) => operationNames(change, report.run.contracts));
  if (findings.length > 0)
    sections.unshift({ title: 'New findings', head: FINDINGS_HEAD, rows: [...findingRows(findings)] });
  if (review.uncompared.length > 0) {
    const rows = review.uncompared.map(
      ({ file, reason }) => `| ${commentText(shown(file))} | ${commentText(reason)} |\n`,
    );
    sections.push({ title: 'Not compared', head: '| File | Why |\n|---|---|\n', rows });
  }

  yield* markdownSections(sections, '`-f html`');
  yield `\n${summaryText(withoutUncompared(report))}\n`;
}

/** Removes the summary lines about uncompared files, for formats that list those files in a section of their own. */
function withoutUncompared(report: ReviewReport): ReviewReport {
  const lines = new Set(uncomparedLines(report.review));
  return { ...report, summaryLines: report.summaryLines.filter((remark) => !lines.has(remark)) };
}

function* json({ findings, review }: ReviewReport): Iterable<string> {
  yield '{"findings":';
  yield* jsonArray(findings, publicFinding);
  yield ',"changes":';
  yield* jsonArray(review.changes, (change) => change);
  yield ',"uncompared":';
  yield* jsonArray(review.uncompared, (entry) => entry);
  yield '}\n';
}

/** The formats that have a special layout for reviews. Any other format shows the new findings as `lint` would. */
export const reviewFormats: Record<string, (report: ReviewReport) => Iterable<string>> = {
  codeframe: terminal,
  markdown,
  json,
};
