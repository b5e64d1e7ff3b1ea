import { type EntryMismatch, errorMismatches } from '../../contract/entry-values.ts';
import type { Contract } from '../../contract/model.ts';
import type { Node } from '../../document/node.ts';
import { subjectOf } from '../../rules/error-entry.ts';
import { quote, shorten } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import { responseViolation } from './response-violation.ts';

/**
 * Compares a recorded error with its registry entry. The messages quote only the registry and the preset. If the body
 * is not whole, a field may only seem to be missing.
 */
export function entryViolations(
  error: Node,
  status: string,
  isWhole: boolean,
  contract: Contract,
): Violation<InTraffic>[] {
  return errorMismatches(error, contract)
    .filter(({ kind }) => isWhole || kind !== 'absent')
    .map((mismatch) => responseViolation('guardia-error-entry', status, subjectOf(mismatch), detailOf(mismatch)));
}

function detailOf({ entry, field, kind, wanted }: EntryMismatch): string {
  const error = ` with the error ${shorten(entry)}`;
  if (kind === 'absent')
    return `${error}, which lacks ${quote(field)}. Its registry entry requires that field, so make the service send it as ${wanted}.`;
  const noun = kind === 'title' || kind === 'link' ? `${kind} in` : `${kind} for`;
  return `${error}, which has another ${noun} ${quote(field)} than its registry entry. Make the service send ${wanted}.`;
}
