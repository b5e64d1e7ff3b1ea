import type { Finding } from '../../engine/finding.ts';
import { commentText } from '../markup.ts';
import { lineAndColumn, type Report, repositoryPaths, severityWord, summaryOf, tally } from '../report.ts';

export const FINDINGS_HEAD = '| Place | Severity | Rule | Message |\n|---|---|---|---|\n';

export function* findingRows(findings: readonly Finding[]): Iterable<string> {
  const pathOf = repositoryPaths();
  for (const finding of findings) {
    const { source, code, message } = finding;
    const cells = [`${pathOf(source)}:${lineAndColumn(finding)}`, severityWord(finding), code, message];
    yield `| ${cells.map(commentText).join(' | ')} |\n`;
  }
}

export function* markdown(report: Report): Iterable<string> {
  const { findings } = report;
  yield `**${tally(findings) || 'No findings'}.** ${summaryOf(report).map(commentText).join(' ')}\n`;
  if (findings.length === 0) return;
  yield `\n${FINDINGS_HEAD}`;
  yield* findingRows(findings);
}
