import { printable } from '../../functions/text/wording.ts';
import type { Report } from './report.ts';

const NAMES = ['error', 'warning', 'information', 'hint'];

export function* text({ findings }: Report): Iterable<string> {
  for (const { source, range, severity, code, message, documentationUrl } of findings) {
    const place = `${source}:${range.start.line + 1}:${range.start.character + 1}`;
    yield `${printable(`${place} ${NAMES[severity]} ${code} "${message}"${documentationUrl ? ` ${documentationUrl}` : ''}`)}\n`;
  }
}
