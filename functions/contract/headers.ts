import type { ByStatus } from '../preset.ts';
import { statusOfCode } from '../registry/names.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { shorten } from '../text/wording.ts';
import { type ListedError, listedErrors } from './declared-errors.ts';
import type { Contract, DeclaredErrors, Response, ResponseUsage } from './model.ts';

export interface MissingHeader {
  readonly name: string;
  /** What calls for it, as a noun phrase. */
  readonly why: string;
  readonly usages: ResponseUsage[];
}

/** The headers of `table` that a response lacks under the statuses that it answers. */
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

/** The required headers that a response lacks, for its status or for an error that it lists. */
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
  // A `default` that is typed as the union of all errors does not answer those that have a status of their own.
  const isReturnedElsewhere = (code: string) =>
    status === 'default' &&
    contract.errorResponses.some((other) => other.declarations.has(statusOfCode(code))) &&
    !declarations.some(({ inSchema, values }) => !inSchema && values.some(({ text }) => text === code));
  const error = listedErrors(declarations, contract).find((listed) =>
    asksForDelay(listed, registry, isReturnedElsewhere),
  );
  return error?.reason ?? error?.code;
}

/** Whether an error's retry is `after-delay`. A reason with no code must be so under each code that registers it. */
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
