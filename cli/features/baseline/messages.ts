import type { Counted } from '../../../functions/baseline/entry.ts';
import type { Path } from '../../../functions/document/node.ts';
import { count, printable, series } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import type { ParsedFile } from '../../files/parse.ts';

const STALE_SHOWN = 10;

export const UPDATE_TO_TIGHTEN =
  'Some of its entries list no operations, so they cover new operations too. Run --update-baseline once to tighten them.';

export const UPDATE_FORMER_ENTRIES =
  'Some of its entries are from an earlier release, and may cover several codes or reasons. Run --update-baseline once to tighten them.';

/** Returns the summary lines that list the entries which no longer match a finding. */
export function staleLines(stale: readonly Counted[], showAll: boolean): string[] {
  if (stale.length === 0) return [];
  const listed = showAll ? stale : stale.slice(0, STALE_SHOWN);
  const entries = count(stale.length, 'baseline entry no longer matches', 'baseline entries no longer match');
  return [
    `${entries}; --prune-baseline removes what is fixed, so that it cannot come back:`,
    ...listed.map(({ file, at, rule, subject, usages }) =>
      printable(`  ${[rule, `${file}#${at}`, subject, forUsages(usages).trim()].filter(Boolean).join('  ')}`),
    ),
    ...(listed.length < stale.length ? [`  and ${stale.length - listed.length} more; --all lists them.`] : []),
  ];
}

/**
 * Returns the finding that `--fail-on-stale` reports for a stale entry. `path` is the entry's location in the baseline
 * file.
 */
export function staleFinding({ rule, usages }: Counted, baseline: ParsedFile, path: Path): Finding {
  return {
    code: 'stale-baseline',
    message: printable(`This entry of ${rule} no longer matches${forUsages(usages)}. Run --prune-baseline.`),
    severity: 0,
    source: baseline.source.uri,
    path,
    range: baseline.rangeOf(path),
    subject: '',
  };
}

export function missingContractLines(contracts: readonly string[]): string[] {
  if (contracts.length === 0) return [];
  return [
    printable(
      `The baseline keeps the entries of ${series(contracts)}, which ${contracts.length > 1 ? 'do' : 'does'} not exist. If a contract is gone for good, delete its key from the baseline.`,
    ),
  ];
}

function forUsages(usages: readonly string[] = []): string {
  return usages.length > 0 ? ` for ${series(usages, 'and', 4)}` : '';
}
