import { statusOfCode } from './names.ts';

export const RETRIES = ['never', 'after-fix', 'backoff', 'after-delay'] as const;
export type Retry = (typeof RETRIES)[number];

export interface ReasonDefinition {
  message: string;
  retry?: Retry;
  treatment?: string;
}

export interface CodeDefinition {
  description?: string;
  retry?: Retry;
  reasons?: Record<string, ReasonDefinition>;
}

/** A Known Errors registry as a team writes it. */
export interface RegistryDefinition {
  $schema?: string;
  extends?: 'guardia';
  codes?: Record<string, CodeDefinition>;
}

/** Returns a registry's codes, including the built-in ones if it extends them. Its own entries win, field by field. */
export function flatten(definition: RegistryDefinition, builtIn: RegistryDefinition): Record<string, CodeDefinition> {
  const codes = { ...(definition.extends ? builtIn.codes : {}) };
  for (const [code, entry] of Object.entries(definition.codes ?? {})) {
    const reasons = { ...codes[code]?.reasons, ...entry.reasons };
    codes[code] = { ...codes[code], ...entry, ...(Object.keys(reasons).length > 0 && { reasons }) };
  }
  return codes;
}

/** The registry in force, indexed for the rules. */
export class Registry {
  readonly codes: ReadonlyMap<string, CodeDefinition>;
  /** For each reason, the codes that it is registered under. */
  readonly owners = new Map<string, string[]>();
  readonly statuses = new Set<string>();
  /** The codes and reasons whose retry is `after-delay`. */
  readonly delayed: string[] = [];

  constructor(codes: Record<string, CodeDefinition>) {
    this.codes = new Map(Object.entries(codes));
    for (const code of this.codes.keys()) {
      this.statuses.add(statusOfCode(code));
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

  retryOf(code: string, reason?: string): Retry | undefined {
    const entry = this.codes.get(code);
    return (
      (reason !== undefined && this.has(code, reason) ? entry?.reasons?.[reason]?.retry : undefined) ?? entry?.retry
    );
  }
}
