import { printable, quote, series } from '../text/wording.ts';
import { type Retry, TEXT_KEYS } from './definition.ts';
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
  /** For a change to a code, the reasons under it that the change does not reach. */
  readonly unaffected?: ReadonlySet<string>;
}

/** Compares two versions of a registry. */
export function registryDifferences(before: Codes, after: Codes): RegistryDifference[] {
  const [old, now] = [new Registry(before), new Registry(after)];
  return [
    ...entryChanges(old, now),
    ...retryChanges(old, now),
    ...statusChanges(old, now),
    ...detailChanges(old, now),
  ].map((difference) => ({ ...difference, message: printable(difference.message) }));
}

function* entryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  const added = { kind: 'registry', action: 'added', breaking: false } as const;
  const removed = (code: string, reason?: string) =>
    ({
      kind: 'registry',
      action: 'removed',
      breaking: !old.isDeprecated(code, reason),
      entry: { code, reason },
    }) as const;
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

/** A code that had no status may have appeared under any, so giving it one breaks no client. */
function* statusChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const [code, { statuses }] of now.codes) {
    const before = old.codes.get(code)?.statuses;
    const [from, to] = [before ?? [], statuses].map((list) => series(list.toSorted(), 'or', list.length) || 'any');
    if (!before || from === to) continue;
    const message = `Status of ${code} changed from ${from} to ${to}`;
    yield { kind: 'registry', action: 'changed', breaking: before.length > 0, subject: code, message, entry: { code } };
  }
}

function* retryChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const code of now.codes.keys()) {
    if (!old.codes.has(code)) continue;
    const stepOf = (reason?: string) => retryStep(old.retryOf(code, reason), now.retryOf(code, reason));
    const ofCode = stepOf();
    // A reason that only inherits its code's new retry condition is covered by the change to the code.
    const others = now
      .reasonsOf(code)
      .filter((reason) => old.has(code, reason) && stepOf(reason)?.words !== ofCode?.words);
    if (ofCode) yield { ...retryDifference(ofCode, code, { code }), unaffected: new Set(others) };
    for (const reason of others) {
      const step = stepOf(reason);
      if (step) yield retryDifference(step, `${reason} under ${code}`, { code, reason });
    }
  }
}

interface RetryStep {
  readonly action: RegistryDifference['action'];
  readonly words: string;
}

function retryStep(before: Retry | undefined, after: Retry | undefined): RetryStep | undefined {
  if (before === after) return undefined;
  if (!before) return { action: 'added', words: `set to ${after}` };
  if (!after) return { action: 'removed', words: `removed (it was ${before})` };
  return { action: 'changed', words: `changed from ${before} to ${after}` };
}

/** No client can have relied on a retry condition that the registry did not state, so setting one is not breaking. */
function retryDifference({ action, words }: RetryStep, name: string, entry: EntryName): RegistryDifference {
  const subject = entry.reason ?? entry.code;
  return { kind: 'retry', action, breaking: action !== 'added', subject, message: `Retry of ${name} ${words}`, entry };
}

/** Yields the changes to deprecations, texts and other details of the entries that both versions have. */
function* detailChanges(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const code of now.codes.keys()) {
    for (const reason of [undefined, ...now.reasonsOf(code)]) {
      const [before, after] = [old.entryOf(code, reason), now.entryOf(code, reason)];
      if (!before || !after) continue;
      const [title, name] =
        reason === undefined ? [`Code ${code}`, code] : [`Reason ${reason} of ${code}`, `${reason} under ${code}`];
      const deprecation = deprecationChange(before, after);
      const messages = [
        ...(deprecation ? [`${title} ${deprecation}`] : []),
        ...textChanges(before, after, name),
        ...keyChanges(before, after, name),
      ];
      for (const message of messages)
        yield {
          kind: 'registry',
          action: 'changed',
          breaking: false,
          subject: reason ?? code,
          message,
          entry: { code, reason },
        };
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

function* textChanges(before: Entry, after: Entry, name: string): Iterable<string> {
  for (const key of TEXT_KEYS) {
    const [old = {}, now = {}] = [before.translations[key], after.translations[key]];
    const languages = new Set([...Object.keys(old), ...Object.keys(now)]);
    for (const language of languages) {
      if (old[language] !== now[language])
        yield `${capitalised(key)} of ${name}${languages.size > 1 ? ` in ${language}` : ''} ${valueChange(old[language], now[language])}`;
    }
  }
}

/** Compares `docs`, `owner` and the `x-` keys. */
function* keyChanges(before: Entry, after: Entry, name: string): Iterable<string> {
  const textAt = (entry: Entry, key: string) => {
    const value: unknown = Reflect.get(entry, key);
    return typeof value === 'string' ? value : (JSON.stringify(value) as string | undefined);
  };
  const extensions = new Set([...Object.keys(before), ...Object.keys(after)].filter((key) => key.startsWith('x-')));
  for (const key of ['docs', 'owner', ...extensions]) {
    const [old, now] = [textAt(before, key), textAt(after, key)];
    if (old !== now) yield `${extensions.has(key) ? key : capitalised(key)} of ${name} ${valueChange(old, now)}`;
  }
}

function valueChange(old: string | undefined, now: string | undefined): string {
  return now === undefined ? 'removed' : `${old === undefined ? 'set' : 'changed'} to ${quote(now)}`;
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
