import { isRule } from '../../../../functions/rule-id.ts';
import type { PageCell, PageData, PageTarget } from './data.ts';

/** Each state has a sign of its own, so none depends on colour. */
const LINT_STATES = { documented: '✓', missing: '?', disallowed: '✕', faulty: '!' };
const TRAFFIC_STATES = { seen: '✓', 'seen, faulty': '!', 'not seen': '○', undocumented: '✕', 'not counted': '–' };
const REVIEW_STATES = { removed: '−', 'breaking change': 'Δ' };
export const SIGNS = { ...LINT_STATES, ...TRAFFIC_STATES, ...REVIEW_STATES, 'filtered out': '·' };
export type State = keyof typeof SIGNS;

/** Returns the states that this kind of report can have, for its legend. */
export function statesOf({ isTraffic, changes }: PageData): State[] {
  return Object.keys(isTraffic ? TRAFFIC_STATES : { ...LINT_STATES, ...(changes && REVIEW_STATES) }) as State[];
}

/** Returns the state of an operation or cell that a review's changes break, and otherwise undefined. */
export function breakingStateOf(data: PageData, { changes = [], removed }: PageTarget): State | undefined {
  if (!changes.some((index) => data.changes?.[index]?.breaking)) return undefined;
  return removed ? 'removed' : 'breaking change';
}

export function stateOf(data: PageData, cell: PageCell): State {
  const { documented, seen, findings } = cell;
  if (data.isTraffic) {
    if (!documented) return 'undocumented';
    if (!seen) return seen === 0 ? 'not seen' : 'not counted';
    return findings.length > 0 ? 'seen, faulty' : 'seen';
  }
  const breaking = breakingStateOf(data, cell);
  if (breaking) return breaking;
  if (!documented) return 'missing';
  if (findings.some((index) => isRule(data.findings[index]?.rule, 'guardia-status-method'))) return 'disallowed';
  return findings.length > 0 ? 'faulty' : 'documented';
}
