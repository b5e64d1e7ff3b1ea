import { remember } from '../../../../functions/remember.ts';
import type { Violation } from '../../../../functions/violation.ts';
import type { Fix } from '../../../engine/finding.ts';
import { NonErrorUsage } from '../../../engine/non-error-usage.ts';
import { type MayRefer, mayReferAmong } from '../../../engine/refs.ts';
import { agreed } from '../../../engine/run.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import { type ComponentsOutput, componentsOutputOf } from '../../../project/components/output.ts';
import { planFixes, planSafeFixes } from '../../fix/plan.ts';
import type { LintedContract, ServerView } from '../view.ts';
import type { SharedFinding } from './findings-in-range.ts';
import { actionOf, openerOf, type PlannedAction } from './planned-action.ts';
import { isGenerated, withComponents } from './regenerate.ts';

/** Returns a function that plans a finding's quick fix: that of `--fix`, or else that of `--fix --unsafe-fixes`. */
export function fixActionPlanner(
  contracts: readonly LintedContract[],
  view: ServerView,
): (contractFindings: SharedFinding) => PlannedAction[] {
  const mayRefer = mayReferAmong(
    contracts.map(({ file, checked }) => ({ file, files: [...(checked?.files.parsed.keys() ?? [])] })),
  );
  const planners = new Map<CheckedContract, ReturnType<typeof plannerOf>>();
  const usages = contracts.flatMap(({ checked }) =>
    checked ? new NonErrorUsage(checked.contract, checked.files) : [],
  );
  return (contractFindings) => {
    const fix = contractFindings
      .map(({ checked, violation, configuration }) =>
        remember(planners, checked, () => plannerOf(checked, mayRefer, componentsOutputOf(configuration)))(violation),
      )
      .reduce(agreed);
    if (!fix) return [];
    // Another contract may use the same schema for a request or a success response, which a safe fix must not change.
    if (!fix.unsafe && fix.edits.some((edit) => usages.some((usage) => usage.isChangedBy(edit)))) return [];
    const title = fix.unsafe ? `${shortTitle(fix.title)} (unsafe)` : fix.title;
    const action = { ...actionOf(title, fix.edits, openerOf(contractFindings)), isSafe: !fix.unsafe };
    if (!fix.attaches) return [action];
    const output = componentsOutputOf(contractFindings[0].configuration);
    return output && isGenerated(output, view) ? [withComponents(action, fix.edits, output, view)] : [];
  };
}

/**
 * Shortens "that lists A, B, C" to "that lists A and 2 more", so that "(unsafe)" stays visible in the editor's menu.
 */
function shortTitle(title: string): string {
  return title.replace(
    /(?<= that lists [^\s,]+)(?:, (?!in )[^\s,]+){2,}/,
    (rest) => ` and ${rest.split(',').length - 1} more`,
  );
}

function plannerOf(
  { contract, files }: CheckedContract,
  mayRefer: MayRefer,
  output: ComponentsOutput | undefined,
): (violation: Violation) => Fix | undefined {
  const safe = planSafeFixes(contract, files);
  const whole = planFixes(contract, files, { mayRefer, output });
  return (violation) => {
    const fix = safe(violation);
    return fix?.unsafe ? whole(violation) : fix;
  };
}
