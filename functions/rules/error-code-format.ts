import { mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import { isExplicit } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import { isCode, isProse, statusOfCode, toUpperSnake } from '../registry/names.ts';
import { quote } from '../text/wording.ts';

export function* errorCodeFormat(contract: Contract): Iterable<Fault> {
  const { preset, registry } = contract;
  for (const [{ text, at }, { answers: uses, catalogue }] of mentionsOf(contract, preset.body.code)) {
    const malformed = malformedCode(text, registry);
    if (!malformed) continue;
    const { respelled, isRegistered } = malformed;
    const status = catalogue ? undefined : uses.find((use) => isExplicit(use.status))?.status;
    const remedy = isRegistered ? ({ kind: 'respell', text: respelled } as const) : undefined;
    const meant = !remedy && isCode(respelled) && !isProse(text) ? { value: respelled } : undefined;
    const advice = remedy || meant ? `Write ${quote(respelled)}.` : registeredCodeAdvice(status, registry);
    yield { at, subject: text, message: `The code ${quote(text)} is not ${CODE_FORM}. ${advice}`, uses, remedy, meant };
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
