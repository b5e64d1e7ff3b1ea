import { type CodeDefinition, Registry, type Retry } from '../../functions/registry/registry.ts';
import { remember } from '../../functions/remember.ts';
import { compare, shown } from '../files/paths.ts';
import type { ErrorOverview, Overview } from './overview.ts';

/** A code, or a reason under a code, with the operations that use it. */
export interface CatalogueEntry {
  /** Empty for a reason that is neither registered nor written with one code. */
  readonly code: string;
  readonly reason: string | undefined;
  readonly registered: boolean;
  readonly retry: Retry | undefined;
  /** The code's description or the reason's message. An unregistered reason has the message of an example. */
  text: string | undefined;
  readonly operations: Set<string>;
  /** True if it is declared in a schema that several statuses share, which does not tie it to an operation. */
  inSharedSchema: boolean;
}

/** Lists every error that the registries define or the contracts declare, sorted by code and reason. */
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
