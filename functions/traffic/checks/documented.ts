import { type ListedError, listedErrors } from '../../contract/declared-errors.ts';
import type { Contract, Operation, ResponseUsage } from '../../contract/model.ts';
import { documentsUnder } from '../../contract/operations.ts';
import { PATH_MAPS } from '../../document/fields.ts';
import { keysOf } from '../../document/node.ts';
import { HIDDEN } from '../../document/references.ts';
import { isRequired } from '../../error-paths.ts';
import { isRuleOff } from '../../preset.ts';
import { remember } from '../../remember.ts';
import { forbiddenPairing } from '../../rules/status-method.ts';
import { covers, isRange } from '../../status.ts';
import { shorten } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import { segmentsOf } from '../segments.ts';
import { responseViolation } from './response-violation.ts';

/** The statuses with which a service says that it has no such operation. */
const NO_SUCH_OPERATION = ['404', '405', '501'];

/** Reports a request that matches no operation, unless the service rejected it as unknown. */
export function operationViolation(request: string, status: string): Violation<InTraffic> | undefined {
  if (NO_SUCH_OPERATION.includes(status)) return undefined;
  const detail = ', but the contract has no such operation. Document it, or make the service return 404 or 405.';
  return responseViolation('guardia-traffic-operation', status, request, detail);
}

const hiddenPaths = new WeakMap<Contract, string[][] | 'all'>();

/** Whether the path may belong to a path item that a broken `$ref` hides. A masked segment matches anything. */
export function mayBeHidden(maskedPath: string, contract: Contract): boolean {
  const hidden = remember(hiddenPaths, contract, () => hiddenPathsOf(contract));
  if (hidden === 'all') return true;
  const segments = hidden.length > 0 ? segmentsOf(maskedPath) : [];
  const fits = (segment: string, index: number) =>
    segment === segments[index] || `${segment}${segments[index]}`.includes('{');
  return hidden.some((template) => template.length === segments.length && template.every(fits));
}

function hiddenPathsOf({ root, references }: Contract): string[][] | 'all' {
  const maps = PATH_MAPS.map((key) => references.get(root, key));
  if (maps.includes(HIDDEN)) return 'all';
  return maps
    .flatMap((paths) => keysOf(paths).filter((path) => references.get(paths, path) === HIDDEN))
    .map(segmentsOf);
}

/** Returns the response that documents a status, or else the range or `default` that covers it. */
export function responseFor({ responses }: Operation, status: string): ResponseUsage | undefined {
  const covering = responses.filter((usage) => covers(usage.status, status));
  return (
    covering.find((usage) => usage.status === status) ??
    covering.find((usage) => usage.status !== 'default') ??
    covering[0]
  );
}

/** Reports a status that the method may not return, or else one that the operation does not document. */
export function statusViolation(
  operation: Operation,
  status: string,
  { preset }: Contract,
): Violation<InTraffic> | undefined {
  const pairing = !isRuleOff(preset, 'guardia-status-method') && forbiddenPairing(preset, operation, status);
  if (pairing) {
    const detail = `, which the standard allows only on ${pairing.methods}. Make the service return ${pairing.instead || 'another status'}.`;
    return responseViolation('guardia-status-method', status, status, detail);
  }
  const key = responseFor(operation, status)?.status;
  if (documentsUnder(preset, operation, status) || operation.hasHiddenStatuses) return undefined;
  const standIn = key === undefined ? '' : `; "${key}" does not stand in for it`;
  const detail = `, which it does not document${standIn}. Add ${status} to its responses, or make the service return a documented status.`;
  return responseViolation('guardia-traffic-status', status, status, detail);
}

const listedByUsage = new WeakMap<ResponseUsage, ListedError[]>();

/** Returns the errors that an operation declares for one status. Values of a shared enum do not count. */
export function errorsListedBy(usage: ResponseUsage, contract: Contract): readonly ListedError[] {
  return remember(listedByUsage, usage, () =>
    usage.operation.method === 'HEAD'
      ? []
      : listedErrors(usage.response?.declarations.get(usage.status) ?? [], contract),
  );
}

/** Whether this is a `4XX` or `5XX` response that lists errors of its own. One that lists none allows any error. */
export function listsErrorsForRange(usage: ResponseUsage, contract: Contract): boolean {
  return isRange(usage.status) && errorsListedBy(usage, contract).length > 0;
}

/** Whether an error matches a declared one. If only a code or only a reason is declared, only that is compared. */
export function matchesDeclared(listed: ListedError, { code, reason }: ListedError): boolean {
  return (listed.code ?? code) === code && (listed.reason ?? reason) === reason;
}

/** Whether the registry has this error. A code alone counts only if the standard lets an error omit its reason. */
export function isRegistered({ code = '', reason }: ListedError, { registry, preset }: Contract): boolean {
  if (!registry) return false;
  if (reason !== undefined) return registry.has(code, reason);
  return !isRequired(preset.body, preset.body.reason) && registry.codes.has(code);
}

/** Reports each registered error that the service returned but the response does not declare. A range needs the `status`. */
export function unlistedViolations(
  errors: readonly ListedError[],
  usage: ResponseUsage,
  contract: Contract,
  status = usage.status,
): Violation<InTraffic>[] {
  const { response } = usage;
  if (!response || response.hasHiddenBody || response.hasHiddenDeclaration) return [];
  const listed = errorsListedBy(usage, contract);
  return errors.flatMap((error) => {
    const { code = '', reason } = error;
    // A code that came without its optional reason is listed if the response lists it with any reason.
    const isListed = (other: ListedError) =>
      reason === undefined ? other.code === code : other.reason === reason && matchesDeclared(other, error);
    if (!isRegistered(error, contract) || listed.some(isListed)) return [];
    const subject = [code, reason].flatMap((name) => (name ? shorten(name) : [])).join(' ');
    const detail = ` with ${subject}, which its ${usage.status} response does not list. Add an example of it there, or make the service return a listed error.`;
    return responseViolation('guardia-traffic-error', status, subject, detail);
  });
}
