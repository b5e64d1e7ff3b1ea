// Works out the cursor's role in a registry, by walking down from its root through codes and reasons.
import { child, keysOf, type Node } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import type { Level } from '../../../../functions/registry/keys.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { CURSOR_VALUE } from './partial-parser.ts';

/** The cursor is in a registry: at the name of a code or reason, at one of the keys, or at a key's value. */
export type RegistryRole = {
  readonly kind: 'registry';
  /** The entry around the cursor. It is undefined at the root. */
  readonly entry: EntryName | undefined;
} & (
  | { readonly at: 'name' }
  | { readonly at: 'key'; readonly level: Level; readonly taken: readonly string[] }
  | { readonly at: 'value'; readonly key: string }
);

export function* registryRoles(
  written: Node,
  references: References,
  entry: EntryName | undefined = undefined,
): Generator<RegistryRole> {
  const kind = 'registry';
  const node = references.follow(written);
  const level = !entry ? 'root' : entry.reason === undefined ? 'code' : 'reason';
  const taken = keysOf(node);
  if (node.value === CURSOR_VALUE || taken.includes(CURSOR_VALUE)) yield { kind, entry, at: 'key', level, taken };
  for (const key of taken) if (child(node, key)?.value === CURSOR_VALUE) yield { kind, entry, at: 'value', key };

  const below = level === 'reason' ? undefined : child(node, entry ? 'reasons' : 'codes');
  const entries = below && references.follow(below);
  for (const name of keysOf(entries)) {
    const own = child(entries, name);
    if (name === CURSOR_VALUE) yield { kind, entry, at: 'name' };
    else if (own) yield* registryRoles(own, references, entry ? { code: entry.code, reason: name } : { code: name });
  }
}
