import type { IFunctionResult, RulesetFunctionContext } from '@stoplight/spectral-core';
import { readContract, type Standard } from '../contract/read.ts';
import { loadFiles } from '../document/load.ts';
import { type Node, pathOf, rootOf } from '../document/node.ts';
import { versionOf } from '../document/version.ts';
import { type Check, judge } from '../finding.ts';
import { remember } from '../remember.ts';
import { printable } from '../text/wording.ts';
import { asLiteral, type Inventory, issueTickets, type SpectralDocument } from './inventory.ts';
import { SpectralSources } from './sources.ts';

/** Stands between Spectral and a rule: supplies the reading of the contract, and hands over the findings. */
export type Runner = (
  rule: string,
  check: Check,
  context: RulesetFunctionContext,
) => Promise<IFunctionResult[] | undefined> | undefined;

/** A rule's function cannot give a `parser` finding, so the operations that cannot be read go under this rule. */
const REPORTS_UNREADABLE = 'guardia-success-documented';

type Report = (rule: string, check: Check) => IFunctionResult[];

/** The runner for Spectral's own command and extension. It reads each document once, for all rules. */
export function spectralRunner(standard: Standard): Runner {
  const reports = new WeakMap<object, Promise<Report | undefined>>();
  return async (rule, check, { documentInventory }) => {
    const report = await remember(reports, documentInventory, () =>
      prepare(documentInventory as unknown as Inventory, standard),
    );
    return report?.(rule, check);
  };
}

async function prepare(inventory: Inventory, standard: Standard): Promise<Report | undefined> {
  const sources = new SpectralSources(inventory);
  const root = sources.root();
  if (!root) return undefined;
  // Spectral's format has matched, so a version that is newer than any known here is read as the newest.
  const version = versionOf(root.data) ?? 3.2;
  const { references } = await loadFiles(root, version, sources.open);
  const contract = readContract(rootOf(root), version, references, standard);
  const ticket = issueTickets(inventory);
  const resultAt = (at: Node, message: string): IFunctionResult => ({
    message: asLiteral(message),
    path: ticket({ document: sources.documents.get(at.source) as SpectralDocument, path: pathOf(at).map(String) }),
  });
  return (rule, check) => [
    ...(rule === REPORTS_UNREADABLE ? contract.unreadable : []).map(({ at, problem }) =>
      resultAt(at, printable(problem)),
    ),
    ...judge(contract, rule, check).flatMap(({ fault, message, waived }) =>
      waived ? [] : resultAt(fault.at, message),
    ),
  ];
}
