import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isProse, isReason, toUpperSnake } from '../registry/names.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** A reason must be in UPPER_SNAKE_CASE. */
export function* errorReasonFormat(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  for (const [{ text, at }, { usages }] of declaredValuesOf(contract, preset.body.reason)) {
    const malformed = malformedReason(text, registry);
    if (!malformed) continue;
    const { respelled, isRegistered } = malformed;
    const fixRequest = isRegistered ? ({ kind: 'respell', text: respelled } as const) : undefined;
    const advice =
      !fixRequest && isProse(text)
        ? 'Use a registered reason, and keep prose for the message.'
        : spellingAdvice(respelled);
    const suggestion = !fixRequest && !isProse(text) && isReason(respelled) ? { value: respelled } : undefined;
    const message = `The reason ${quote(text)} is not UPPER_SNAKE_CASE. ${advice}`;
    yield { at, subject: text, message, usages, fixRequest, suggestion };
  }
}

/** If the text is not a valid reason, returns its UPPER_SNAKE_CASE spelling and whether that one is registered. */
export function malformedReason(
  text: string,
  registry: Contract['registry'],
): { respelled: string; isRegistered: boolean } | undefined {
  if (isReason(text)) return undefined;
  const respelled = toUpperSnake(text);
  return { respelled, isRegistered: registry?.owners.has(respelled) ?? false };
}

function spellingAdvice(respelled: string): string {
  return isReason(respelled)
    ? `Write ${quote(respelled)}.`
    : 'Use capitals, digits and single underscores, with a capital first.';
}
