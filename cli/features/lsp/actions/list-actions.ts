import path from 'node:path';
import type { CodeActionParams } from 'vscode-languageserver';
import { remember } from '../../../../functions/remember.ts';
import type { Finding } from '../../../engine/finding.ts';
import { isAmong } from '../../../files/links.ts';
import { relativeTo } from '../../../files/paths.ts';
import { isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import type { LintedContract, ServerView } from '../view.ts';
import { findingsInRange, type SharedFinding } from './findings-in-range.ts';
import { fixAllAction } from './fix-all.ts';
import type { PlannedAction } from './planned-action.ts';
import { fixActionPlanner } from './quick-fix.ts';
import { registerActions } from './register.ts';
import { registryKeyActions } from './registry-keys.ts';
import { suggestionActions } from './suggestions.ts';
import { waiveActions } from './waive.ts';

export const QUICK_FIX = 'quickfix';
export const REFACTOR = 'refactor.rewrite';
export const FIX_ALL = 'source.fixAll.guardia-oas-lint';

/**
 * Each edit is verified by parsing its file again. To bound that work, a large selection gets actions only for its
 * first findings: as many as fit in this budget, but at least `MIN_FINDINGS`.
 */
const CHECKED_CHARACTERS = 20_000_000;
const MIN_FINDINGS = 8;

export interface ListedAction {
  readonly kind: string;
  readonly planned: PlannedAction;
  /** The findings that the action resolves. */
  readonly findings: Finding[];
}

/** Whether a request names this kind of action, or a kind that includes it. */
export function isAskedFor(kind: string, { context: { only } }: CodeActionParams): boolean {
  return (only ?? []).some((one) => one === '' || `${kind}.`.startsWith(`${one}.`));
}

/** Lists the code actions for a request in the order in which they are shown: fixes first, then waivers. */
export function actionsFor(
  file: string,
  contracts: LintedContract[],
  params: CodeActionParams,
  view: ServerView,
): ListedAction[] {
  const { only } = params.context;
  const maxFindings = Math.max(MIN_FINDINGS, CHECKED_CHARACTERS / (view.textOf(file)?.length || 1));
  const wantsQuickFixes = !only?.length || isAskedFor(QUICK_FIX, params);
  const selected = wantsQuickFixes ? findingsInRange(file, contracts, params, view).slice(0, maxFindings) : [];
  const fixActionsFor = fixActionPlanner(contracts, view);
  const fixes = quickFixesOf(selected, (contractFindings) => [
    ...fixActionsFor(contractFindings),
    ...contractFindings.flatMap(suggestionActions),
    ...contractFindings.flatMap((reported) => registerActions(reported, view)),
  ]);
  const safe = fixes
    .filter(({ planned }) => planned.isSafe && planned.files?.every((edited) => view.isSame(edited, file)))
    .flatMap(({ findings }) => findings);
  const planned = fixAllAction(file, contracts, view);
  // The editor sends a request without `only` whenever the cursor moves. Computing "fix all" needs a full lint, so such
  // a request gets it only if there is a safe fix at the cursor.
  const isSource = isAskedFor(FIX_ALL, params) || (!only?.length && safe.length > 0);
  return [
    ...(wantsQuickFixes ? registryKeyActions(file, params, view) : []).map((one) => ({ ...one, kind: QUICK_FIX })),
    ...withDistinctTitles(fixes, file),
    ...(safe.length > 0 ? [{ kind: QUICK_FIX, planned, findings: safe }] : []),
    ...quickFixesOf(selected, waiveActions),
    ...(isSource ? [{ kind: FIX_ALL, planned, findings: [] }] : []),
  ];
}

/** Adds the file's name to actions with equal titles, as when a shared fragment's reason can go into two registries. */
function withDistinctTitles(entries: readonly ListedAction[], file: string): ListedAction[] {
  return entries.map((entry) => {
    const { title, targetFile } = entry.planned;
    if (!targetFile || !entries.some(({ planned }) => planned.title === title && planned.targetFile !== targetFile))
      return entry;
    const name = relativeTo(path.dirname(file), targetFile);
    return { ...entry, planned: { ...entry.planned, title: `${title} in ${name}` } };
  });
}

/** Plans the actions for each finding. An action that resolves several findings is listed once. */
function quickFixesOf(
  selected: readonly SharedFinding[],
  plan: (contractFindings: SharedFinding) => PlannedAction[],
): ListedAction[] {
  const entries = new Map<string, ListedAction>();
  for (const contractFindings of selected) {
    const pulledFiles = contractFindings.flatMap(({ configuration }) => configuration.pulledFiles);
    const isReadOnly = (file: string) =>
      isAmong(file, pulledFiles) ||
      contractFindings.some(({ configuration }) => isGeneratedContract(file, configuration.generatedContracts));
    for (const planned of plan(contractFindings)) {
      if (planned.files?.some(isReadOnly)) continue;
      const entry = remember(entries, planned.key, (): ListedAction => ({ kind: QUICK_FIX, planned, findings: [] }));
      entry.findings.push(contractFindings[0].finding);
    }
  }
  return [...entries.values()];
}
