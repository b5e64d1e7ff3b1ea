// The names of components. `registry diff` uses them too, to tell when a contract's reference would break.
import { isRequired } from '../../../functions/error-paths.ts';
import type { Preset } from '../../../functions/preset.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import { namedEntry, pascalCase } from '../generated-code/constants.ts';
import { entryIdentifiers } from '../generated-code/identifiers.ts';

/** An error under one of its statuses. Its schema, its example and its response share the name. */
export interface NamedError extends EntryName {
  readonly name: string;
  /** It is undefined if the entry may have any status. */
  readonly status: string | undefined;
}

/** Returns what a server can return: every reason and, unless the preset requires a reason, every code. */
export function namedErrors(registry: Registry, { body }: Preset): NamedError[] {
  return namedEntries(registry).filter(({ reason }) =>
    reason === undefined ? !isRequired(body, body.reason) : body.reason !== undefined,
  );
}

/**
 * Names every entry, whatever the preset. An entry's first status has the plain name, such as `OutOfCredit`, and a
 * further one is appended, as in `OutOfCredit_403`. Adding a status at the end therefore changes no name.
 */
export function namedEntries(registry: Registry): NamedError[] {
  const entries = [...registry.codes.keys()]
    .sort()
    .flatMap((code) => [undefined, ...registry.reasonsOf(code).sort()].map((one) => namedEntry(registry, code, one)));
  const names = entryIdentifiers(entries, (words) => pascalCase(words).replace(/^(?![A-Z])/, 'Error'));
  return [...names].flatMap(([{ code, reason }, name]) => {
    const [first, ...others] = new Set(registry.codes.get(code)?.statuses);
    return [
      { code, reason, name, status: first },
      ...others.map((status) => ({ code, reason, name: `${name}_${status}`, status })),
    ];
  });
}
