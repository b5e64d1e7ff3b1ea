import type { Contract } from '../contract/model.ts';
import { isExplicit, isSuccess } from '../contract/status.ts';
import { allows } from '../preset.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** A status must be in the preset's table, or have an error code in the registry. */
export function* statusStandard({ operations, preset, registry }: Contract): Iterable<Violation> {
  for (const usage of operations.flatMap((operation) => operation.responses)) {
    const { at, status, operation } = usage;
    if (!isExplicit(status) || preset.statuses[status] !== undefined) continue;
    const canRegister = !isSuccess(status) && preset.body.code !== undefined;
    // A registry that could not be read may well have a code for it.
    if (canRegister && (registry?.statuses.has(status) ?? true)) continue;
    const others = Object.keys(preset.statuses).filter(
      (other) => other[0] === status[0] && allows(preset, operation.method, other),
    );
    const advice = others.length > 0 ? `Use ${series(others, 'or', 12)}` : 'Use a status of the table';
    const message = `${status} is not in the standard's status table. ${advice}${canRegister ? `, or register an ERR${status}_ code` : ''}.`;
    yield { at, subject: status, message, usages: [usage] };
  }
}
