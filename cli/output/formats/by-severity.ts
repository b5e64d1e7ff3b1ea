import type { Finding } from '../../engine/finding.ts';

/** For a format that may have to leave findings out. Those of one severity keep their order. */
export function bySeverity(findings: readonly Finding[]): Finding[] {
  return [...findings].sort((left, right) => left.severity - right.severity);
}
