import { isDeepStrictEqual } from 'node:util';
import { isMapping, type Key, member, pointerOf } from '../../../functions/document/node.ts';
import { decode, encode } from '../encoding.ts';
import { ParsedFile, parse } from '../parse.ts';
import { type Patch, splicesFor } from './splice.ts';

/** The file's bytes with the patches in and all else as it was; undefined unless they parse to exactly the intended data. */
export function patched(file: ParsedFile, patches: readonly Patch[]): Buffer | undefined {
  const byPlace = new Map<string, Patch>();
  for (const { path, value } of patches)
    byPlace.set(pointerOf(path), { path, value: combine(byPlace.get(pointerOf(path))?.value, value) });

  // Where a collection and its last member end together, the deeper insertion goes first.
  const splices = [...byPlace.values()]
    .sort((left, right) => right.path.length - left.path.length)
    .flatMap((patch) => splicesFor(file, patch))
    .sort((left, right) => left.start - right.start);
  const { text } = file.decoded;
  const pieces = splices.map((splice, index) => text.slice(splices[index - 1]?.end ?? 0, splice.start) + splice.text);
  const bytes = encode(pieces.join('') + text.slice(splices.at(-1)?.end ?? 0), file.decoded);

  const intended = { root: structuredClone(file.source.data) };
  for (const { path, value } of byPlace.values()) {
    const keys = ['root', ...path];
    const key = keys.pop() as Key;
    const owner = keys.reduce<unknown>(member, intended) as Record<Key, unknown>;
    owner[key] = combine(owner[key], value);
  }
  const reread = parse(file.source.uri, decode(bytes, file.decoded.charset));
  return reread instanceof ParsedFile && isDeepStrictEqual(reread.source.data, intended.root) ? bytes : undefined;
}

function combine(old: unknown, added: unknown): unknown {
  if (Array.isArray(old) && Array.isArray(added)) return [...old, ...added.filter((element) => !old.includes(element))];
  if (!isMapping(old) || !isMapping(added)) return added;
  return {
    ...old,
    ...Object.fromEntries(Object.entries(added).map(([key, value]) => [key, combine(member(old, key), value)])),
  };
}
