import type { Contract } from '../contract/model.ts';
import { allows } from '../preset.ts';
import { namingOf } from '../registry/names.ts';
import { isExplicit, isSuccess } from '../status.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** A status must be in the preset's table, or have an error code in the registry. */
export function* statusStandard({ operations, preset, registry, registryOrigin }: Contract): Iterable<Violation> {
  const { prefix } = namingOf(preset);
  for (const usage of operations.flatMap((operation) => operation.responses)) {
    const { at, status, operation } = usage;
    if (!isExplicit(status) || preset.statuses[status] !== undefined) continue;
    const canRegister = !isSuccess(status) && preset.body.code !== undefined;
    // A registry that could not be read may well have a code for it.
    if (canRegister && (registry?.statuses.has(status) ?? registryOrigin !== 'missing')) continue;
    const others = Object.keys(preset.statuses).filter(
      (other) => other[0] === status[0] && allows(preset, operation.method, other),
    );
    const advice = others.length > 0 ? `Use ${series(others, 'or', 12)}` : 'Use a status of the table';
    const code = prefix === undefined ? `a code with status ${status}` : `an ${prefix}${status}_ code`;
    const message = `${status} is not in the standard's status table. ${advice}${canRegister ? `, or register ${code}` : ''}.`;
    yield { at, subject: status, message, usages: [usage] };
  }
}
