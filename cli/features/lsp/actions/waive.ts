import type { Usage } from '../../../../functions/contract/model.ts';
import { WAIVER_KEY } from '../../../../functions/contract/waivers.ts';
import { addressOf, child, isMapping, isText, type Node, slot } from '../../../../functions/document/node.ts';
import { remember } from '../../../../functions/remember.ts';
import type { RuleId } from '../../../../functions/rule-id.ts';
import { allOf, EditMaker, type Edits } from '../../../engine/edit-maker.ts';
import { type SharedFinding, violationsOf } from './findings-in-range.ts';
import { actionOf, type ContractFinding, openerOf, type PlannedAction } from './planned-action.ts';

/** A waiver has no effect without a reason, and only the user knows the real one. */
const REASON = 'TODO: say why this rule does not apply here.';

/** If a finding needs more waivers than this, a single waiver for the whole contract is offered too. */
const MAX_NARROW_WAIVERS = 5;

type ScopeKind = 'response' | 'operation' | 'path item' | 'contract';

/** An object that can carry a waiver. */
interface WaiverScope {
  readonly kind: ScopeKind;
  readonly node: Node;
}

type PlannedWaiver = WaiverScope & { readonly edits: Edits };

/**
 * Returns the actions that waive a finding in every contract that reports it, while hiding as few others as possible.
 */
export function waiveActions(contractFindings: SharedFinding): PlannedAction[] {
  const plans = contractFindings.map(narrowestWaivers);
  if (plans.includes(undefined)) return [];
  const narrow = withoutDuplicates((plans as PlannedWaiver[][]).flat());
  const roots = contractFindings.map((reported) =>
    waiverPlanner(reported)({ kind: 'contract', node: reported.checked.contract.root }),
  );
  return (narrow.length > MAX_NARROW_WAIVERS ? [narrow, roots] : [narrow]).flatMap((plan) => {
    const edits = allOf(...plan.map((waiver) => waiver.edits));
    return edits
      ? actionOf(`Waive ${contractFindings[0].finding.code} ${whereOf(plan)}`, edits, openerOf(contractFindings))
      : [];
  });
}

function whereOf(plan: readonly WaiverScope[]): string {
  const { kind } = plan[0] as WaiverScope;
  if (plan.length === 1) return kind === 'contract' ? 'in the whole contract' : `for this ${kind}`;
  return plan.every((other) => other.kind === kind) ? `for ${plan.length} ${kind}s` : `in ${plan.length} places`;
}

function withoutDuplicates(plan: readonly PlannedWaiver[]): PlannedWaiver[] {
  return [...new Map(plan.map((waiver) => [addressOf(waiver.node), waiver])).values()];
}

/**
 * Plans a waiver for each usage of a finding. It tries three strategies, and picks the one that hides the fewest
 * findings. Returns undefined for a finding with no usages, such as a configuration error, which cannot be waived.
 */
function narrowestWaivers(reported: ContractFinding): PlannedWaiver[] | undefined {
  const { finding, violation, checked } = reported;
  const usages = (violation.usages ?? []).filter(
    (usage) => !checked.contract.waivers.waive(finding.code as RuleId, [[usage]]),
  );
  const planWaiver = waiverPlanner(reported);
  const firstEditable = (scopes: WaiverScope[]) => scopes.map(planWaiver).find(({ edits }) => edits);
  const address = `${addressOf(violation.at)}/`;
  // A waiver on a shared response also applies to other operations. So it goes there only if the violation is in the
  // response, and not in this operation's use of it.
  const belongsOnResponse = ({ layers = [], operation }: Usage) =>
    layers.length === 1 || ![operation.at, operation.node].some((node) => address.startsWith(`${addressOf(node)}/`));
  const strategies = [
    (usage: Usage) => [...(belongsOnResponse(usage) ? responseAt(usage, -1) : []), ...enclosingScopes(usage)],
    enclosingScopes,
    // Other tools reject a key beside a `$ref`, so this strategy comes last and wins only if it hides fewer findings.
    (usage: Usage) => [...responseAt(usage, 0), ...enclosingScopes(usage)],
  ];
  const plans = strategies
    .map((scopesOf) => usages.map((usage) => firstEditable(scopesOf(usage))))
    .filter((plan): plan is PlannedWaiver[] => plan.length > 0 && !plan.includes(undefined));
  const costs = plans.map((plan) => silencedBy(plan, reported));
  return plans[costs.indexOf(Math.min(...costs))];
}

function responseAt({ layers }: Usage, index: number): WaiverScope[] {
  const node = layers?.at(index);
  return node ? [{ kind: 'response', node }] : [];
}

/** Returns the operation, its path item and the contract's root, in that order. */
function enclosingScopes({ operation: { scopes, node: own, at } }: Usage): WaiverScope[] {
  const kindOf = (node: Node, index: number): ScopeKind =>
    index === 0 ? 'contract' : node.value === own.value || node.value === at.value ? 'operation' : 'path item';
  return scopes.map((node, index) => ({ kind: kindOf(node, index), node })).reverse();
}

function waiverPlanner({ finding, checked }: ContractFinding): (scope: WaiverScope) => PlannedWaiver {
  const editor = new EditMaker(checked.files);
  const editsOn = (node: Node): Edits => {
    if (!isMapping(node.value)) return undefined;
    const entries = child(node, WAIVER_KEY);
    const blank = entries && slot(entries, finding.code);
    if (blank?.value !== undefined && !isText(blank.value)) return editor.set(blank, REASON);
    const waiver = { [finding.code]: REASON };
    return entries ? editor.add(slot(node, WAIVER_KEY), waiver) : editor.annotate(node, WAIVER_KEY, waiver);
  };
  const known = new Map<Node, PlannedWaiver>();
  return (scope) => remember(known, scope.node, () => ({ ...scope, edits: editsOn(scope.node) }));
}

/** Counts the rule's findings for which these waivers would cover at least one usage. */
function silencedBy(plan: readonly WaiverScope[], { finding, checked }: ContractFinding): number {
  const carriers = new Set(plan.map(({ node }) => node.value));
  const isCovered = ({ operation, layers = [] }: Usage) =>
    [...layers, ...operation.scopes].some(({ value }) => carriers.has(value));
  return violationsOf(checked, finding.code).filter(({ waived, usages }) => !waived && usages?.some(isCovered)).length;
}
