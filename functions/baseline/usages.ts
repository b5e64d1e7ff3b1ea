import type { Contract, Operation, Use } from '../contract/model.ts';
import type { Verdict } from '../finding.ts';
import { remember } from '../remember.ts';
import { printable, series } from '../text/wording.ts';

/** The operations and statuses that one finding applies to, without those that waive its rule. */
export interface Usages {
  readonly uses: readonly Use[];
  /** As a baseline stores them: `GET /ledgers/{id} 404`, or `GET /ledgers` for the operation as a whole. */
  readonly names: readonly string[];
}

export function usagesIn({ waivers }: Contract): (rule: string, verdict: Verdict) => Usages {
  // The findings in one shared schema have the same long list of usages, so they share the result too.
  const cache = new Map<string, Map<readonly Use[], Usages>>();
  const names = new Map<Use, string[]>();
  return (rule, { uses: groups }) => {
    const ofGroup = (group: readonly Use[]): Usages => {
      const uses = group.filter((use) => !waivers.waive(rule, [[use]]));
      return { uses, names: [...new Set(uses.flatMap((use) => remember(names, use, () => namesOf(use))))] };
    };
    const [first] = groups;
    if (!first || groups.some((group) => group !== first)) return ofGroup([...new Set(groups.flat())]);
    const ofRule = remember(cache, rule, () => new Map<readonly Use[], Usages>());
    return remember(ofRule, first, () => ofGroup(first));
  };
}

/** A callback is one usage for each operation that declares it. */
function namesOf({ operation, status }: Use): string[] {
  const nameOf = ({ method, path }: Operation) => `${method} ${path}`;
  const name = status === undefined ? nameOf(operation) : `${nameOf(operation)} ${status}`;
  if (!operation.outbound) return [name];
  if (operation.hosts.length === 0) return [`webhook ${name}`];
  return operation.hosts.map((host) => `${nameOf(host)} callback ${name}`);
}

/** The message of a finding that is not new itself, but applies to more operations or statuses than it did. */
export function withNewUsages(message: string, names: readonly string[]): string {
  return `${message} This finding is new for ${printable(series([...new Set(names)]))}.`;
}
