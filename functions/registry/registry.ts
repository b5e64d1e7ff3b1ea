import type { Preset } from '../preset.ts';
import { remember } from '../remember.ts';
import { covers } from '../status.ts';
import {
  DEFAULT_LANGUAGE,
  type ReasonDefinition,
  type RegistryDefinition,
  type Retry,
  type TextKey,
} from './definition.ts';
import { defaultLink } from './docs-template.ts';
import { type EntryKey, TEXT_KEYS, type ValueOf } from './keys.ts';
import { languageOf, versionIn, versionsOf } from './languages.ts';
import { namingOf } from './names.ts';
import { type EntryValue, valuesIn } from './values.ts';

type EntryValues = { readonly [K in Exclude<EntryKey, 'status'>]?: ValueOf<K> };

/** A code or a reason in force. Its texts are in the registry's language, if it has them in that. */
export interface Entry extends EntryValues {
  /** Every version of each text, by language. */
  readonly translations: Readonly<Partial<Record<TextKey, Readonly<Record<string, string>>>>>;
  /** True, or the sentence that says why. It is set if the entry has a replacement. */
  readonly deprecated?: true | string;
  readonly replacedBy?: string;
}

/** Names a code, or a reason under a code. */
export interface EntryName {
  readonly code: string;
  readonly reason?: string | undefined;
}

export interface CodeEntry extends Entry {
  /** From the definition, or else from the preset's pattern. If it is empty, the code may have any status. */
  readonly statuses: readonly string[];
  readonly reasons?: Readonly<Record<string, Entry>> | undefined;
}

/** The entries in force, by code. It is plain data, so that a worker thread can send it. */
export type Codes = Readonly<Record<string, CodeEntry>>;

/** Returns a registry's codes, including the built-in ones if it extends them. Its own entries win, field by field. */
export function flatten(definition: RegistryDefinition, preset: Preset): Codes {
  const language = languageOf(definition);
  const naming = namingOf(preset);
  const builtIn = (definition.extends && preset.builtInRegistry?.codes) || {};
  const codes = new Map<string, CodeEntry>();
  for (const [layer, written] of [
    [builtIn, DEFAULT_LANGUAGE],
    [definition.codes ?? {}, language],
  ] as const) {
    for (const [code, { status, reasons: own = {}, ...entry }] of Object.entries(layer)) {
      const old = codes.get(code);
      const reasons = { ...old?.reasons };
      const resolve = (one: ReasonDefinition, reason?: string) => {
        const docs = one.docs ?? (layer === builtIn ? undefined : defaultLink(definition, code, reason));
        return resolveEntry(docs === undefined ? one : { ...one, docs }, written, language);
      };
      for (const [reason, one] of Object.entries(own)) reasons[reason] = resolve(one, reason);
      const resolved = resolve(entry);
      codes.set(code, {
        ...old,
        ...resolved,
        translations: { ...old?.translations, ...resolved.translations },
        statuses: [status ?? naming.statusIn(code) ?? []].flat().map(String),
        ...(Object.keys(reasons).length > 0 && { reasons }),
      });
    }
  }
  return Object.fromEntries(codes);
}

/** `written` is the language of the entry's untranslated texts, and `language` is that of the registry. */
function resolveEntry(definition: ReasonDefinition, written: string, language: string): Entry {
  const { deprecated, replacedBy, ...rest } = definition;
  const translations: Partial<Record<TextKey, Record<string, string>>> = {};
  const texts: Partial<Record<TextKey, string>> = {};
  for (const key of TEXT_KEYS) {
    if (definition[key] === undefined) continue;
    const versions = versionsOf(definition[key], written);
    translations[key] = versions;
    texts[key] = versionIn(versions, language);
  }
  return {
    ...(rest as Omit<typeof rest, TextKey>),
    ...texts,
    translations,
    ...((deprecated || replacedBy !== undefined) && { deprecated: deprecated || true }),
    ...(replacedBy !== undefined && { replacedBy: String(replacedBy) }),
  };
}

/** The registry in force, indexed for the rules. */
export class Registry {
  /** The results of `replacementOf`, kept so that a long chain is followed only once. */
  private readonly replacements = new Map<Entry, EntryName | undefined>();
  readonly codes: ReadonlyMap<string, CodeEntry>;
  /** For each reason, the codes that it is registered under. */
  readonly owners = new Map<string, string[]>();
  readonly statuses = new Set<string>();
  /** The codes and reasons whose retry is `after-delay`. */
  readonly delayed: string[] = [];
  private readonly values = new Map<Entry, readonly EntryValue[]>();

  constructor(codes: Codes) {
    this.codes = new Map(Object.entries(codes));
    for (const [code, { statuses }] of this.codes) {
      for (const status of statuses) this.statuses.add(status);
      if (this.retryOf(code) === 'after-delay') this.delayed.push(code);
      for (const reason of this.reasonsOf(code)) {
        this.owners.set(reason, [...(this.owners.get(reason) ?? []), code]);
        if (this.retryOf(code, reason) === 'after-delay') this.delayed.push(reason);
      }
    }
  }

  reasonsOf(code: string): string[] {
    return Object.keys(this.codes.get(code)?.reasons ?? {});
  }

  has(code: string, reason: string): boolean {
    return this.owners.get(reason)?.includes(code) ?? false;
  }

  /** Returns the entry of a code, or of one of its reasons. */
  entryOf(code: string, reason?: string): Entry | undefined {
    const entry = this.codes.get(code);
    if (reason === undefined) return entry;
    return this.has(code, reason) ? entry?.reasons?.[reason] : undefined;
  }

  /** The text to show beside an entry: a reason's message, or a code's description. Each falls back on the other. */
  summaryOf(code: string, reason?: string): string | undefined {
    const { title, message = title, description } = this.entryOf(code, reason) ?? {};
    return reason === undefined ? (description ?? message) : (message ?? description);
  }

  retryOf(code: string, reason?: string): Retry | undefined {
    return this.entryOf(code, reason)?.retry ?? this.codes.get(code)?.retry;
  }

  /** Returns an entry's parameters, and then its fields. A reason's include its code's fields. */
  valuesOf(code: string, reason?: string): readonly EntryValue[] {
    const [ofCode, entry] = [this.codes.get(code), this.entryOf(code, reason)];
    if (!ofCode) return [];
    return remember(this.values, entry ?? ofCode, () => valuesIn(ofCode, entry));
  }

  /** Returns an entry's link. A reason without one has its code's. */
  docsOf(code: string, reason?: string): string | undefined {
    return this.entryOf(code, reason)?.docs ?? this.codes.get(code)?.docs;
  }

  /** Returns an entry's title by language, which is empty if it has none. A reason without one has its code's. */
  titlesOf(code: string, reason?: string): Readonly<Record<string, string>> {
    return this.entryOf(code, reason)?.translations.title ?? this.codes.get(code)?.translations.title ?? {};
  }

  /** Whether an entry is deprecated. A reason also is if its code is. */
  isDeprecated(code: string, reason?: string): boolean {
    return (this.entryOf(code, reason)?.deprecated ?? this.codes.get(code)?.deprecated) !== undefined;
  }

  /** Yields an entry's name, and then those that its `replacedBy` leads to. */
  *chainFrom(start: EntryName): Iterable<EntryName> {
    // A valid registry has no circle, but the editor also uses one that is being typed.
    for (let name = start, seen = new Set<Entry>(); ; ) {
      yield name;
      const entry = this.entryOf(name.code, name.reason);
      if (entry?.replacedBy === undefined || seen.has(entry)) return;
      seen.add(entry);
      const next = entry.replacedBy;
      const owner = this.has(name.code, next) ? name.code : (this.owners.get(next)?.[0] ?? '');
      name = name.reason === undefined ? { code: next } : { code: owner, reason: next };
    }
  }

  /** Follows an entry's `replacedBy` to the end of the chain. Returns undefined if that is deprecated too. */
  replacementOf(code: string, reason?: string): EntryName | undefined {
    const passed: Entry[] = [];
    let last: EntryName | undefined;
    for (const name of this.chainFrom({ code, reason })) {
      const entry = this.entryOf(name.code, name.reason);
      if (!entry) break;
      if (this.replacements.has(entry)) {
        last = this.replacements.get(entry);
        break;
      }
      if (entry.replacedBy !== undefined) passed.push(entry);
      else if (passed.length > 0 && !entry.deprecated) last = name;
    }
    for (const entry of passed) this.replacements.set(entry, last);
    return last;
  }

  /** The codes that are not deprecated. Only those are suggested or written. */
  get currentCodes(): string[] {
    return [...this.codes.keys()].filter((code) => !this.isDeprecated(code));
  }

  /** Whether a code, or a reason under some code, is registered and not deprecated. */
  isCurrent(name: string): boolean {
    const isCurrentCode = this.codes.has(name) && !this.isDeprecated(name);
    return isCurrentCode || (this.owners.get(name)?.some((code) => !this.isDeprecated(code, name)) ?? false);
  }

  /** Returns the codes that have a status which this key of `responses` covers. Codes with no status are left out. */
  codesOf(key: string): string[] {
    return [...this.codes].flatMap(([code, { statuses }]) => (statuses.some((own) => covers(key, own)) ? code : []));
  }
}

/** What decides which codes exist and which statuses they have. A `Contract` is one. */
export interface CodeSource {
  readonly preset: Preset;
  readonly registry: Registry | undefined;
}

/** Returns a code's statuses: those in the registry, or else the one in its name. It is empty if there are none. */
export function statusesOfCode(code: string, { preset, registry }: CodeSource): readonly string[] {
  return registry?.codes.get(code)?.statuses ?? [namingOf(preset).statusIn(code) ?? []].flat();
}

/** Whether a code may appear under this key of `responses`. A code with no status may appear anywhere. */
export function suitsStatus(code: string, key: string, source: CodeSource): boolean {
  const statuses = statusesOfCode(code, source);
  return statuses.length === 0 || statuses.some((status) => covers(key, status));
}
