import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract, Usage } from '../contract/model.ts';
import { isEnforced } from '../contract/unregistered.ts';
import { isDefaultCode } from '../default-code.ts';
import type { Node } from '../document/node.ts';
import type { Preset } from '../preset.ts';
import { namingOf } from '../registry/names.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';
import { series, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** What to do about an unregistered code or reason: a sentence for the message, and perhaps a similar name. */
export type Advice = Pick<Violation, 'suggestion'> & { sentence: string };

/** The registry refuses a malformed name, so the usual advice to register it would not work. */
export function malformedAdvice(noun: 'code' | 'reason', near: string | undefined): Advice {
  const sentence = `Use a registered ${noun}, or allow this form in the preset's patterns and then register it.`;
  return near ? { sentence: `Did you mean ${near}? ${sentence}`, suggestion: { value: near } } : { sentence };
}

/** An error code must be in the registry. */
export function* errorCodeKnown(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  if (!registry) return;
  const advise = codeAdviser(registry, preset);
  const advice = new Map<string, Advice>();
  for (const [{ text, at }, { usages }] of declaredValuesOf(contract, preset.body.code)) {
    if (!isUnknownCode(text, contract, at, usages)) continue;
    const status = usages[0]?.status ?? '';
    const { sentence, suggestion } = remember(advice, `${status} ${text}`, () => advise(text, status));
    yield {
      at,
      subject: text,
      message: `The code ${shorten(text)} is not in the Known Errors registry. ${sentence}`,
      usages,
      suggestion,
    };
  }
}

/** A malformed code counts as unknown unless the format rule reports it as an error. */
export function isUnknownCode(
  text: string,
  contract: Pick<Contract, 'registry' | 'preset' | 'isError' | 'waivers'>,
  at: Node,
  usages: readonly Usage[] = [],
): boolean {
  const { registry, preset } = contract;
  if (!registry || registry.codes.has(text) || isDefaultCode(text, preset.body)) return false;
  return namingOf(preset).code.accepts(text) || !isEnforced('guardia-error-code-format', contract, at, usages);
}

/**
 * Returns a function that gives advice on an unknown code under a status. The advice quotes only registered codes,
 * preferably those of the status in the code's name, or else of the response.
 */
export function codeAdviser(registry: Registry, preset: Preset): (code: string, status: string) => Advice {
  const amongAll = nearestAmong(registry.currentCodes);
  const byStatus = new Map<string, { codes: string[]; nearest: typeof amongAll }>();
  return (code, responseStatus) => {
    const status = namingOf(preset).statusIn(code) ?? responseStatus;
    const { codes, nearest } = remember(byStatus, status, () => {
      const same = registry
        .codesOf(status)
        .filter((other) => !registry.isDeprecated(other))
        .sort();
      return { codes: same, nearest: nearestAmong(same) };
    });
    // Two numbers that differ in one digit are not alike in meaning.
    const near = /^\d+$/.test(code) ? undefined : (nearest(code) ?? amongAll(code));
    if (!namingOf(preset).code.accepts(code)) return malformedAdvice('code', near);
    if (near) return { sentence: `Did you mean ${near}? If not, register it.`, suggestion: { value: near } };
    return { sentence: codes.length > 0 ? `Register it, or use ${series(codes, 'or', 4)}.` : 'Register it.' };
  };
}
