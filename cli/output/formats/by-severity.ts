import type { Finding } from '../../engine/finding.ts';

/** Sorts errors first, for a format that may have to drop findings. Findings of equal severity keep their order. */
export function bySeverity(findings: readonly Finding[]): Finding[] {
  return [...findings].sort((left, right) => left.severity - right.severity);
}
