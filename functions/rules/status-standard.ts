import type { Contract } from '../contract/model.ts';
import { isExplicit, isSuccess } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import { allows } from '../preset.ts';
import { series } from '../text/wording.ts';

export function* statusStandard({ operations, preset, registry }: Contract): Iterable<Fault> {
  for (const answer of operations.flatMap((operation) => operation.answers)) {
    const { at, status, operation } = answer;
    if (!isExplicit(status) || preset.statuses[status] !== undefined) continue;
    const canRegister = !isSuccess(status) && preset.body.code !== undefined;
    // A registry that could not be read may well have a code for it.
    if (canRegister && (registry?.statuses.has(status) ?? true)) continue;
    const others = Object.keys(preset.statuses).filter(
      (other) => other[0] === status[0] && allows(preset, operation.method, other),
    );
    const use = others.length > 0 ? `Use ${series(others, 'or', 12)}` : 'Use a status of the table';
    const message = `${status} is not in the standard's status table. ${use}${canRegister ? `, or register an ERR${status}_ code` : ''}.`;
    yield { at, subject: status, message, uses: [answer] };
  }
}
