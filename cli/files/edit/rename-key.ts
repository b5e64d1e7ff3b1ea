import { isMapping, member, type Path } from '../../../functions/document/node.ts';
import type { ParsedFile } from '../parse.ts';
import { scalarLike } from './render.ts';
import type { Splice } from './splice.ts';
import { styleOf } from './style.ts';

/** Replaces the text of a key alone, so that the comments and layout of its value stay. */
export function keySplice(file: ParsedFile, path: Path, name: string): Splice {
  const { keyStart: start, keyEnd: end } = file.outline.closest(path);
  return { start, end, text: scalarLike(file.decoded.text[start] ?? '', name, styleOf(file), true) };
}

/** Returns a copy of `data` in which the key at `path` has a new name. */
export function withKeyRenamed(data: unknown, [step, ...rest]: Path, name: string): unknown {
  const inner = () => (rest.length > 0 ? withKeyRenamed(member(data, String(step)), rest, name) : undefined);
  if (Array.isArray(data)) return data.map((element, index) => (index === Number(step) ? inner() : element));
  if (!isMapping(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => {
      if (key !== String(step)) return [key, value];
      return rest.length > 0 ? [key, inner()] : [name, value];
    }),
  );
}
