import type { Position } from '../input/lines.ts';
import { fingerprints } from './fingerprint.ts';
import { jsonArray } from './json.ts';
import { type Report, repositoryPaths } from './report.ts';

const SEVERITIES = ['critical', 'major', 'minor', 'info'];

const position = ({ line, character }: Position) => ({ line: line + 1, column: character + 1 });

/** An array of Code Climate issues, which is also GitLab's Code Quality report. */
export function* codeClimate({ findings }: Report): Iterable<string> {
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
      positions: { begin: position(finding.range.start), end: position(finding.range.end) },
    },
  }));
  yield '\n';
}
