import type { Contract } from '../contract/model.ts';
import { isSuccess } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import { allows, type Preset } from '../preset.ts';
import { series } from '../text/wording.ts';

export function* statusMethod({ operations, preset }: Contract): Iterable<Fault> {
  for (const { additional, answers, method } of operations) {
    if (additional) continue;
    for (const answer of answers) {
      const { at, status } = answer;
      if (allows(preset, method, status) !== false) continue;
      const methods = series(preset.statuses[status] as string[]) || 'no method';
      const message = `${method} may not answer ${status}; the standard allows it on ${methods}. ${advice(preset, method, status)}`;
      const remedy = isSuccess(status) ? undefined : ({ kind: 'remove-status' } as const);
      yield { at, subject: status, message, uses: [answer], remedy };
    }
  }
}

function advice(preset: Preset, method: string, status: string): string {
  const sameClass = Object.keys(preset.statuses).filter((other) => other[0] === status[0]);
  const candidates = preset.instead[status]?.map(String) ?? (isSuccess(status) ? sameClass : []);
  const others = candidates.filter((other) => allows(preset, method, other));
  return others.length > 0 ? `Remove it, or use ${series(others, 'or')}.` : 'Remove it.';
}
