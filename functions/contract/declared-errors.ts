import { isCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import type { Contract, DeclaredErrors, DeclaredValue, Response, ResponseUsage } from './model.ts';

/** Every value that the contract gives a field, catalogue values too. */
export function* declaredValuesOf(
  contract: Pick<Contract, 'declarations'>,
  ...fields: (string | undefined)[]
): Generator<[DeclaredValue, DeclaredErrors]> {
  for (const declaration of contract.declarations) {
    for (const declared of declaration.values) if (fields.includes(declared.field)) yield [declared, declaration];
  }
}

/** What a response lists under any of its statuses. */
export function declarationsOf({ declarations }: Response): DeclaredErrors[] {
  return [...new Set([...declarations.values()].flat())];
}

export function lists({ response, status }: ResponseUsage, field: string): boolean {
  return response?.declarations.get(status)?.some(({ texts }) => texts.has(field)) ?? false;
}

/** Filters a listing's answers by their status. Many values may share many answers, so each question is worked out once. */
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

/** The codes and reasons of some listings, as pairs. A reason beside several codes goes with those that register it. */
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

/** Whether every code that a value is written with belongs to this status. */
export function isWrittenFor({ codes }: DeclaredValue, status: string): boolean {
  return codes.length > 0 && codes.every((code) => isCode(code) && code.startsWith(`ERR${status}`));
}
