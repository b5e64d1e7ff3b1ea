import type { CodeActionParams, Diagnostic, Position, Range } from 'vscode-languageserver';
import { pathOf } from '../../../../functions/document/node.ts';
import { remember } from '../../../../functions/remember.ts';
import type { Violation } from '../../../../functions/violation.ts';
import { byPosition, type Finding, identityOf } from '../../../engine/finding.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import type { LintedContract, ServerView } from '../view.ts';
import type { ContractFinding } from './planned-action.ts';

/** One finding, as reported by each of the contracts that share its file. */
export type SharedFinding = [ContractFinding, ...ContractFinding[]];

const isBefore = (left: Position, right: Position) => (left.line - right.line || left.character - right.character) < 0;
export const touch = (left: Range, right: Range) =>
  !isBefore(left.end, right.start) && !isBefore(right.end, left.start);

export function matchesFinding(diagnostic: Diagnostic, { code, message, range }: Finding): boolean {
  return diagnostic.code === code && touch(diagnostic.range, range) && String(diagnostic.message).includes(message);
}

/**
 * Whether a finding touches the requested range or matches a diagnostic in the request. The latter is for Neovim, which
 * sends every diagnostic on the cursor's line.
 */
export function isRequested(finding: Finding, { range, context }: CodeActionParams): boolean {
  return touch(finding.range, range) || context.diagnostics.some((one) => matchesFinding(one, finding));
}

/** Returns the findings of our own rules that a request asks about. */
export function findingsInRange(
  file: string,
  contracts: readonly LintedContract[],
  params: CodeActionParams,
  view: ServerView,
): SharedFinding[] {
  const isAsked = (finding: Finding) => view.isSame(finding.source, file) && isRequested(finding, params);
  const found = new Map<string, ContractFinding[]>();
  for (const { findings, checked, configuration } of contracts) {
    if (!checked) continue;
    const byRule = new Map<string, Map<string, Violation>>();
    for (const finding of findings.filter(isAsked).sort(byPosition)) {
      const identity = identityOf(finding);
      const violation = remember(byRule, finding.code, () => byIdentity(checked, finding.code)).get(identity);
      if (violation) remember(found, identity, () => []).push({ finding, violation, checked, configuration });
    }
  }
  return [...found.values()] as SharedFinding[];
}

export function violationsOf({ violations }: CheckedContract, code: string): readonly Violation[] {
  return [...violations].find(([rule]) => rule.name === code)?.[1] ?? [];
}

function byIdentity(checked: CheckedContract, code: string): Map<string, Violation> {
  const identity = ({ at, subject }: Violation) =>
    identityOf({ code, source: at.source.uri, path: pathOf(at), subject });
  return new Map(violationsOf(checked, code).map((violation) => [identity(violation), violation]));
}
