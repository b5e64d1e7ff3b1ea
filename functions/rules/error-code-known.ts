import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isCode, statusOfCode } from '../registry/names.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';
import { series, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** What to do about an unregistered code or reason: a sentence for the message, and perhaps a similar name. */
export type Advice = Pick<Violation, 'suggestion'> & { sentence: string };

/** A well-formed error code must be in the registry. */
export function* errorCodeKnown(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  if (!registry) return;
  const advise = codeAdviser(registry);
  const advice = new Map<string, Advice>();
  for (const [{ text, at }, { usages }] of declaredValuesOf(contract, preset.body.code)) {
    if (!isUnknownCode(text, registry)) continue;
    const { sentence, suggestion } = remember(advice, text, () => advise(text));
    yield {
      at,
      subject: text,
      message: `The code ${shorten(text)} is not in the Known Errors registry. ${sentence}`,
      usages,
      suggestion,
    };
  }
}

export function isUnknownCode(text: string, registry: Registry): boolean {
  return isCode(text) && !registry.codes.has(text);
}

/** Returns a function that gives advice on an unknown code. The advice quotes only registered codes. */
export function codeAdviser(registry: Registry): (code: string) => Advice {
  const registered = [...registry.codes.keys()];
  const amongAll = nearestAmong(registered);
  const byStatus = new Map<string, { codes: string[]; nearest: typeof amongAll }>();
  return (code) => {
    const { codes, nearest } = remember(byStatus, statusOfCode(code), () => {
      const same = registered.filter((other) => statusOfCode(other) === statusOfCode(code)).sort();
      return { codes: same, nearest: nearestAmong(same) };
    });
    const near = nearest(code) ?? amongAll(code);
    if (near) return { sentence: `Did you mean ${near}? If not, register it.`, suggestion: { value: near } };
    return { sentence: codes.length > 0 ? `Register it, or use ${series(codes, 'or', 4)}.` : 'Register it.' };
  };
}
