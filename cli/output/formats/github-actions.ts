import { printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { logText } from '../markup.ts';
import { breakingChangeLines, headlineOf, lineAndColumn, type Report, repositoryPaths, summaryOf } from '../report.ts';

const COMMANDS = ['error', 'warning', 'notice', 'notice'];

/** GitHub shows this many annotations of each level per step. The others appear only in the log. */
const ANNOTATIONS_KEPT = 10;

const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

export function* githubActions(report: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  for (const finding of report.findings) yield annotation(finding, pathOf(finding.source));
  if (report.traffic?.coverageFailure)
    yield `::error title=min-coverage::${escapeData(report.traffic.coverageFailure)}\n`;
  if (!report.quiet) for (const line of closingLines(report)) yield `${logText(line)}\n`;
}

function annotation(finding: Finding, file: string): string {
  const { code, severity, message, range, documentationUrl } = finding;
  const { start, end } = range;
  // GitHub takes columns only for an annotation on one line.
  const columns = start.line === end.line ? `,col=${start.character + 1},endColumn=${end.character + 1}` : '';
  const properties = `title=${escapeProperty(code)},file=${escapeProperty(file)},line=${start.line + 1},endLine=${end.line + 1}${columns}`;
  // The log shows none of the properties, so the message repeats them.
  const text = logText(`${file}:${lineAndColumn(finding)} ${code}: ${message}`);
  return `::${COMMANDS[severity]} ${properties}::${escapeData(documentationUrl ? `${text}\n${logText(documentationUrl)}` : text)}\n`;
}

function* closingLines(report: Report): Iterable<string> {
  const { findings, failed, comparison } = report;
  yield* breakingChangeLines(report);
  yield* summaryOf(report);
  const overflows = (level: string) =>
    findings.filter(({ severity }) => COMMANDS[severity] === level).length > ANNOTATIONS_KEPT;
  if (COMMANDS.some(overflows))
    yield `GitHub annotates only the first ${ANNOTATIONS_KEPT} findings of each level. This log has them all.`;
  yield `${failed ? '✖' : comparison?.needsAttention ? '⚠' : '✔'} ${comparison?.headline ?? headlineOf(report)}`;
}
