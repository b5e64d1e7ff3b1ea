import { mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import { isCode, statusOfCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import { nearest } from '../text/nearest.ts';
import { series, shorten } from '../text/wording.ts';

export function* errorCodeKnown(contract: Contract): Iterable<Fault> {
  const { preset, registry } = contract;
  if (!registry) return;
  const advice = new Map<string, string>();
  for (const [{ text, at }, { answers: uses }] of mentionsOf(contract, preset.body.code)) {
    if (!isCode(text) || registry.codes.has(text)) continue;
    const remedy = remember(advice, text, () => advise(text, [...registry.codes.keys()]));
    yield {
      at,
      subject: text,
      message: `The code ${shorten(text)} is not in the Known Errors registry. ${remedy}`,
      uses,
    };
  }
}

function advise(code: string, registered: string[]): string {
  const sameStatus = registered.filter((other) => statusOfCode(other) === statusOfCode(code)).sort();
  const near = nearest(code, sameStatus) ?? nearest(code, registered);
  if (near) return `Did you mean ${near}? If not, register it.`;
  return sameStatus.length > 0 ? `Register it, or use ${series(sameStatus, 'or', 4)}.` : 'Register it.';
}
