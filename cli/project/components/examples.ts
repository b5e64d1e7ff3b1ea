// The examples of errors. An example must be valid for its schema, and none of its values is invented.
import { type Mapping, rootOf } from '../../../functions/document/node.ts';
import { fieldPath, formatPath, nodesAt, withValueAt } from '../../../functions/error-paths.ts';
import type { Preset } from '../../../functions/preset.ts';
import { exampleError } from '../../../functions/registry/example-error.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import type { Member } from './schemas.ts';

export interface ErrorExample {
  readonly error: Mapping;
  /** The paths of the required members for which the registry has no value. The example is usable only without any. */
  readonly lacks: readonly string[];
}

export function errorExample(
  registry: Registry,
  preset: Preset,
  entry: EntryName,
  status: string | undefined,
  members: readonly Member[],
): ErrorExample {
  const { body } = preset;
  let { error } = exampleError(registry, preset, entry, status ?? '');
  const has = (path: Member['path']) => nodesAt(rootOf({ uri: '', data: error }), path).length > 0;
  if (body.message !== undefined && !has(fieldPath(body, body.message))) {
    // Generated code sends the description of an entry that has no message.
    const description = [registry.entryOf(entry.code, entry.reason), registry.entryOf(entry.code)]
      .map((one) => one?.description)
      .find((text) => text !== undefined && !isPlaceholder(text));
    if (description) error = withValueAt(error, fieldPath(body, body.message), description) as Mapping;
  }
  const lacks = members.filter(({ path, isRequired }) => isRequired && !has(path)).map(({ path }) => formatPath(path));
  return { error, lacks: [...new Set(lacks)] };
}
