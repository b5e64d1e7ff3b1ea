// Finds the errors that the command line names, and the status of each.
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { isExplicit, isSuccess } from '../../../../functions/status.ts';
import { suggestion } from '../../../../functions/text/nearest.ts';
import { quote, series } from '../../../../functions/text/wording.ts';
import { UserError } from '../../../files/user-error.ts';
import type { Components } from '../../../project/components/components.ts';

export interface ErrorFlags {
  readonly status?: string | undefined;
  readonly code?: string | undefined;
}

export const labelOf = ({ code, reason }: EntryName): string => reason ?? code;

/**
 * Finds an error by its code, its reason or its component's name. Renaming a code leaves its reasons under the deprecated
 * code too, and those entries follow the current one in the result.
 */
export function errorsNamed(name: string, components: Components, { status, code }: ErrorFlags): EntryName[] {
  const { registry, errors } = components;
  const labelled = errors.filter((error) => labelOf(error) === name);
  const named = labelled.length > 0 ? labelled : errors.filter((error) => error.name === name);
  const [first] = named;
  if (!first && registry.codes.has(name)) {
    const reasons = registry.reasonsOf(name);
    const advice = reasons.length > 0 ? `Name ${series(reasons, 'or')}.` : 'Register one under it.';
    throw new UserError(`${quote(name)} is a code, and every error needs a reason. ${advice}`);
  }
  if (!first) {
    const near = suggestion(name, errors.map(labelOf));
    const names = errors.map((error) => error.name);
    throw new UserError(`${quote(name)} is not in the registry.${near || suggestion(name, names)}`);
  }
  const codesOf = (some: readonly EntryName[]) => [...new Set(some.map((error) => error.code))];
  const underCode = named.filter((error) => code === undefined || error.reason === undefined || error.code === code);
  const fitting = codesOf(underCode.filter((error) => components.namesOf(error, status)));
  const codes = fitting.length > 0 ? fitting : codesOf(underCode);
  const current = codes.filter((one) => !registry.isDeprecated(one, first.reason));
  if (codes.length === 1 || current.length === 1)
    return [...new Set([...current, ...codes])].map((one) => ({ code: one, reason: first.reason }));
  throw new UserError(`${quote(name)} is registered under ${series(codesOf(named))}. Choose with --code.`);
}

export function checkStatus(status: string | undefined): void {
  if (status !== undefined && (!isExplicit(status) || isSuccess(status)))
    throw new UserError(`--status must be an error status, such as 404, and not ${quote(status)}.`);
}

/** Returns the status to attach an error under. */
export function statusFor(entry: EntryName, { registry }: Components, status: string | undefined): string {
  const statuses = registry.codes.get(entry.code)?.statuses ?? [];
  const name = quote(labelOf(entry));
  if (status !== undefined) {
    if (statuses.length === 0 || statuses.includes(status)) return status;
    throw new UserError(`${name} is registered for ${series(statuses)}, and not for ${status}.`);
  }
  if (statuses.length === 1) return statuses[0] as string;
  throw new UserError(
    statuses.length === 0
      ? `${name} has no status. Give it one in the registry, or pass --status.`
      : `${name} has the statuses ${series(statuses)}. Choose one with --status.`,
  );
}
