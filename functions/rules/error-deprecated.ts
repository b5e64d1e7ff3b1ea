import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract, DeclaredValue } from '../contract/model.ts';
import type { EntryName, Registry } from '../registry/registry.ts';
import { shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** A contract should not use a code or reason that the registry marks as deprecated. */
export function* errorDeprecated(contract: Contract): Iterable<Violation> {
  const { registry, preset } = contract;
  if (!registry) return;
  for (const [declared, { usages }] of declaredValuesOf(contract, preset.body.code, preset.body.reason)) {
    const name = deprecatedEntryOf(declared, contract);
    if (!name) continue;
    const { code, reason } = name;
    const replacement = registry.replacementOf(code, reason);
    // A reason that has moved to another code cannot be replaced alone.
    const value =
      reason === undefined ? replacement?.code : replacement?.code === code ? replacement.reason : undefined;
    const advice = deprecationAdvice(code, reason, registry) || 'Stop returning it.';
    const message = `The ${reason === undefined ? 'code' : 'reason'} ${shorten(declared.text)} is deprecated. ${advice}`;
    yield {
      at: declared.at,
      subject: declared.text,
      message,
      usages,
      suggestion: value === undefined ? undefined : { value },
    };
  }
}

/** Returns the entry that a code or reason names, if that is deprecated. Of several that it may name, all must be. */
export function deprecatedEntryOf(
  { field, text, codes }: DeclaredValue,
  { preset, registry }: Contract,
): EntryName | undefined {
  if (field === preset.body.code) return registry?.entryOf(text)?.deprecated ? { code: text } : undefined;
  if (field !== preset.body.reason) return undefined;
  const owners = registry?.owners.get(text)?.filter((code) => codes.length === 0 || codes.includes(code)) ?? [];
  const [code] = owners;
  return code !== undefined && owners.every((owner) => registry?.entryOf(owner, text)?.deprecated)
    ? { code, reason: text }
    : undefined;
}

/** Says why an entry is deprecated and what replaces it, as far as the registry does. */
export function deprecationAdvice(code: string, reason: string | undefined, registry: Registry): string {
  const why = registry.entryOf(code, reason)?.deprecated;
  const next = registry.replacementOf(code, reason);
  const under = next?.reason !== undefined && next.code !== code ? ` under ${shorten(next.code)}` : '';
  return [
    typeof why === 'string' && shorten(why.trim().replace(/(?<![.!?])$/, '.'), 300),
    next && `Use ${shorten(next.reason ?? next.code)}${under} instead.`,
  ]
    .filter(Boolean)
    .join(' ');
}
