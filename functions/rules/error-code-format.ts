import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isExplicit } from '../contract/status.ts';
import { isCode, isProse, statusOfCode, toUpperSnake } from '../registry/names.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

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

/** For a text that is no code: how a code would spell it, and whether the registry has that one. */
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
