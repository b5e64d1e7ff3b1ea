import type { Contract } from '../contract/model.ts';
import { allows } from '../preset.ts';
import { namingOf } from '../registry/names.ts';
import { isExplicit, isSuccess } from '../status.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** A status must be in the preset's table, or have an error code in the registry. */
export function* statusStandard(contract: Contract): Iterable<Violation> {
  const { operations, preset } = contract;
  const { prefix } = namingOf(preset);
  for (const { responses } of operations) {
    for (const usage of responses) {
      const { at, status, operation } = usage;
      if (!isExplicit(status) || isStandardStatus(status, contract)) continue;
      const others = Object.keys(preset.statuses).filter(
        (other) => other[0] === status[0] && allows(preset, operation.method, other),
      );
      const advice = others.length > 0 ? `Use ${series(others, 'or', 12)}` : 'Use a status of the table';
      const code = prefix === undefined ? `a code with status ${status}` : `an ${prefix}${status}_ code`;
      const message = `${status} is not in the standard's status table. ${advice}${canRegister(status, contract) ? `, or register ${code}` : ''}.`;
      yield { at, subject: status, message, usages: [usage] };
    }
  }
}

export function isStandardStatus(status: string, contract: Contract): boolean {
  const { preset, registry, registryOrigin } = contract;
  if (preset.statuses[status] !== undefined) return true;
  // A registry that could not be read may well have a code for it.
  return canRegister(status, contract) && (registry?.statuses.has(status) ?? registryOrigin !== 'missing');
}

function canRegister(status: string, { preset }: Contract): boolean {
  return !isSuccess(status) && preset.body.code !== undefined;
}
