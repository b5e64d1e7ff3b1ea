import type { Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import { PATH_MAPS } from '../../../functions/document/fields.ts';
import { pathOf, pointerOf } from '../../../functions/document/node.ts';
import { decodePercent } from '../../../functions/document/uri.ts';
import { allows } from '../../../functions/preset.ts';
import { isSuccess } from '../../../functions/status.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Fix } from '../../engine/finding.ts';
import type { FixContext } from './context.ts';

const ERROR_STATUS_SEGMENT = /\/[45]\d\d(?![\w.-])/g;

/** Returns a function that plans the removal of an error status that the operation's method must not return. */
export function statusRemover(context: FixContext): (usage: ResponseUsage) => Fix | undefined {
  const { contract, files, editor } = context;
  let referred: Set<string> | undefined;
  const isDenied = ({ method, additional, outbound }: Operation, status: string) =>
    !additional && !outbound && !isSuccess(status) && allows(contract.preset, method, status) === false;
  const mustGo = (usage: ResponseUsage) =>
    isDenied(usage.operation, usage.status) && !contract.waivers.waive('guardia-status-method', [[usage]]);

  return ({ operation, status, map }) => {
    // We cannot tell whether a file that does not parse refers to this response.
    if (files.unparsed.size > 0) return undefined;
    const sharers = context.operationsSharingResponses(operation);
    // Another operation that shares this `responses` map may be allowed to return the status.
    if (sharers.some(({ responses: usages }) => usages.some((other) => other.status === status && !mustGo(other))))
      return undefined;
    // At least one response must remain.
    if (operation.responses.every((other) => other.map.value !== map.value || isDenied(operation, other.status)))
      return undefined;
    referred ??= referredStatuses(files);
    const paths = [
      pathOf(map),
      ...sharers.flatMap(({ path, at }) => [...PATH_MAPS].map((key) => [key, path, at.key, 'responses'])),
    ];
    if (referred.size > 0 && paths.some((place) => referred?.has(pointerOf([...place, status])))) return undefined;
    const edits = editor.remove(map, status);
    const removedResponses = sharers.map(({ name }) => `the ${status} response of ${name}`);
    return edits && { title: `Remove the ${status} response`, unsafe: true, edits, removedResponses };
  };
}

/** Collects every JSON pointer in the files that leads to or through an error status, cut off after the status. */
function referredStatuses(files: ContractFiles): Set<string> {
  const pointers = new Set<string>();
  const visit = (value: unknown): void => {
    if (typeof value === 'object' && value !== null) {
      for (const key in value) visit((value as Record<string, unknown>)[key]);
    } else if (typeof value === 'string' && value.includes('#/')) {
      const pointer = decodePercent(value.slice(value.indexOf('#/') + 1));
      for (const { index } of pointer.matchAll(ERROR_STATUS_SEGMENT)) pointers.add(pointer.slice(0, index + 4));
    }
  };
  for (const { decoded, source } of files.parsed.values())
    if (decoded.text.search(ERROR_STATUS_SEGMENT) >= 0) visit(source.data);
  return pointers;
}
