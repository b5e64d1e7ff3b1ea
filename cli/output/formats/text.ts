import { printable } from '../../../functions/text/wording.ts';
import { lineAndColumn, type Report } from '../report.ts';

const NAMES = ['error', 'warning', 'information', 'hint'];

export function* text({ findings }: Report): Iterable<string> {
  for (const finding of findings) {
    const { source, severity, code, message, documentationUrl } = finding;
    const location = `${source}:${lineAndColumn(finding)}`;
    yield `${printable(`${location} ${NAMES[severity]} ${code} "${message}"${documentationUrl ? ` ${documentationUrl}` : ''}`)}\n`;
  }
}
