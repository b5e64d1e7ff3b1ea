import { mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import { isExplicit } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import { isCode, isProse, statusOfCode, toUpperSnake } from '../registry/names.ts';
import { quote } from '../text/wording.ts';

export function* errorCodeFormat(contract: Contract): Iterable<Fault> {
  const { preset, registry } = contract;
  for (const [{ text, at }, { answers: uses, catalogue }] of mentionsOf(contract, preset.body.code)) {
    if (isCode(text)) continue;
    const respelled = toUpperSnake(text);
    const status = catalogue ? undefined : uses.find((use) => isExplicit(use.status))?.status;
    const sample = [...(registry?.codes.keys() ?? [])].find((code) => statusOfCode(code) === status);
    const remedy = registry?.codes.has(respelled) ? ({ kind: 'respell', text: respelled } as const) : undefined;
    const meant = !remedy && isCode(respelled) && !isProse(text) ? { value: respelled } : undefined;
    const advice =
      remedy || meant ? `Write ${quote(respelled)}.` : `Use a registered code${sample ? `, such as ${sample}` : ''}.`;
    const message = `The code ${quote(text)} is not ERR, a status of 400-599, "_" and UPPER_SNAKE_CASE. ${advice}`;
    yield { at, subject: text, message, uses, remedy, meant };
  }
}
