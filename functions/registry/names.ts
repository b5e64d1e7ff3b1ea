import { isDefaultCode } from '../default-code.ts';
import { typeOfField } from '../error-paths.ts';
import type { Preset } from '../preset.ts';
import { remember } from '../remember.ts';
import { printable } from '../text/wording.ts';

/** The rule that the names of codes, or those of reasons, must follow. */
export class NameRule {
  /** Completes "The code is not …" in a message. */
  readonly form: string;
  readonly pattern: RegExp | undefined;

  constructor(
    pattern: string | undefined,
    inWords: string | undefined,
    private readonly isInteger: boolean,
    /** The preset's default code, which is valid whatever the pattern says. */
    private readonly defaultCode?: string,
  ) {
    this.pattern = pattern === undefined ? undefined : new RegExp(pattern, 'u');
    const fallback = isInteger ? 'an integer' : 'one line of text with no space around it';
    this.form = inWords ?? (pattern === undefined ? fallback : `of the form /${pattern}/`);
  }

  accepts(name: string): boolean {
    if (isDefaultCode(name, { defaultCode: this.defaultCode })) return true;
    if (this.isInteger && !/^(?:0|-?[1-9]\d{0,14})$/.test(name)) return false;
    // `__proto__` cannot be a key of the plain objects that hold a registry.
    if (name === '' || name === '__proto__' || name !== name.trim() || printable(name) !== name) return false;
    return this.pattern?.test(name) ?? true;
  }

  /** Returns the name in other letter cases and with other separators, as far as this rule accepts them. */
  respellings(name: string): string[] {
    const upper = toUpperSnake(name);
    const lower = upper.toLowerCase();
    const camel = lower.replace(/_(.)/g, (_match, first: string) => first.toUpperCase());
    const withStatus = upper.replace(/^([A-Z]+)_?(\d{3})_?(?=[A-Z])/, '$1$2_');
    const pascal = camel.replace(/^./, (first) => first.toUpperCase());
    const all = [upper, withStatus, lower, lower.replaceAll('_', '-'), lower.replaceAll('_', '.'), camel, pascal];
    return [...new Set(all)].filter((spelling) => this.accepts(spelling));
  }
}

/** What a preset says about the names of codes and reasons. */
export class Naming {
  readonly code: NameRule;
  readonly reason: NameRule;
  /** The letters that every code has before its status, if the pattern starts that way. */
  readonly prefix: string | undefined;
  private readonly withStatus: RegExp | undefined;
  private readonly withLikelyStatus: RegExp | undefined;

  constructor({ patterns = {}, body, off }: Preset) {
    const isInteger = (field: string | undefined) => field !== undefined && typeOfField(body, field) === 'integer';
    // If the preset turns a format rule off, any name may be used, and so any name may be registered.
    const enforced = (kind: 'code' | 'reason') =>
      body.code !== undefined && off.includes(`guardia-error-${kind}-format`)
        ? ([undefined, undefined] as const)
        : ([patterns[kind], patterns[`${kind}InWords`]] as const);
    this.code = new NameRule(...enforced('code'), isInteger(body.code), body.defaultCode);
    this.reason = new NameRule(...enforced('reason'), isInteger(body.reason));
    this.withStatus = patterns.code?.includes('(?<status>') ? new RegExp(patterns.code, 'u') : undefined;
    this.prefix = /^\^([A-Za-z]+)\(\?<status>/.exec(patterns.code ?? '')?.[1];
    this.withLikelyStatus = this.prefix === undefined ? undefined : new RegExp(`^${this.prefix}[_ -]?(\\d{3})`, 'i');
  }

  /** Returns the status that a well-formed code has in its name, if the pattern gives it one. */
  statusIn(code: string): string | undefined {
    return this.withStatus?.exec(code)?.groups?.status;
  }

  /** Like `statusIn`, but it also reads a code with the wrong letter case or separators. */
  likelyStatusIn(code: string): string | undefined {
    return this.withLikelyStatus?.exec(code)?.[1] ?? this.statusIn(code);
  }
}

const namings = new WeakMap<Preset, Naming>();

export function namingOf(preset: Preset): Naming {
  return remember(namings, preset, () => new Naming(preset));
}

/** `ledgerNotFound` and `ledger-not-found` give `LEDGER_NOT_FOUND`. */
export function toUpperSnake(text: string): string {
  return text
    .replace(/([a-z\d])(?=[A-Z][a-z])|([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z]{2})/g, '$&_')
    .toUpperCase()
    .replace(/[\s._-]+/g, '_')
    .replace(/^_|_$/g, '');
}

/** Returns the part of a name that tells it from others. For a URL or a URN, that is its last segment. */
export function shortNameOf(name: string): string {
  return /^[a-z][a-z\d+.-]*:|^\//i.test(name) ? (name.split(/[/#:]/).findLast(Boolean) ?? name) : name;
}

/** Whether a value is a phrase such as "Ledger not found". Respelling that would invent a name. */
export function isProse(text: string): boolean {
  const words = text.trim().split(/\s+/).length;
  return words > 3 || (words > 1 && /[a-z]|[.!?]$/.test(text));
}
