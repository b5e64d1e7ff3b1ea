import { type Codes, Registry } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { printable, series } from '../../../functions/text/wording.ts';
import type { ErrorOverview, Overview } from '../../engine/overview.ts';
import type { AffectedOperation, Change, Difference } from './change.ts';

/** One registry's entries in the base and in the working tree. */
export interface RegistryPair {
  readonly before: Codes | undefined;
  readonly after: Codes | undefined;
  /** The current contracts that are checked against this registry. */
  readonly contracts: readonly Overview[];
}

interface RegistryDifference extends Difference {
  /** The key of the entry, if it was removed or moved. */
  readonly entry?: string;
}

/** Several contracts may share a registry; each change to it is reported once. */
export function compareRegistries(pairs: readonly RegistryPair[]): Change[] {
  const found = new Map<string, { difference: Difference; users: Map<string, AffectedOperation[]> }>();
  for (const { before, after, contracts } of pairs) {
    if (!before || !after) continue;
    const [old, now] = [new Registry(before), new Registry(after)];
    const usages = new Map<Overview, Map<string, AffectedOperation[]>>();
    for (const { entry, ...difference } of [
      ...entryChanges(old, now),
      ...retryChanges(old, now),
      ...statusChanges(old, now),
    ]) {
      const { users } = remember(found, difference.message, () => ({ difference, users: new Map() }));
      if (entry === undefined) continue;
      for (const contract of contracts) {
        const operations = remember(usages, contract, () => usagesIn(contract, old)).get(entry);
        if (operations) users.set(contract.file, operations);
      }
    }
  }
  return [...found.values()].map(({ difference, users }) => {
    const isRemovedInUse = difference.action === 'removed' && users.size > 0;
    return {
      ...difference,
      breaking: difference.breaking || isRemovedInUse,
      message: printable(difference.message + (isRemovedInUse ? ' while still in use' : '')),
      operations: [...users.values()].flat(),
    };
  });
}

function entryKey(code: string, reason = ''): string {
  return `${code}\n${reason}`;
}

function* entryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  const added = { kind: 'registry', action: 'added', breaking: false } as const;
  const removed = { ...added, action: 'removed' } as const;
  const codesOnlyIn = (registry: Registry, other: Registry, reason: string) =>
    (registry.owners.get(reason) ?? []).filter((code) => !other.has(code, reason));

  for (const code of now.codes.keys()) {
    if (!old.codes.has(code)) yield { ...added, subject: code, message: `Code ${code} added to the registry` };
  }
  for (const code of old.codes.keys()) {
    if (!now.codes.has(code))
      yield { ...removed, subject: code, message: `Code ${code} removed from the registry`, entry: entryKey(code) };
  }
  for (const reason of new Set([...old.owners.keys(), ...now.owners.keys()])) {
    const [left, joined] = [codesOnlyIn(old, now, reason), codesOnlyIn(now, old, reason)];
    for (const code of left) {
      const about = { subject: reason, entry: entryKey(code, reason) };
      if (joined.length === 0) {
        yield { ...removed, ...about, message: `Reason ${reason} of ${code} removed from the registry` };
      } else {
        const message = `Reason ${reason} moved from ${code} to ${series(joined)} in the registry`;
        yield { kind: 'registry', action: 'changed', breaking: true, ...about, message };
      }
    }
    for (const code of left.length === 0 ? joined : [])
      yield { ...added, subject: reason, message: `Reason ${reason} of ${code} added to the registry` };
  }
}

/** A code that had no status may have appeared under any, so giving it one breaks no client. */
function* statusChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const [code, { statuses }] of now.codes) {
    const before = old.codes.get(code)?.statuses;
    const [from, to] = [before ?? [], statuses].map((list) => series(list.toSorted(), 'or') || 'any');
    if (!before || from === to) continue;
    const message = `Status of ${code} changed from ${from} to ${to}`;
    yield {
      kind: 'registry',
      action: 'changed',
      breaking: before.length > 0,
      subject: code,
      message,
      entry: entryKey(code),
    };
  }
}

function* retryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  const changed = { kind: 'retry', action: 'changed', breaking: true } as const;
  for (const code of now.codes.keys()) {
    const step = (reason?: string) => {
      const [before, after] = [old.retryOf(code, reason), now.retryOf(code, reason)];
      return before && after && before !== after ? `from ${before} to ${after}` : undefined;
    };
    if (step()) yield { ...changed, subject: code, message: `Retry of ${code} changed ${step()}` };
    for (const reason of now.reasonsOf(code)) {
      // Skip a reason that only inherits its code's new retry condition, because that change is already reported.
      if (old.has(code, reason) && step(reason) && step(reason) !== step())
        yield { ...changed, subject: reason, message: `Retry of ${reason} under ${code} changed ${step(reason)}` };
    }
  }
}

/**
 * Maps each registry entry that a contract uses to the responses that declare it. The list is empty if the entry
 * appears only in a shared schema.
 */
function usagesIn({ file, operations, catalogue }: Overview, registry: Registry): Map<string, AffectedOperation[]> {
  const keysOf = ({ code, reason }: ErrorOverview) =>
    (code === undefined ? (registry.owners.get(reason ?? '') ?? []) : [code]).flatMap((owner) => [
      entryKey(owner),
      entryKey(owner, reason),
    ]);
  const usages = new Map<string, AffectedOperation[]>(catalogue.flatMap(keysOf).map((key) => [key, []]));
  for (const { method, path, statuses } of operations) {
    for (const { status, response } of statuses) {
      for (const key of new Set(response?.errors.flatMap(keysOf)))
        remember(usages, key, () => []).push({ contract: file, method, path, status });
    }
  }
  return usages;
}
