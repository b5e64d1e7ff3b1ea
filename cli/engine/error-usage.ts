import type { Retry } from '../../functions/registry/definition.ts';
import { type Codes, Registry } from '../../functions/registry/registry.ts';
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
  readonly deprecated: boolean | undefined;
  readonly replacedBy: string | undefined;
  readonly operations: Set<string>;
  /** The keys of `responses` under which operations use it, or its own status if an example gives it one. */
  readonly usedUnder: Set<string>;
  /** True if it is declared in a schema that several statuses share, which does not tie it to an operation. */
  inSharedSchema: boolean;
}

/** Lists every error that the registries define or the contracts declare, sorted by code and reason. */
export function catalogueOf(
  registries: readonly Codes[],
  overviews: readonly Overview[],
  nameOf = ({ file }: Overview) => shown(file),
): CatalogueEntry[] {
  const entries = new Map<string, CatalogueEntry>();
  const entry = (code: string, reason?: string, registry?: Registry, text?: string) =>
    remember(entries, `${code}\n${reason ?? ''}`, () => ({
      code,
      reason,
      registered: registry !== undefined,
      retry: registry?.retryOf(code, reason),
      text,
      deprecated: registry?.isDeprecated(code, reason) || undefined,
      replacedBy: registry?.entryOf(code, reason)?.replacedBy,
      operations: new Set<string>(),
      usedUnder: new Set<string>(),
      inSharedSchema: false,
    }));

  for (const codes of registries) {
    const registry = new Registry(codes);
    for (const code of registry.codes.keys()) {
      for (const reason of [undefined, ...registry.reasonsOf(code)])
        entry(code, reason, registry, registry.summaryOf(code, reason));
    }
  }
  for (const overview of overviews) {
    const { operations, catalogue, registry: codes = {} } = overview;
    const { owners } = new Registry(codes);
    const entriesOf = ({ code, reason, message }: ErrorOverview) =>
      (code === undefined ? (owners.get(reason as string) ?? ['']) : [code]).flatMap((owner) => {
        const own = entry(owner, reason);
        if (!own.registered) own.text ??= message;
        return reason === undefined || owner === '' ? [own] : [entry(owner), own];
      });
    for (const { name, statuses } of operations) {
      const user = overviews.length > 1 ? `${name} (${nameOf(overview)})` : name;
      for (const { status, response } of statuses) {
        for (const error of response?.errors ?? []) {
          for (const used of entriesOf(error)) {
            used.operations.add(user);
            used.usedUnder.add(error.ownStatus ?? status);
          }
        }
      }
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
