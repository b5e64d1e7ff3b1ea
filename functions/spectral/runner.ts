import type { IFunctionResult, Rule, RulesetFunctionContext } from '@stoplight/spectral-core';
import { readContract, type Standard } from '../contract/read.ts';
import type { BrokenReference } from '../document/crawl.ts';
import { loadFiles } from '../document/load.ts';
import { type Node, pathOf, rootOf, slot } from '../document/node.ts';
import { versionOf } from '../document/version.ts';
import { remember } from '../remember.ts';
import type { RuleId } from '../rule-id.ts';
import { printable } from '../text/wording.ts';
import { type Check, runRule, type Violation } from '../violation.ts';
import type { Baselined } from './baselined.ts';
import { foldFalseBrokenReferences, foldFalseWarnings, misreadsReferences } from './false-warnings.ts';
import { asLiteral, type Inventory, installLocationTokens, type LocatedDocument } from './inventory.ts';
import { SpectralSources } from './sources.ts';

/** Connects a rule to Spectral: it gives the rule the contract model, and gives Spectral the rule's violations. */
export type Runner = (
  rule: RuleId,
  check: Check,
  context: RulesetFunctionContext,
) => Promise<IFunctionResult[] | undefined> | undefined;

/** A rule function cannot report a `parser` finding, so unreadable operations are reported under this rule instead. */
const REPORTS_UNREADABLE: RuleId = 'guardia-success-documented';

type RuleReporter = (rule: RuleId, check: Check, context: RulesetFunctionContext) => IFunctionResult[];

/** The runner for Spectral's own command and extension. It reads each document once, for all rules. */
export function spectralRunner(standard: Standard, baselined?: Baselined): Runner {
  const runs = new WeakMap<object, { rules: Map<string, Rule>; reporter: Promise<RuleReporter | undefined> }>();
  return async (rule, check, context) => {
    const { rules, reporter } = remember(runs, context.documentInventory, () => {
      const rules = new Map<string, Rule>();
      return {
        rules,
        reporter: prepare(context.documentInventory as unknown as Inventory, standard, rules, baselined),
      };
    });
    // Spectral calls every enabled rule before the contract has been read, so this map is complete when checks run.
    rules.set(rule, context.rule as Rule);
    return (await reporter)?.(rule, check, context);
  };
}

/** Creates a result about the contract as a whole, which is reported at its `openapi` or `swagger` key. */
export function resultAtVersion(inventory: Inventory, message: string): IFunctionResult {
  const { root, resultAt } = begin(inventory);
  const key = 'swagger' in (inventory.document.data as object) ? 'swagger' : 'openapi';
  return root ? resultAt(slot(rootOf(root), key), message) : { message: asLiteral(message), path: [key] };
}

function begin(inventory: Inventory) {
  foldFalseWarnings(inventory);
  const sources = new SpectralSources(inventory);
  const token = installLocationTokens(inventory);
  const resultAt = (at: Node, message: string): IFunctionResult => ({
    message: asLiteral(message),
    path: token({ document: sources.documents.get(at.source) as LocatedDocument, path: pathOf(at).map(String) }),
  });
  return { root: sources.root(), open: sources.open, resultAt };
}

async function prepare(
  inventory: Inventory,
  standard: Standard,
  enabledRules: ReadonlyMap<string, Rule>,
  baselined?: Baselined,
): Promise<RuleReporter | undefined> {
  const { root, open, resultAt } = begin(inventory);
  if (!root) return undefined;
  // Spectral's format has matched, so a version that is newer than any known here is read as the newest.
  const version = versionOf(root.data) ?? 3.2;
  const { references, broken } = await loadFiles(root, version, open);
  const contract = readContract(rootOf(root), version, references, standard, (rule, at = rootOf(root)) =>
    isErrorAt(enabledRules.get(rule), at),
  );
  const unread = [
    ...contract.unreadable,
    ...(misreadsReferences(inventory) ? takeOverReferences(inventory, broken) : []),
  ];
  return (rule, check, context) => {
    const violations = runRule(contract, rule, check).filter(({ waived }) => !waived);
    // A violation that an override hides must not use up a baseline's count.
    const isOn = ({ at }: Violation) => isOnAt(context.rule as Rule, at);
    const reported = baselined?.(contract, rule, violations.filter(isOn)) ?? violations;
    return [
      ...(rule === REPORTS_UNREADABLE ? unread : []).map(({ at, problem }) => resultAt(at, printable(problem))),
      ...reported.map(({ at, message }) => resultAt(at, message)),
    ];
  };
}

/** Reports the broken references that we found, for a contract whose references Spectral cannot follow. */
function takeOverReferences(inventory: Inventory, broken: readonly BrokenReference[]): { at: Node; problem: string }[] {
  const refs = broken.filter(({ key }) => key === '$ref');
  if (refs.length === 0) foldFalseBrokenReferences(inventory);
  return refs.map(({ holder, key, problem }) => ({ at: slot(holder, key), problem: `This $ref ${problem}` }));
}

/** Whether a rule is enabled, and no override turns it off at this location. */
function isOnAt(rule: Rule | undefined, at: Node): boolean {
  return severityAt(rule, at) >= 0;
}

/** Whether a rule is enabled, and has the severity `error` at this location. */
export function isErrorAt(rule: Rule | undefined, at: Node): boolean {
  return severityAt(rule, at) === 0;
}

function severityAt(rule: Rule | undefined, at: Node): number {
  return rule?.enabled ? rule.getSeverityForSource(at.source.uri, pathOf(at).map(String)) : -1;
}
