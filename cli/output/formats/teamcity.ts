import { printable } from '../../../functions/text/wording.ts';
import { allRules } from '../../../ruleset/rules.ts';
import { type Report, repositoryPaths } from '../report.ts';

const SEVERITIES = ['ERROR', 'WARNING', 'INFO', 'WEAK WARNING'];

function serviceMessage(name: string, attributes: Record<string, unknown>): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => `${key}='${printable(String(value)).replace(/['|[\]]/g, '|$&')}'`,
  );
  return `##teamcity[${name} ${pairs.join(' ')}]\n`;
}

export function* teamcity({ findings, traffic }: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  for (const id of new Set(findings.map(({ code }) => code))) {
    const description = allRules.find((rule) => rule.id === id)?.description ?? id;
    yield serviceMessage('inspectionType', { id, name: id, category: 'openapi', description });
  }
  for (const { code, message, source, range, severity } of findings) {
    yield serviceMessage('inspection', {
      typeId: code,
      message,
      file: pathOf(source),
      line: range.start.line + 1,
      SEVERITY: SEVERITIES[severity],
    });
  }
  if (traffic?.coverageFailure)
    yield serviceMessage('buildProblem', { description: traffic.coverageFailure, identity: 'min-coverage' });
}
