import type { RegistryDifference } from '../../../functions/registry/differences.ts';
import { type Codes, Registry } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { printable, series } from '../../../functions/text/wording.ts';
import type { ErrorOverview, Overview } from '../../engine/overview.ts';
import { shown } from '../../files/paths.ts';
import { allDifferences } from '../../project/differences/all-differences.ts';
import type { AffectedOperation, Change } from './change.ts';

/** One registry's entries in the base and in the working tree. */
export interface RegistryPair {
  readonly before: Codes | undefined;
  readonly after: Codes | undefined;
  /** The current contracts that are checked against this registry. */
  readonly contracts: readonly Overview[];
}

/** A change, with the difference that it reports. */
export interface RegistryChange {
  readonly change: Change;
  readonly difference: RegistryDifference;
}

/** A place where a contract declares a code. It has no operation if the code appears only in a shared schema. */
interface Usage {
  readonly reason: string | undefined;
  readonly operation: AffectedOperation | undefined;
}

/**
 * Several contracts may share a registry; each change to it is reported once. Removing an entry that one of them uses
 * is always breaking. If `hasOtherUsers` is set, contracts that we cannot see may use the registry too, so any other
 * removal is breaking as well, unless the entry was deprecated.
 */
export function compareRegistries(pairs: readonly RegistryPair[], { hasOtherUsers = false } = {}): RegistryChange[] {
  const found = new Map<string, { difference: RegistryDifference; users: Map<string, AffectedOperation[]> }>();
  for (const { before, after, contracts } of pairs) {
    if (!before || !after) continue;
    const old = new Registry(before);
    const usages = new Map<Overview, Map<string, Usage[]>>();
    for (const difference of allDifferences(before, after)) {
      const { entry, unaffected, message } = difference;
      const { users } = remember(found, message, () => ({ difference, users: new Map() }));
      if (!entry) continue;
      const isReached = ({ reason }: Usage) =>
        entry.reason === undefined ? reason === undefined || !unaffected?.has(reason) : reason === entry.reason;
      for (const contract of contracts) {
        const ofCode = remember(usages, contract, () => usagesIn(contract, old)).get(entry.code);
        const reached = ofCode?.filter(isReached) ?? [];
        if (reached.length > 0)
          users.set(contract.file, [...new Set(reached.flatMap(({ operation }) => operation ?? []))]);
      }
    }
  }
  return [...found.values()].map(({ difference, users }) => {
    const { kind, action, breaking, subject, message } = difference;
    const isRemovedInUse = kind === 'registry' && action === 'removed' && users.size > 0;
    const operations = [...users.values()].flat();
    const inSchemas =
      isRemovedInUse && operations.length === 0 ? ` in a shared schema of ${series([...users.keys()].map(shown))}` : '';
    const change = {
      kind,
      action,
      breaking: isRemovedInUse || (breaking && (hasOtherUsers || action !== 'removed')),
      subject,
      message: message + (isRemovedInUse ? ` while still in use${hasOtherUsers ? printable(inSchemas) : ''}` : ''),
      operations,
    };
    return { change, difference };
  });
}

/** Returns the usages of each code. A reason that is declared with no code counts for each code that has it. */
function usagesIn({ file, operations, catalogue }: Overview, registry: Registry): Map<string, Usage[]> {
  const usages = new Map<string, Usage[]>();
  const record = (errors: readonly ErrorOverview[], operation?: AffectedOperation) => {
    for (const { code, reason } of errors) {
      for (const owner of code === undefined ? (registry.owners.get(reason ?? '') ?? []) : [code])
        remember(usages, owner, () => []).push({ reason, operation });
    }
  };
  record(catalogue);
  for (const { method, path, statuses } of operations) {
    for (const { status, response } of statuses)
      record(response?.errors ?? [], { contract: file, method, path, status });
  }
  return usages;
}
