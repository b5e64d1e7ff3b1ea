// Works out the cursor's role in a registry, by walking down from its root through codes and reasons.
import { child, keysOf, member, type Node } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import type { Level } from '../../../../functions/registry/keys.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { CURSOR_VALUE } from './partial-parser.ts';

/** The cursor is in a registry: at the name of a code or reason, at a key, at a key's value, or in a schema. */
export type RegistryRole = {
  readonly kind: 'registry';
  /** The entry around the cursor. It is undefined at the root. */
  readonly entry: EntryName | undefined;
} & (
  | { readonly at: 'name' }
  | { readonly at: 'key'; readonly level: Level; readonly taken: readonly string[] }
  | { readonly at: 'value'; readonly key: string }
  | SchemaRole
);

/** The cursor is in the schema of a parameter or field: at a keyword, at a type, or at a name in `required`. */
export type SchemaRole =
  | { readonly at: 'keyword'; readonly type: unknown; readonly isNested: boolean; readonly taken: readonly string[] }
  | { readonly at: 'type'; readonly isShortForm: boolean }
  | { readonly at: 'required'; readonly names: readonly string[] };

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
  for (const key of entry ? ['params', 'fields'] : [])
    for (const schema of membersOf(child(node, key)))
      for (const role of schemaRoles(schema)) yield { kind, entry, ...role };

  const below = level === 'reason' ? undefined : child(node, entry ? 'reasons' : 'codes');
  const entries = below && references.follow(below);
  for (const name of keysOf(entries)) {
    const own = child(entries, name);
    if (name === CURSOR_VALUE) yield { kind, entry, at: 'name' };
    else if (own) yield* registryRoles(own, references, entry ? { code: entry.code, reason: name } : { code: name });
  }
}

function* schemaRoles(schema: Node, isNested = false): Generator<SchemaRole> {
  const taken = keysOf(schema);
  const at = (key: string) => member(schema.value, key);
  // An empty schema can become a mapping or the name of a type.
  if (schema.value === CURSOR_VALUE || taken.includes(CURSOR_VALUE))
    yield { at: 'keyword', type: at('type'), isNested, taken };
  if (schema.value === CURSOR_VALUE || at('type') === CURSOR_VALUE)
    yield { at: 'type', isShortForm: schema.value === CURSOR_VALUE };
  const required = at('required');
  if (Array.isArray(required) && required.includes(CURSOR_VALUE))
    yield { at: 'required', names: keysOf(child(schema, 'properties')).filter((name) => !required.includes(name)) };
  const nested = ['items', 'additionalProperties'].flatMap((key) => child(schema, key) ?? []);
  for (const own of [...nested, ...membersOf(child(schema, 'properties'))]) yield* schemaRoles(own, true);
}

function membersOf(mapping: Node | undefined): Node[] {
  return keysOf(mapping).flatMap((key) => child(mapping, key) ?? []);
}
