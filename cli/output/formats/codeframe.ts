import picocolors from 'picocolors';
import { remember } from '../../../functions/remember.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { commandName } from '../../files/installation.ts';
import { formatLocation } from '../../files/parse.ts';
import { compare, shown } from '../../files/paths.ts';
import { byFile, headlineOf, type Report, severityWord, summaryOf, tally } from '../report.ts';

/** A run with up to this many findings shows them all. A longer one shows only the first few of each rule. */
const SHORT_RUN = 20;
const SHOWN_PER_RULE = 3;

export function paletteOf({ colour }: Report) {
  const colours = picocolors.createColors(colour);
  const bySeverity = [colours.red, colours.yellow, colours.blue, colours.dim];
  return {
    ...colours,
    severity: (finding: Pick<Finding, 'severity'>, text: string) => (bySeverity[finding.severity] ?? String)(text),
  };
}

/** The default format: each finding with the source lines around it, and then a summary. */
export function* codeframe(report: Report): Iterable<string> {
  yield* framedFindings(report);
  if (report.quiet) return;
  const { findings, failed } = report;
  const { bold, red, green } = paletteOf(report);
  const headline =
    failed || findings.length === 0 ? headlineOf(report) : `${tally(findings)}, below the fail severity.`;
  yield `${bold(failed ? red(`✖ ${headline}`) : green(`✔ ${headline}`))}\n`;
  for (const line of summaryOf(report)) yield `${line}\n`;
  if (findings.some(({ code }) => code.startsWith('guardia-')))
    yield `Run "${commandName()} explain <rule>" to read about a rule.\n`;
}

/** The findings with their frames, then their counts by rule. */
export function* framedFindings(report: Report): Iterable<string> {
  const { findings, all, quiet } = report;
  const paint = paletteOf(report);
  const most = all || findings.length <= SHORT_RUN ? Number.POSITIVE_INFINITY : SHOWN_PER_RULE;
  const rules = new Map<string, { code: string; severity: number; total: number }>();
  const picked = findings.filter(
    ({ code, severity }) => ++remember(rules, `${severity}${code}`, () => ({ code, severity, total: 0 })).total <= most,
  );

  for (const [file, group] of byFile(picked)) {
    yield `${paint.underline(shown(file))}\n\n`;
    for (const finding of group) {
      const { code, range, message, documentationUrl } = finding;
      yield `  ${paint.cyan(formatLocation(file, range))}  ${paint.severity(finding, severityWord(finding))}  ${paint.dim(printable(code))}\n  ${message}\n`;
      if (documentationUrl) yield `  ${printable(documentationUrl)}\n`;
      const frame = report.frames.of(finding);
      const width = String(frame.at(-1)?.number).length;
      for (const { number, text, mark } of frame) {
        yield `    ${paint.dim(`${String(number).padStart(width)} |`)} ${text}\n`;
        if (mark)
          yield `    ${paint.dim(`${' '.repeat(width)} |`)} ${' '.repeat(mark[0])}${paint.severity(finding, '^'.repeat(mark[1] - mark[0]))}\n`;
      }
      yield '\n';
    }
  }

  const rows = quiet
    ? []
    : [...rules.values()].sort((a, b) => a.severity - b.severity || b.total - a.total || compare(a.code, b.code));
  const width = Math.max(...rows.map(({ total }) => String(total).length));
  for (const row of rows) {
    const rest = row.total > most ? paint.dim(`  (${row.total - most} not shown)`) : '';
    yield `  ${String(row.total).padStart(width)}  ${paint.severity(row, severityWord(row).padEnd(7))}  ${printable(row.code)}${rest}\n`;
  }
  if (rows.length > 0) yield '\n';
  const rest = findings.length - picked.length;
  if (rest > 0)
    yield `Showing the first ${SHOWN_PER_RULE} of each rule. Pass --all to see the other ${count(rest, 'finding')}.\n`;
}
