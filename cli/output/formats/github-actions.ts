import { printable } from '../../../functions/text/wording.ts';
import { type Report, repositoryPaths } from '../report.ts';

const COMMANDS = ['error', 'warning', 'notice', 'notice'];

const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

export function* githubActions({ findings }: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  for (const {
    code,
    severity,
    source,
    message,
    range: { start, end },
    documentationUrl,
  } of findings) {
    // GitHub takes columns only for an annotation on one line.
    const columns = start.line === end.line ? `,col=${start.character + 1},endColumn=${end.character + 1}` : '';
    const properties = `title=${escapeProperty(code)},file=${escapeProperty(pathOf(source))},line=${start.line + 1},endLine=${end.line + 1}${columns}`;
    yield `::${COMMANDS[severity]} ${properties}::${escapeData(documentationUrl ? `${message}\n${documentationUrl}` : message)}\n`;
  }
}
