import type { Position, Range } from '../../../functions/document/lines.ts';
import { jsonArray } from '../../files/json-text.ts';
import { type Report, repositoryPaths } from '../report.ts';
import { fingerprints } from './fingerprint.ts';

const SEVERITIES = ['critical', 'major', 'minor', 'info'];

const position = ({ line, character }: Position) => ({ line: line + 1, column: character + 1 });

export function codeClimate(report: Report): Iterable<string> {
  return issues(report, ({ start, end }) => ({ positions: { begin: position(start), end: position(end) } }));
}

/** GitLab's Code Quality report is a list of Code Climate issues, with locations given as line numbers. */
export function gitlab(report: Report): Iterable<string> {
  return issues(report, ({ start, end }) => ({ lines: { begin: start.line + 1, end: end.line + 1 } }));
}

function* issues({ findings }: Report, positionOf: (range: Range) => object): Iterable<string> {
  const pathOf = repositoryPaths();
  const fingerprintOf = fingerprints(pathOf);
  yield* jsonArray(findings, (finding) => ({
    type: 'issue',
    check_name: finding.code,
    description: finding.message,
    categories: ['Compatibility'],
    severity: SEVERITIES[finding.severity],
    fingerprint: fingerprintOf(finding),
    location: {
      path: pathOf(finding.source),
      ...positionOf(finding.range),
    },
  }));
  yield '\n';
}
