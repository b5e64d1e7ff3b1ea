import { count, printable, series } from '../../../functions/text/wording.ts';
import { shown } from '../../files/paths.ts';
import { type Report, tally } from '../../output/report.ts';
import type { Change } from './change.ts';
import type { Review } from './review.ts';

export type ReviewReport = Report & { readonly review: Review };

/** Returns the review's one-line result, such as `No new findings, 1 breaking change and 3 findings fixed.` */
export function headlineOf({ findings, review: { changes, fixed, uncompared } }: ReviewReport): string {
  const breaking = changes.filter((change) => change.breaking).length;
  const parts = [
    findings.length > 0 ? `${count(findings.length, 'new finding')} (${tally(findings)})` : 'No new findings',
    ...(breaking > 0 ? [count(breaking, 'breaking change')] : uncompared.length > 0 ? [] : ['no breaking changes']),
    ...(changes.length > breaking ? [count(changes.length - breaking, 'other change')] : []),
    ...(fixed > 0 ? [`${count(fixed, 'finding')} fixed`] : []),
  ];
  const caveat = ` ${count(uncompared.length, 'file')} could not be compared, so a breaking change may be hidden.`;
  const preset = changes.some(({ kind }) => kind === 'preset') ? ' The preset changed.' : '';
  return `${series(parts)}.${preset}${uncompared.length > 0 ? caveat : ''}`;
}

/**
 * Whether the review has or may hide a breaking change, or changes the preset. Its summary then has no check mark, even
 * if it passes.
 */
export function needsAttention({ changes, uncompared }: Review): boolean {
  return uncompared.length > 0 || changes.some(({ breaking, kind }) => breaking || kind === 'preset');
}

export function uncomparedLines({ uncompared }: Review): string[] {
  return uncompared.map(({ file, reason }) => `${shown(file)} was not compared: ${reason}`);
}

export function titleOf({ message, component }: Change): string {
  return component ? `${message} in ${component}` : message;
}

/** Names the operations that a change affects. If there are several contracts, each name includes its contract. */
export function operationNames({ operations }: Change, contracts: readonly { file: string }[]): string[] {
  const isAlone = (contract: string) => contracts.length === 1 && contracts[0]?.file === contract;
  return operations.map(({ contract, method, path, status }) =>
    printable(`${method} ${path}${status ? ` ${status}` : ''}${isAlone(contract) ? '' : ` (${shown(contract)})`}`),
  );
}

export function sectionsOf(changes: readonly Change[]): [title: string, changes: Change[]][] {
  const sections: [string, Change[]][] = [
    ['Breaking changes', changes.filter(({ breaking }) => breaking)],
    ['Other changes', changes.filter(({ breaking }) => !breaking)],
  ];
  return sections.filter(([, members]) => members.length > 0);
}

/** Converts a review to the plain data that the general output formats can show. */
export function comparisonOf(report: ReviewReport): NonNullable<Report['comparison']> {
  return {
    headline: headlineOf(report),
    needsAttention: needsAttention(report.review),
    changes: report.review.changes.map((change) => ({
      title: titleOf(change),
      breaking: change.breaking,
      isToPreset: change.kind === 'preset',
      operations: operationNames(change, report.run.contracts),
      affected: change.operations.map((at) => (change.kind === 'status' ? { ...at, status: change.subject } : at)),
      removes:
        change.action === 'removed' && (change.kind === 'operation' || change.kind === 'status')
          ? change.kind
          : undefined,
    })),
    earlier: report.review.earlier,
  };
}
