import path from 'node:path';
import type { CodeActionParams } from 'vscode-languageserver';
import { remember } from '../../../../functions/remember.ts';
import type { Finding } from '../../../engine/finding.ts';
import type { Examination, View } from '../view.ts';
import { type ContractFindings, findingsInRange } from './findings-in-range.ts';
import { fixAllAction } from './fix-all.ts';
import { fixActionPlanner } from './fixes.ts';
import type { PlannedAction } from './planned-action.ts';
import { registerActions } from './register.ts';
import { suggestionActions } from './suggestions.ts';
import { waiveActions } from './waive.ts';

export const QUICK_FIX = 'quickfix';
export const FIX_ALL = 'source.fixAll.guardia-oas-lint';

/** Each edit is checked by parsing its file again, so a wide selection gets fixes for its first findings only. */
const CHECKED_CHARACTERS = 20_000_000;
const LEAST_FINDINGS = 8;

export interface ListedAction {
  readonly kind: string;
  readonly planned: PlannedAction;
  /** Those that it answers. */
  readonly findings: Finding[];
}

/** What a request may be offered, in the order of a menu: what mends, then what waives. */
export function actionsFor(
  file: string,
  examinations: Examination[],
  params: CodeActionParams,
  view: View,
): ListedAction[] {
  const { only } = params.context;
  const isWanted = (kind: string) => only?.some((one) => one === '' || `${kind}.`.startsWith(`${one}.`));
  const most = Math.max(LEAST_FINDINGS, CHECKED_CHARACTERS / (view.textOf(file)?.length || 1));
  const asked =
    !only?.length || isWanted(QUICK_FIX) ? findingsInRange(file, examinations, params, view).slice(0, most) : [];
  const fixOffers = fixActionPlanner(examinations);
  const fixes = entriesOf(asked, (reports) => [
    ...fixOffers(reports),
    ...reports.flatMap(suggestionActions),
    ...reports.flatMap((reported) => registerActions(reported, view.workspace)),
  ]);
  const safe = fixes.filter(({ planned }) => planned.isSafe).flatMap(({ findings }) => findings);
  const planned = fixAllAction(examinations, view.workspace);
  // A request for no kind comes with each move of the cursor, and must not cost a lint where nothing is to be fixed.
  const isSource = isWanted(FIX_ALL) || (!only?.length && safe.length > 0);
  return [
    ...toldApart(fixes, file),
    ...(safe.length > 0 ? [{ kind: QUICK_FIX, planned, findings: safe }] : []),
    ...entriesOf(asked, waiveActions),
    ...(isSource ? [{ kind: FIX_ALL, planned, findings: [] }] : []),
  ];
}

/** A fragment that several services share may be registered with each. */
function toldApart(entries: readonly ListedAction[], file: string): ListedAction[] {
  return entries.map((entry) => {
    const { title, into } = entry.planned;
    if (!into || !entries.some(({ planned }) => planned.title === title && planned.into !== into)) return entry;
    const name = path.posix.relative(path.posix.dirname(file), into);
    return { ...entry, planned: { ...entry.planned, title: `${title} in ${name}` } };
  });
}

/** An offer that several findings share stands once. */
function entriesOf(
  asked: readonly ContractFindings[],
  offersFor: (reports: ContractFindings) => PlannedAction[],
): ListedAction[] {
  const entries = new Map<string, ListedAction>();
  for (const reports of asked) {
    for (const planned of offersFor(reports)) {
      const entry = remember(entries, planned.key, (): ListedAction => ({ kind: QUICK_FIX, planned, findings: [] }));
      entry.findings.push(reports[0].finding);
    }
  }
  return [...entries.values()];
}
