import type { Contract, Operation } from '../contract/model.ts';
import { allows, type Preset } from '../preset.ts';
import { isSuccess } from '../status.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An operation may document only the statuses that the preset allows for its method. */
export function* statusMethod({ operations, preset }: Contract): Iterable<Violation> {
  for (const operation of operations) {
    for (const usage of operation.responses) {
      const { at, status } = usage;
      const pairing = forbiddenPairing(preset, operation, status);
      if (!pairing) continue;
      const advice = pairing.instead ? `Remove it, or use ${pairing.instead}.` : 'Remove it.';
      const message = `${operation.method} may not return ${status}; the standard allows it on ${pairing.methods}. ${advice}`;
      const fixRequest = isSuccess(status) ? undefined : ({ kind: 'remove-status' } as const);
      yield { at, subject: status, message, usages: [usage], fixRequest };
    }
  }
}

/** If the operation may not return this status, returns the methods that may, and the statuses to use instead. */
export function forbiddenPairing(
  preset: Preset,
  { additional, method }: Operation,
  status: string,
): { methods: string; instead: string } | undefined {
  if (additional || allows(preset, method, status) !== false) return undefined;
  const sameClass = Object.keys(preset.statuses).filter((other) => other[0] === status[0]);
  const candidates = preset.instead[status]?.map(String) ?? (isSuccess(status) ? sameClass : []);
  const others = candidates.filter((other) => allows(preset, method, other));
  return { methods: series(preset.statuses[status] as string[]) || 'no method', instead: series(others, 'or') };
}
