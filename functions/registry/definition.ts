// A Known Errors registry as a team writes it. registry.ts has the resolved form that the rules use.
import { member } from '../document/node.ts';
import { type KeyIn, type KeyWith, keysWith, type Level, type ValueOf } from './keys.ts';

export { RETRIES, type Retry } from './value-types.ts';

/** The keys that a preset's `registryRequires` can name. */
export const REQUIRABLE_KEYS = keysWith('requirable', 'message', 'retry', 'description', 'treatment');
export type RequirableKey = KeyWith<'requirable'>;
export type TextKey = KeyWith<'translated'>;

export const DEFAULT_LANGUAGE = 'en';

/** A text in the registry's language, or one for each language tag. */
export type Text = string | Record<string, string>;

type ValuesIn<L extends Level> = { [K in KeyIn<L>]?: K extends TextKey ? Text : ValueOf<K> };

export interface ReasonDefinition extends ValuesIn<'reason'> {
  [extension: `x-${string}`]: unknown;
}

export interface CodeDefinition extends ReasonDefinition, ValuesIn<'code'> {
  reasons?: Record<string, ReasonDefinition>;
}

export interface RegistryDefinition extends ValuesIn<'root'> {
  $schema?: string;
  extends?: 'guardia';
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
