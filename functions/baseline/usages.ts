import type { Contract, Operation, Usage } from '../contract/model.ts';
import { remember } from '../remember.ts';
import type { RuleId } from '../rule-id.ts';
import { printable, series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** The operations and statuses that one finding applies to, without those that waive its rule. */
export interface Usages {
  readonly all: readonly Usage[];
  /** As a baseline stores them: `GET /ledgers/{id} 404`, or `GET /ledgers` for the operation as a whole. */
  readonly names: readonly string[];
}

/** Returns a function that gives the usages of a violation that do not waive its rule. */
export function usagesIn({ waivers }: Contract): (rule: RuleId, violation: Violation) => Usages {
  // The violations in one shared schema have the same long list of usages, so they share the result too.
  const cache = new Map<string, Map<readonly Usage[], Usages>>();
  const names = new Map<Usage, string[]>();
  return (rule, { usages = [] }) => {
    // Most violations have a single usage, which is cheaper to name than to cache.
    if (usages.length === 1 && !waivers.waive(rule, [usages]))
      return { all: usages, names: namesOf(usages[0] as Usage) };
    const ofRule = remember(cache, rule, () => new Map<readonly Usage[], Usages>());
    return remember(ofRule, usages, () => {
      const all = usages.filter((usage) => !waivers.waive(rule, [[usage]]));
      return { all, names: [...new Set(all.flatMap((usage) => remember(names, usage, () => namesOf(usage))))] };
    });
  };
}

/** A callback is one usage for each operation that declares it. */
function namesOf({ operation, status }: Usage): string[] {
  const nameOf = ({ method, path }: Operation) => `${method} ${path}`;
  const name = status === undefined ? nameOf(operation) : `${nameOf(operation)} ${status}`;
  if (!operation.outbound) return [name];
  if (operation.hosts.length === 0) return [`webhook ${name}`];
  return operation.hosts.map((host) => `${nameOf(host)} callback ${name}`);
}

/** Extends the message of a baselined finding that now affects more operations or statuses than its entry lists. */
export function withNewUsages(message: string, names: readonly string[]): string {
  return `${message} This finding is new for ${printable(series([...new Set(names)]))}.`;
}
