import { count, printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { shown } from '../../files/paths.ts';
import { byFile, lineAndColumn, type Report, severityWord, tally } from '../report.ts';
import { paletteOf } from './codeframe.ts';

/** Returns the end of a finding's row: its dotted path, then its documentation URL if that was requested. */
export function trailer({ path, documentationUrl }: Finding): string {
  const dotted = path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${key}`))
    .join('');
  return printable(documentationUrl ? `${dotted}  ${documentationUrl}` : dotted);
}

export function* closingLine(report: Report): Iterable<string> {
  const { findings, quiet, traffic } = report;
  const { bold } = paletteOf(report);
  if (findings.length > 0) yield `${bold(`✖ ${count(findings.length, 'problem')} (${tally(findings)})`)}\n`;
  else if (!quiet) yield 'No findings.\n';
  if (traffic?.coverageFailure) yield `${bold(`✖ ${traffic.coverageFailure}`)}\n`;
}

/** Spectral's stylish format: a table for each file, with one row per finding. */
export function* stylish(report: Report): Iterable<string> {
  const paint = paletteOf(report);
  for (const [file, findings] of byFile(report.findings)) {
    const widest = (cell: (finding: Finding) => string) =>
      findings.reduce((most, finding) => Math.max(most, cell(finding).length), 0);
    const [locationWidth, words, codes] = [widest(lineAndColumn), widest(severityWord), widest(({ code }) => code)];
    yield `${paint.underline(shown(file))}\n`;
    for (const finding of findings) {
      const cells = [
        paint.dim(lineAndColumn(finding).padStart(locationWidth)),
        paint.severity(finding, severityWord(finding).padStart(words)),
        printable(finding.code).padEnd(codes),
        finding.message,
        paint.dim(trailer(finding)),
      ];
      yield `  ${cells.join('  ').trimEnd()}\n`;
    }
    yield '\n';
  }
  yield* closingLine(report);
}
