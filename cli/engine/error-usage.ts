import { type CodeDefinition, Registry, type Retry } from '../../functions/registry/registry.ts';
import { remember } from '../../functions/remember.ts';
import { compare, shown } from '../files/paths.ts';
import type { ErrorOverview, Overview } from './overview.ts';

/** A code, or a reason under a code, with what uses it. */
export interface CatalogueEntry {
  /** Empty for a reason that is neither registered nor written with one code. */
  readonly code: string;
  readonly reason: string | undefined;
  readonly registered: boolean;
  readonly retry: Retry | undefined;
  /** A code's description or a reason's message; for an unregistered reason, an example's. */
  text: string | undefined;
  readonly operations: Set<string>;
  /** A schema that several statuses share names it, which ties it to no operation. */
  inSharedSchema: boolean;
}

/** Every entry of the registries, and every error that the contracts list, by code. */
export function catalogueOf(
  registries: readonly Readonly<Record<string, CodeDefinition>>[],
  overviews: readonly Overview[],
): CatalogueEntry[] {
  const entries = new Map<string, CatalogueEntry>();
  const entry = (code: string, reason?: string, registry?: Registry, text?: string) =>
    remember(entries, `${code}\n${reason ?? ''}`, () => ({
      code,
      reason,
      registered: registry !== undefined,
      retry: registry?.retryOf(code, reason),
      text,
      operations: new Set<string>(),
      inSharedSchema: false,
    }));

  for (const codes of registries) {
    const registry = new Registry(codes);
    for (const [code, { description, reasons = {} }] of registry.codes) {
      entry(code, undefined, registry, description);
      for (const [reason, { message }] of Object.entries(reasons)) entry(code, reason, registry, message);
    }
  }
  for (const { file, operations, catalogue, registry: codes = {} } of overviews) {
    const { owners } = new Registry(codes);
    const entriesOf = ({ code, reason, message }: ErrorOverview) =>
      (code === undefined ? (owners.get(reason as string) ?? ['']) : [code]).flatMap((owner) => {
        const own = entry(owner, reason);
        own.text ??= message;
        return reason === undefined || owner === '' ? [own] : [entry(owner), own];
      });
    for (const { name, statuses } of operations) {
      const user = overviews.length > 1 ? `${name} (${shown(file)})` : name;
      for (const used of statuses.flatMap(({ response }) => response?.errors ?? []).flatMap(entriesOf))
        used.operations.add(user);
    }
    for (const used of catalogue.flatMap(entriesOf)) used.inSharedSchema = true;
  }
  return [...entries.values()].sort(
    (left, right) => compare(left.code, right.code) || compare(left.reason ?? '', right.reason ?? ''),
  );
}

export function isUsed({ operations, inSharedSchema }: CatalogueEntry): boolean {
  return operations.size > 0 || inSharedSchema;
}
