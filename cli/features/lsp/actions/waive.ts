import type { Use } from '../../../../functions/contract/model.ts';
import { WAIVER_KEY } from '../../../../functions/contract/waivers.ts';
import { addressOf, child, isMapping, isText, type Node, slot } from '../../../../functions/document/node.ts';
import { remember } from '../../../../functions/remember.ts';
import { allOf, EditMaker, type Edits } from '../../fix/edit-maker.ts';
import { type Offer, offerOf, openerOf, type Sighting } from './offer.ts';
import { type Sightings, verdictsOf } from './sightings.ts';

/** A waiver with no reason waives nothing, and only a person knows the reason. */
const REASON = 'TODO: say why this rule does not apply here.';

/** Past this many waivers, one on the root is offered too. */
const FEW = 5;

type Kind = 'response' | 'operation' | 'path item' | 'contract';

/** An object that can carry a waiver. */
interface Scope {
  readonly kind: Kind;
  readonly node: Node;
}

type Placed = Scope & { readonly edits: Edits };

/** Offers the waivers that silence a finding in every contract that has it, and as few others as can be. */
export function waiveOffers(sightings: Sightings): Offer[] {
  const plans = sightings.map(narrowest);
  if (plans.includes(undefined)) return [];
  const narrow = once((plans as Placed[][]).flat());
  const roots = sightings.map((sighting) =>
    placer(sighting)({ kind: 'contract', node: sighting.reading.contract.root }),
  );
  return (narrow.length > FEW ? [narrow, roots] : [narrow]).flatMap((plan) => {
    const edits = allOf(...plan.map((placed) => placed.edits));
    return edits ? offerOf(`Waive ${sightings[0].finding.code} ${whereOf(plan)}`, edits, openerOf(sightings)) : [];
  });
}

function whereOf(plan: readonly Scope[]): string {
  const { kind } = plan[0] as Scope;
  if (plan.length === 1) return kind === 'contract' ? 'in the whole contract' : `for this ${kind}`;
  return plan.every((other) => other.kind === kind) ? `for ${plan.length} ${kind}s` : `in ${plan.length} places`;
}

function once(plan: readonly Placed[]): Placed[] {
  return [...new Map(plan.map((placed) => [addressOf(placed.node), placed])).values()];
}

/** A fault of the set-up has no uses, and no waiver reaches it. */
function narrowest(sighting: Sighting): Placed[] | undefined {
  const { finding, verdict, reading } = sighting;
  const uses = verdict.uses.flat().filter((use) => !reading.contract.waivers.waive(finding.code, [[use]]));
  const place = placer(sighting);
  const firstOpen = (scopes: Scope[]) => scopes.map(place).find(({ edits }) => edits);
  const address = `${addressOf(verdict.fault.at)}/`;
  // A waiver on a shared response would outlast this use of it, so it goes there only for a fault of the response itself.
  const isItsOwn = ({ layers = [], operation }: Use) =>
    layers.length === 1 || ![operation.at, operation.node].some((node) => address.startsWith(`${addressOf(node)}/`));
  const ladders = [
    (use: Use) => [...(isItsOwn(use) ? responseAt(use, -1) : []), ...above(use)],
    above,
    // Other tools object to a key beside a `$ref`, so it is chosen only where it spares another finding.
    (use: Use) => [...responseAt(use, 0), ...above(use)],
  ];
  const plans = ladders
    .map((ladder) => uses.map((use) => firstOpen(ladder(use))))
    .filter((plan): plan is Placed[] => plan.length > 0 && !plan.includes(undefined));
  const costs = plans.map((plan) => silencedBy(plan, sighting));
  return plans[costs.indexOf(Math.min(...costs))];
}

function responseAt({ layers }: Use, index: number): Scope[] {
  const node = layers?.at(index);
  return node ? [{ kind: 'response', node }] : [];
}

/** From the operation up to the root. */
function above({ operation: { scopes, node: own, at } }: Use): Scope[] {
  const kindOf = (node: Node, index: number): Kind =>
    index === 0 ? 'contract' : node.value === own.value || node.value === at.value ? 'operation' : 'path item';
  return scopes.map((node, index) => ({ kind: kindOf(node, index), node })).reverse();
}

function placer({ finding, reading }: Sighting): (scope: Scope) => Placed {
  const editor = new EditMaker(reading.files);
  const editsOn = (node: Node): Edits => {
    if (!isMapping(node.value)) return undefined;
    const entries = child(node, WAIVER_KEY);
    const blank = entries && slot(entries, finding.code);
    if (blank?.value !== undefined && !isText(blank.value)) return editor.set(blank, REASON);
    const waiver = { [finding.code]: REASON };
    return entries ? editor.add(slot(node, WAIVER_KEY), waiver) : editor.annotate(node, WAIVER_KEY, waiver);
  };
  const known = new Map<Node, Placed>();
  return (scope) => remember(known, scope.node, () => ({ ...scope, edits: editsOn(scope.node) }));
}

/** How many of the rule's findings lose a use to the plan. */
function silencedBy(plan: readonly Scope[], { finding, reading }: Sighting): number {
  const carriers = new Set(plan.map(({ node }) => node.value));
  const isCovered = ({ operation, layers = [] }: Use) =>
    [...layers, ...operation.scopes].some(({ value }) => carriers.has(value));
  return verdictsOf(reading, finding.code).filter(
    ({ waived, uses }) => !waived && uses.some((group) => group.some(isCovered)),
  ).length;
}
