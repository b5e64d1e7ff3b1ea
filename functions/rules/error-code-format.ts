import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isExplicit } from '../contract/status.ts';
import { isCode, isProse, statusOfCode, toUpperSnake } from '../registry/names.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error code must look like `ERR404_NOT_FOUND`. */
export function* errorCodeFormat(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  for (const [{ text, at }, { usages, catalogue }] of declaredValuesOf(contract, preset.body.code)) {
    const malformed = malformedCode(text, registry);
    if (!malformed) continue;
    const { respelled, isRegistered } = malformed;
    const status = catalogue ? undefined : usages.find((usage) => isExplicit(usage.status))?.status;
    const fixRequest = isRegistered ? ({ kind: 'respell', text: respelled } as const) : undefined;
    const suggestion = !fixRequest && isCode(respelled) && !isProse(text) ? { value: respelled } : undefined;
    const advice = fixRequest || suggestion ? `Write ${quote(respelled)}.` : registeredCodeAdvice(status, registry);
    yield {
      at,
      subject: text,
      message: `The code ${quote(text)} is not ${CODE_FORM}. ${advice}`,
      usages,
      fixRequest,
      suggestion,
    };
  }
}

export const CODE_FORM = 'ERR, a status of 400-599, "_" and UPPER_SNAKE_CASE';

/** If the text is not a valid code, returns its UPPER_SNAKE_CASE spelling and whether that one is registered. */
export function malformedCode(
  text: string,
  registry: Contract['registry'],
): { respelled: string; isRegistered: boolean } | undefined {
  if (isCode(text)) return undefined;
  const respelled = toUpperSnake(text);
  return { respelled, isRegistered: registry?.codes.has(respelled) ?? false };
}

export function registeredCodeAdvice(status: string | undefined, registry: Contract['registry']): string {
  const sample = [...(registry?.codes.keys() ?? [])].find((code) => statusOfCode(code) === status);
  return `Use a registered code${sample ? `, such as ${sample}` : ''}.`;
}
