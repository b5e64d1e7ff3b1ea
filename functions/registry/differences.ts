import { member } from '../document/node.ts';
import { capitalised, printable, quote, series } from '../text/wording.ts';
import type { Retry } from './definition.ts';
import { type ByType, ENTRY_KEYS, KEYS, rowOf } from './keys.ts';
import { type Codes, type Entry, type EntryName, Registry } from './registry.ts';

/** One difference between two versions of a registry. */
export interface RegistryDifference {
  readonly kind: 'registry' | 'retry';
  readonly action: 'added' | 'removed' | 'changed';
  /** Whether it may break a client, as far as the registries alone can tell. Removing a deprecated entry does not. */
  readonly breaking: boolean;
  /** The code or reason that changed. */
  readonly subject: string;
  readonly message: string;
  /** The entry in the earlier version. A new entry has none. */
  readonly entry?: EntryName;
  /** For a change to a field or to one of its members, the path from the error, such as `accounts[].id`. */
  readonly field?: string | undefined;
  /** For a change to a code, the reasons under it that the change does not reach. */
  readonly unaffected?: ReadonlySet<string>;
}

/**
 * Compares two versions of a registry, except for fields and parameters, which `allDifferences` adds. It leaves out the
 * `name` of the `renamed` entries, for which the caller reports the effect on generated code.
 */
export function registryDifferences(
  before: Codes,
  after: Codes,
  renamed: readonly EntryName[] = [],
): RegistryDifference[] {
  const [old, now] = [new Registry(before), new Registry(after)];
  return [
    ...entryChanges(old, now),
    ...retryChanges(old, now),
    ...statusChanges(old, now),
    ...detailChanges(old, now, renamed),
  ].map((difference) => ({ ...difference, message: printable(difference.message) }));
}

function* entryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  const added = { kind: 'registry', action: 'added', breaking: false } as const;
  const removed = (code: string, reason?: string) =>
    ({ ...added, action: 'removed', breaking: !old.isDeprecated(code, reason), entry: { code, reason } }) as const;
  const codesOnlyIn = (registry: Registry, other: Registry, reason: string) =>
    (registry.owners.get(reason) ?? []).filter((code) => !other.entryOf(code, reason));

  for (const code of now.codes.keys()) {
    if (!old.codes.has(code)) yield { ...added, subject: code, message: `Code ${code} added to the registry` };
  }
  for (const code of old.codes.keys()) {
    if (!now.codes.has(code))
      yield { ...removed(code), subject: code, message: `Code ${code} removed from the registry` };
  }
  for (const reason of new Set([...old.owners.keys(), ...now.owners.keys()])) {
    const [left, joined] = [codesOnlyIn(old, now, reason), codesOnlyIn(now, old, reason)];
    for (const code of left) {
      const about = { ...removed(code, reason), subject: reason };
      if (joined.length === 0) yield { ...about, message: `Reason ${reason} of ${code} removed from the registry` };
      else {
        const message = `Reason ${reason} moved from ${code} to ${series(joined)} in the registry`;
        yield { ...about, action: 'changed', breaking: true, message };
      }
    }
    for (const code of left.length === 0 ? joined : [])
      yield { ...added, subject: reason, message: `Reason ${reason} of ${code} added to the registry` };
  }
}

/** No client can have relied on a value that the registry did not state, so setting one is never breaking. */
function breaks(key: string, wasSet: boolean): boolean {
  return wasSet && rowOf(key)?.breaks === true;
}

function* statusChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const [code, { statuses }] of now.codes) {
    const before = old.codes.get(code)?.statuses;
    const [from, to] = [before ?? [], statuses].map((list) => series(list.toSorted(), 'or', list.length) || 'any');
    if (!before || from === to) continue;
    const message = `Status of ${code} changed from ${from} to ${to}`;
    const breaking = breaks('status', before.length > 0);
    yield { kind: 'registry', action: 'changed', breaking, subject: code, message, entry: { code } };
  }
}

function* retryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const code of now.codes.keys()) {
    if (!old.codes.has(code)) continue;
    const stepOf = (reason?: string) => retryStep(old.retryOf(code, reason), now.retryOf(code, reason));
    // A reason that only inherits its code's new retry condition is covered by the change to the code.
    const others = now.reasonsOf(code).filter((one) => old.has(code, one) && stepOf(one)?.words !== stepOf()?.words);
    for (const reason of [undefined, ...others]) {
      const { action, words } = stepOf(reason) ?? {};
      if (!action) continue;
      const breaking = breaks('retry', action !== 'added');
      const message = `Retry of ${nameOf(code, reason)} ${words}`;
      const scope = { entry: { code, reason }, ...(reason === undefined && { unaffected: new Set(others) }) };
      yield { kind: 'retry', action, breaking, subject: reason ?? code, message, ...scope };
    }
  }
}

function retryStep(before: Retry | undefined, after: Retry | undefined) {
  if (before === after) return undefined;
  if (!before) return { action: 'added', words: `set to ${after}` } as const;
  if (!after) return { action: 'removed', words: `removed (it was ${before})` } as const;
  return { action: 'changed', words: `changed from ${before} to ${after}` } as const;
}

export const nameOf = (code: string, reason?: string) => (reason === undefined ? code : `${reason} under ${code}`);

type Change = Pick<RegistryDifference, 'message' | 'breaking'>;

/** How to compare a key of each type. Those with no function depend on other values, and are compared separately. */
const COMPARISONS: ByType<typeof valueChanges | undefined> = {
  text: valueChanges,
  steps: valueChanges,
  url: valueChanges,
  identifier: valueChanges,
  values: undefined,
  statuses: undefined,
  retry: undefined,
  deprecation: undefined,
  replacement: undefined,
};

/** Yields the changes to deprecations, texts and other details of the entries that both versions have. */
function* detailChanges(old: Registry, now: Registry, renamed: readonly EntryName[]): Iterable<RegistryDifference> {
  const reported = new Set(renamed.map(({ code, reason }) => now.entryOf(code, reason)));
  for (const code of now.codes.keys()) {
    for (const reason of [undefined, ...now.reasonsOf(code)]) {
      const [before, after] = [old.entryOf(code, reason), now.entryOf(code, reason)];
      if (!before || !after) continue;
      const title = reason === undefined ? `Code ${code}` : `Reason ${reason} of ${code}`;
      const [name, entry] = [nameOf(code, reason), { code, reason }];
      const deprecation = deprecationChange(before, after);
      const extensions = Object.keys({ ...before, ...after }).filter((key) => key.startsWith('x-'));
      const keys = reported.has(after) ? ENTRY_KEYS.filter((key) => key !== 'name') : ENTRY_KEYS;
      const changes = [
        ...(deprecation ? [{ message: `${title} ${deprecation}`, breaking: false }] : []),
        ...keys.flatMap((key) => COMPARISONS[KEYS[key].type]?.(before, after, key, name) ?? []),
        ...extensions.flatMap((key) => valueChanges(before, after, key, name)),
      ];
      for (const { breaking, message } of changes)
        yield { kind: 'registry', action: 'changed', breaking, subject: reason ?? code, message, entry };
    }
  }
}

function deprecationChange(before: Entry, { deprecated, replacedBy }: Entry): string | undefined {
  if (!deprecated) return before.deprecated ? 'is no longer deprecated' : undefined;
  const why = deprecated === true ? '' : `: ${quote(deprecated)}`;
  if (!before.deprecated) return `deprecated${replacedBy === undefined ? '' : ` and replaced by ${replacedBy}`}${why}`;
  if (replacedBy === before.replacedBy)
    return deprecated === before.deprecated ? undefined : `has ${why ? 'a new' : 'lost its'} deprecation note${why}`;
  return replacedBy === undefined
    ? `is no longer replaced by ${before.replacedBy}`
    : `is now replaced by ${replacedBy}`;
}

/** Compares a key's values as text, and a translated key's language by language. */
function valueChanges(before: Entry, after: Entry, key: string, name: string): Change[] {
  const [old = {}, now = {}] = [before, after].map((entry) => {
    if (rowOf(key)?.translated) return member(entry.translations, key) as Record<string, string> | undefined;
    const value = member(entry, key);
    return { '': typeof value === 'string' ? value : JSON.stringify(value) };
  });
  const languages = Object.keys({ ...old, ...now });
  return languages.flatMap((language) => {
    const [from, to] = [old[language], now[language]];
    if (from === to) return [];
    const what = `${rowOf(key) ? capitalised(key) : key} of ${name}${languages.length > 1 ? ` in ${language}` : ''}`;
    const change = to === undefined ? 'removed' : `${from === undefined ? 'set' : 'changed'} to ${quote(to)}`;
    return { message: `${what} ${change}`, breaking: breaks(key, from !== undefined) };
  });
}
