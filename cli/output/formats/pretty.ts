import { printable } from '../../../functions/text/wording.ts';
import { shown } from '../../files/paths.ts';
import { byFile, lineAndColumn, type Report, severityWord } from '../report.ts';
import { paletteOf } from './codeframe.ts';
import { closingLine, trailer } from './stylish.ts';

const MARGIN = ' '.repeat(12);

/** A block for each finding, with its message wrapped. */
export function* pretty(report: Report): Iterable<string> {
  const paint = paletteOf(report);
  for (const [file, findings] of byFile(report.findings)) {
    yield `File: ${shown(file)}\n\n`;
    for (const finding of findings) {
      const severity = paint.severity(finding, severityWord(finding).toUpperCase());
      yield `  ${lineAndColumn(finding).padEnd(9)} ${severity}  ${paint.bold(printable(finding.code))}\n`;
      for (const line of finding.message.match(/\S.{0,87}(?=\s|$)|\S+/g) ?? []) yield `${MARGIN}${line}\n`;
      if (trailer(finding)) yield `${MARGIN}${paint.dim(trailer(finding))}\n`;
      yield '\n';
    }
  }
  yield* closingLine(report);
}
