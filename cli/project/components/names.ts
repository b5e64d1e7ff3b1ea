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

/**
 * Names each error that a server can return: every reason and, unless the preset requires a reason, every code. An
 * entry's first status has the plain name, such as `OutOfCredit`, and a further one is appended, as in `OutOfCredit_403`.
 */
export function namedErrors(registry: Registry, { body }: Preset): NamedError[] {
  const entries = [...registry.codes.keys()].sort().flatMap((code) => {
    const reasons = body.reason === undefined ? [] : registry.reasonsOf(code).sort();
    const names = isRequired(body, body.reason) ? reasons : [undefined, ...reasons];
    return names.map((reason) => namedEntry(registry, code, reason));
  });
  const names = entryIdentifiers(entries, (words) => pascalCase(words).replace(/^(?![A-Z])/, 'Error'));
  return [...names].flatMap(([{ code, reason }, name]) => {
    const [first, ...others] = new Set(registry.codes.get(code)?.statuses);
    return [
      { code, reason, name, status: first },
      ...others.map((status) => ({ code, reason, name: `${name}_${status}`, status })),
    ];
  });
}
