// A Known Errors registry as a team writes it. registry.ts has the resolved form that the rules use.
import { member } from '../document/node.ts';

export const RETRIES = ['never', 'after-fix', 'backoff', 'after-delay'] as const;
export type Retry = (typeof RETRIES)[number];

/** The keys that a preset's `registryRequires` can name. */
export const REQUIRABLE_KEYS = ['message', 'retry', 'description', 'treatment', 'status', 'docs', 'owner'] as const;
export type RequirableKey = (typeof REQUIRABLE_KEYS)[number];

/** The keys whose text can be translated. */
export const TEXT_KEYS = ['description', 'message', 'treatment'] as const;
export type TextKey = (typeof TEXT_KEYS)[number];

export const DEFAULT_LANGUAGE = 'en';

/** A text in the registry's language, or one for each language tag. */
export type Text = string | Record<string, string>;

export interface ReasonDefinition extends Partial<Record<TextKey, Text>> {
  retry?: Retry;
  /** The URL of a page about the error. */
  docs?: string;
  owner?: string;
  /** True, or a sentence that says why. */
  deprecated?: boolean | string;
  /** The code or reason to use instead. It implies `deprecated`. */
  replacedBy?: string | number;
  [extension: `x-${string}`]: unknown;
}

export interface CodeDefinition extends ReasonDefinition {
  status?: number | number[];
  reasons?: Record<string, ReasonDefinition>;
}

export interface RegistryDefinition {
  $schema?: string;
  extends?: 'guardia';
  /** The language of untranslated texts. */
  language?: string;
  codes?: Record<string, CodeDefinition>;
  [extension: `x-${string}`]: unknown;
}

/** Returns the path of a code's entry, or of a reason's, in a registry file. */
export function entryPath(code: string, reason?: string): string[] {
  return reason === undefined ? ['codes', code] : ['codes', code, 'reasons', reason];
}

export function definitionAt(
  registry: RegistryDefinition | undefined,
  code: string,
  reason?: string,
): CodeDefinition | undefined {
  return entryPath(code, reason).reduce<unknown>(member, registry) as CodeDefinition | undefined;
}

/** Yields each code, followed by its reasons. */
export function* definitionsIn({
  codes = {},
}: RegistryDefinition): Iterable<[entry: CodeDefinition, code: string, reason?: string]> {
  for (const [code, entry] of Object.entries(codes)) {
    yield [entry, code];
    for (const [reason, own] of Object.entries(entry.reasons ?? {})) yield [own, code, reason];
  }
}
