// Queries on the errors that a contract declares. read-declared-errors.ts collects them.
import { type CodeSource, statusesOfCode } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import type { Contract, DeclaredErrors, DeclaredValue, Response, ResponseUsage } from './model.ts';

/** Yields every value that the contract declares for these fields, including catalogue values. */
export function* declaredValuesOf(
  contract: Pick<Contract, 'declarations'>,
  ...fields: (string | undefined)[]
): Generator<[DeclaredValue, DeclaredErrors]> {
  for (const declaration of contract.declarations) {
    for (const declared of declaration.values) if (fields.includes(declared.field)) yield [declared, declaration];
  }
}

/** Returns the errors that a response declares under any of its statuses. */
export function declarationsOf({ declarations }: Response): DeclaredErrors[] {
  return [...new Set([...declarations.values()].flat())];
}

/** Whether the response declares a value for `field`, such as `reason`, under this status. */
export function lists({ response, status }: ResponseUsage, field: string): boolean {
  return response?.declarations.get(status)?.some(({ texts }) => texts.has(field)) ?? false;
}

/**
 * Returns a function that selects the usages of a declaration whose status passes `test`. It caches its results,
 * because a shared schema can have hundreds of values and thousands of usages.
 */
export function usageFilter<Key>(
  test: (status: string, key: Key) => boolean,
): (declaration: DeclaredErrors, key: Key) => ResponseUsage[] {
  const known = new Map<DeclaredErrors, Map<Key, ResponseUsage[]>>();
  return (declaration, key) =>
    remember(
      remember(known, declaration, () => new Map<Key, ResponseUsage[]>()),
      key,
      () => declaration.usages.filter(({ status }) => test(status, key)),
    );
}

export interface ListedError {
  readonly code?: string;
  readonly reason?: string;
}

/**
 * Pairs the declared codes with the declared reasons. A reason that is written with several codes is paired with those
 * that register it.
 */
export function listedErrors(declarations: readonly DeclaredErrors[], { preset, registry }: Contract): ListedError[] {
  const declaredValues = declarations.flatMap((declaration) => declaration.values);
  const errors = new Map<string, ListedError>();
  const paired = new Set<string>();
  for (const { field, text: reason, codes } of declaredValues) {
    if (field !== preset.body.reason) continue;
    const owners = (registry?.owners.get(reason) ?? []).filter((code) => codes.includes(code));
    const partners = owners.length === 0 && codes.length === 1 ? codes : owners;
    if (partners.length === 0) errors.set(` ${reason}`, { reason });
    for (const code of partners) {
      errors.set(`${code} ${reason}`, { code, reason });
      paired.add(code);
    }
  }
  for (const { field, text: code } of declaredValues) {
    if (field === preset.body.code && !paired.has(code)) errors.set(code, { code });
  }
  return [...errors.values()];
}

/** Whether the value is written with at least one code, and all of its codes belong to `status`. */
export function isWrittenFor({ codes }: DeclaredValue, status: string, source: CodeSource): boolean {
  return codes.length > 0 && codes.every((code) => statusesOfCode(code, source).join() === status);
}
