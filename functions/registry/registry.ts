import type { Preset } from '../preset.ts';
import { covers } from '../status.ts';
import type { ReasonDefinition, RegistryDefinition, Retry } from './definition.ts';
import { namingOf } from './names.ts';

/** A code or a reason in force. */
export type Entry = Readonly<ReasonDefinition>;

export interface CodeEntry extends Entry {
  /** From the definition, or else from the preset's pattern. If it is empty, the code may have any status. */
  readonly statuses: readonly string[];
  readonly reasons?: Readonly<Record<string, Entry>> | undefined;
}

/** The entries in force, by code. It is plain data, so that a worker thread can send it. */
export type Codes = Readonly<Record<string, CodeEntry>>;

/** Returns a registry's codes, including the built-in ones if it extends them. Its own entries win, field by field. */
export function flatten(definition: RegistryDefinition, preset: Preset): Codes {
  const codes = new Map(Object.entries((definition.extends && preset.builtInRegistry?.codes) || {}));
  for (const [code, entry] of Object.entries(definition.codes ?? {})) {
    const reasons = { ...codes.get(code)?.reasons, ...entry.reasons };
    codes.set(code, { ...codes.get(code), ...entry, ...(Object.keys(reasons).length > 0 && { reasons }) });
  }
  const naming = namingOf(preset);
  return Object.fromEntries(
    Array.from(codes, ([code, { status, ...entry }]) => [
      code,
      { ...entry, statuses: [status ?? naming.statusIn(code) ?? []].flat().map(String) },
    ]),
  );
}

/** The registry in force, indexed for the rules. */
export class Registry {
  readonly codes: ReadonlyMap<string, CodeEntry>;
  /** For each reason, the codes that it is registered under. */
  readonly owners = new Map<string, string[]>();
  readonly statuses = new Set<string>();
  /** The codes and reasons whose retry is `after-delay`. */
  readonly delayed: string[] = [];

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
    const { message, description } = this.entryOf(code, reason) ?? {};
    return reason === undefined ? (description ?? message) : (message ?? description);
  }

  retryOf(code: string, reason?: string): Retry | undefined {
    return this.entryOf(code, reason)?.retry ?? this.codes.get(code)?.retry;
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
