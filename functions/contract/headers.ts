import type { ByStatus } from '../preset.ts';
import { type Registry, statusesOfCode } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { shorten } from '../text/wording.ts';
import { type ListedError, listedErrors } from './declared-errors.ts';
import type { Contract, DeclaredErrors, Response, ResponseUsage } from './model.ts';

export interface MissingHeader {
  readonly name: string;
  /** What needs the header, as a noun phrase for the message, such as "a 429". */
  readonly why: string;
  readonly usages: ResponseUsage[];
}

/** Returns the headers that `table` lists for the response's statuses and that the response does not declare. */
export function missingHeaders({ headers, usages }: Response, table: ByStatus<readonly string[]>): MissingHeader[] {
  const missing = new Map<string, MissingHeader>();
  for (const usage of usages) {
    for (const name of table[usage.status] ?? []) {
      if (headers && !headers.has(name.toLowerCase())) {
        remember(missing, name, () => ({ name, why: `a ${usage.status}`, usages: [] })).usages.push(usage);
      }
    }
  }
  return [...missing.values()];
}

/**
 * Returns the required headers that a response lacks. A status can require one, and so can an error with `retry:
 * after-delay`.
 */
export function requiredHeaders(response: Response, contract: Contract): MissingHeader[] {
  const missing = missingHeaders(response, contract.preset.requiredHeaders);
  if (response.headers?.has('retry-after') !== false) return missing;
  for (const [status, declarations] of response.declarations) {
    const delayed = delayedError(declarations, status, contract);
    if (delayed === undefined) continue;
    const why = `a response that lists ${shorten(delayed)} (retry: after-delay)`;
    missing.push({ name: 'Retry-After', why, usages: response.errorUsages.filter((usage) => usage.status === status) });
  }
  return missing;
}

function delayedError(declarations: readonly DeclaredErrors[], status: string, contract: Contract): string | undefined {
  const { registry } = contract;
  const isDelayed = (texts: ReadonlySet<string>) => registry?.delayed.some((name) => texts.has(name));
  if (!registry || !declarations.some(({ texts }) => [...texts.values()].some(isDelayed))) return undefined;
  // A `default` response often has the union of all errors as its schema. It does not return those whose status has a
  // response of its own, unless one of its examples shows them.
  const isReturnedElsewhere = (code: string) =>
    status === 'default' &&
    contract.errorResponses.some((other) =>
      statusesOfCode(code, contract).some((own) => other.declarations.has(own)),
    ) &&
    !declarations.some(({ inSchema, values }) => !inSchema && values.some(({ text }) => text === code));
  const error = listedErrors(declarations, contract).find((listed) =>
    asksForDelay(listed, registry, isReturnedElsewhere),
  );
  return error?.reason ?? error?.code;
}

/**
 * Whether an error has `retry: after-delay`. For a reason without a code, that must hold under every code that
 * registers it.
 */
export function asksForDelay(
  { code, reason }: ListedError,
  registry: Registry,
  isExempt?: (code: string) => boolean,
): boolean {
  const codes = code === undefined ? (registry.owners.get(reason as string) ?? []) : [code];
  return (
    codes.length > 0 && codes.every((owner) => registry.retryOf(owner, reason) === 'after-delay' && !isExempt?.(owner))
  );
}
