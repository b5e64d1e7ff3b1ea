import type { Contract } from '../contract/model.ts';
import { documents } from '../contract/operations.ts';
import { member, slot } from '../document/node.ts';
import type { Violation } from '../violation.ts';

/** A deprecated GET or HEAD operation should document a 301. */
export function* deprecatedRedirect(contract: Contract): Iterable<Violation> {
  for (const operation of contract.operations) {
    if (member(operation.node.value, 'deprecated') !== true || !['GET', 'HEAD'].includes(operation.method)) continue;
    if (operation.hasHiddenStatuses || documents(operation, '301')) continue;
    const key = slot(operation.at, 'deprecated');
    const message = `${operation.name} is deprecated but documents no 301. If a route replaces it, add a 301 with a Location header.`;
    yield { at: key.value === undefined ? operation.at : key, subject: '', message, usages: [{ operation }] };
  }
}
