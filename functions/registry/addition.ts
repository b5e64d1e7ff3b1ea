import type { Mapping, Path } from '../document/node.ts';
import type { Preset } from '../preset.ts';
import { isExplicit } from '../status.ts';
import { leaksIn } from '../text/leaks.ts';
import { series } from '../text/wording.ts';
import type { Retry } from './definition.ts';
import { namingOf } from './names.ts';
import { PLACEHOLDER } from './placeholder.ts';
import type { Registry } from './registry.ts';

/** A code, or a reason under a code, that a registry lacks. */
export interface NewEntry {
  /** Empty if the contract does not pair the reason with exactly one code. */
  readonly code: string;
  readonly reason?: string | undefined;
  readonly message?: string | undefined;
  readonly title?: string | undefined;
  readonly params?: Mapping | undefined;
  readonly fields?: Mapping | undefined;
  readonly docs?: string | undefined;
  /** The titles and links that the error was seen with, which the entry's must not contradict. */
  readonly titles?: readonly string[] | undefined;
  readonly links?: readonly string[] | undefined;
  /** Whether a contract shows a link in every example. Only then may the link be copied. */
  readonly hasLinkEverywhere?: boolean | undefined;
  /** The keys of `responses` under which the code appears. */
  readonly statuses?: readonly string[] | undefined;
}

/** Decides what to write for the entries that are added to one registry. */
export class Additions {
  constructor(
    private readonly registry: Registry,
    private readonly preset: Preset,
  ) {}

  /** Returns why the entry cannot be added, as a clause for a message, or undefined if it can. */
  obstacleTo(entry: NewEntry): string | undefined {
    const { code, reason, message } = entry;
    const naming = namingOf(this.preset);
    if (code === '') return 'it is not written with one code';
    if (!naming.code.accepts(code)) return 'the code is malformed';
    if (reason !== undefined && !naming.reason.accepts(reason)) return 'the reason is malformed';
    if (code === 'string' || reason === 'string') return 'it is the placeholder that generators write in an example';
    // Guardia gives each cause its own reason. Other standards reuse one, such as INVALID, under many codes.
    const [owner] = (this.preset.builtInRegistry && reason !== undefined && this.registry.owners.get(reason)) || [];
    if (owner) return `the reason is registered under ${owner}`;
    if (this.requires('status') && !this.registry.codes.has(code) && !naming.statusIn(code) && !this.statusOf(entry))
      return 'the preset requires a status, and it appears under none';
    if (this.contradictsTitleOfCode(entry)) return 'it has another title than its code, and none that can be copied';
    const leaks = this.needsMessage(entry) ? leaksIn(message ?? '') : [];
    return leaks.length > 0 ? `its example's message holds ${series(leaks)}` : undefined;
  }

  /** A reason without a title of its own has its code's. */
  private contradictsTitleOfCode({ code, title, titles = [] }: NewEntry): boolean {
    const inherited = Object.values(this.registry.titlesOf(code));
    if (title !== undefined || this.preset.body.detail === undefined || inherited.length === 0) return false;
    return titles.some((seen) => !inherited.includes(seen));
  }

  /**
   * Gives an entry its own link if it needs one. `expected` is the link that it would get from the registry's template or
   * its code. Returns undefined if that contradicts the links that were seen, and no single link can replace it.
   */
  withLink(entry: NewEntry, expected: string | undefined): NewEntry | undefined {
    const { links = [], hasLinkEverywhere, code } = entry;
    if (!this.isExactError(entry) || links.every((link) => link === (expected ?? code))) return entry;
    const [docs = ''] = links;
    const isUsable = /^https?:\/\/[^\s<>"{}]+$/.test(docs) && leaksIn(docs).length === 0;
    if (links.length === 1 && hasLinkEverywhere && isUsable) return { ...entry, docs };
    return expected === undefined ? entry : undefined;
  }

  /** Whether the user must choose a retry condition, because the preset requires one and there is none to inherit. */
  needsRetry({ code }: NewEntry): boolean {
    return this.requires('retry') && this.registry.retryOf(code) === undefined;
  }

  /** Whether the entry must have a message. If it has none, it gets a placeholder. */
  private needsMessage(entry: NewEntry): boolean {
    return this.requires('message') && this.isExactError(entry);
  }

  getsPlaceholder(entry: NewEntry): boolean {
    return entry.message === undefined
      ? this.needsMessage(entry)
      : entry.message === PLACEHOLDER && this.isExactError(entry);
  }

  /** Returns the entry's own message, if that is written to the registry. */
  messageOf(entry: NewEntry): string | undefined {
    const { message } = entry;
    return message && this.isExactError(entry) && leaksIn(message).length === 0 ? message.trim() : undefined;
  }

  /** Returns a TODO note for each text that the preset requires of the entry. */
  placeholdersFor(entry: Pick<NewEntry, 'code' | 'reason'>): Mapping {
    if (!this.isExactError(entry)) return {};
    const required = (this.preset.registryRequires ?? []).filter((key) => key !== 'retry' && key !== 'status');
    return Object.fromEntries(required.map((key) => [key, key === 'message' ? PLACEHOLDER : `TODO: add the ${key}.`]));
  }

  /** Returns the patch that adds the entry to a registry file, including its code if that is new. */
  patchFor(entry: NewEntry, retry?: Retry): { path: Path; value: Mapping } {
    const { code, reason, title, params, fields, docs } = entry;
    const message = this.messageOf(entry);
    const isKnown = this.registry.codes.has(code);
    const differs = isKnown && retry && retry !== this.registry.retryOf(code);
    const own = this.isExactError(entry) && {
      ...(title && { title }),
      ...this.placeholdersFor(entry),
      ...(message && { message }),
      ...(message && params && { params }),
      ...(fields && { fields }),
      ...(docs && { docs }),
      ...(differs && { retry }),
    };
    const ofCode = !isKnown && { status: this.statusOf(entry), ...(reason === undefined && own), retry };
    return { path: ['codes', code], value: { ...ofCode, ...(reason !== undefined && { reasons: { [reason]: own } }) } };
  }

  /** Returns the `status` to write for a new code. It has none if its name has one, or if it may have others too. */
  statusOf({ code, statuses = [] }: NewEntry): number | number[] | undefined {
    const explicit = [...new Set(statuses.filter(isExplicit))].sort();
    const isCovered = (key: string) => key === 'default' || explicit.some((status) => status[0] === key[0]);
    if (explicit.length === 0 || !statuses.every(isCovered) || namingOf(this.preset).statusIn(code)) return undefined;
    return explicit.length === 1 ? Number(explicit[0]) : explicit.map(Number);
  }

  /** Whether the entry names an error exactly. In a standard with reasons, a code only groups them. */
  private isExactError({ reason }: NewEntry): boolean {
    return reason !== undefined || this.preset.body.reason === undefined;
  }

  private requires(key: string): boolean {
    return this.preset.registryRequires?.some((required) => required === key) ?? false;
  }
}
