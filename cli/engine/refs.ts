import path from 'node:path';
import { isMapping, type Mapping, type Node, pathOf, pointerOf, type Source } from '../../functions/document/node.ts';
import { decodePercent, isRemote, resolveUri } from '../../functions/document/uri.ts';
import { remember } from '../../functions/remember.ts';
import { exactCopy } from '../files/edit/copy.ts';
import { relativeTo } from '../files/paths.ts';
import type { ContractFiles } from './files.ts';

/** Whether a new `$ref` may lead from one file to another. */
export type MayRefer = (from: Source, to: Source) => boolean;

const encoded = (text: string) => text.replace(/[%# {}]/g, encodeURIComponent);

/** Returns the `$ref` that leads from the file `from` to `target`. */
export function refTo(target: Node, from: Source): string {
  const fragment = target.parent ? `#${encoded(pointerOf(pathOf(target)))}` : '';
  return target.source === from ? fragment || '#' : fileRef(target.source.uri, from) + fragment;
}

export function fileRef(uri: string, from: Source): string {
  if (isRemote(uri)) return uri;
  const file = encoded(relativeTo(path.dirname(from.uri), uri));
  return `${file.startsWith('../') ? '' : './'}${file}`;
}

/** Returns the node's value for a copy in the file `to`, with each relative reference rewritten to keep its target. */
export function movedTo({ value, source }: Node, to: Source): unknown {
  const moveRef = (ref: string): string => {
    if (/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(ref)) return ref;
    const hash = ref.includes('#') ? ref.indexOf('#') : ref.length;
    const uri = hash === 0 ? source.uri : resolveUri(source.uri, decodePercent(ref.slice(0, hash)));
    return (uri === to.uri ? '' : fileRef(uri, to)) + ref.slice(hash);
  };
  const move = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(move);
    if (!isMapping(part)) return part;
    return Object.fromEntries(
      Object.entries(part).map(([key, item]) => [
        key,
        (key === '$ref' || key === 'externalValue') && typeof item === 'string' ? moveRef(item) : move(item),
      ]),
    );
  };
  return source === to ? value : move(value);
}

/**
 * Allows a `$ref` only if every contract that uses the source file already uses the target file. Otherwise a shared
 * file could refer to one contract's root, and the other contracts would come to depend on that contract.
 */
export function mayReferAmong(contracts: readonly { file: string; files: readonly string[] }[]): MayRefer {
  const readers = new Map<string, string[]>();
  for (const { file, files } of contracts) for (const read of files) remember(readers, read, () => []).push(file);
  return (from, to) => (readers.get(from.uri) ?? []).every((reader) => readers.get(to.uri)?.includes(reader));
}

/**
 * Returns a node's value for a copy in the file `to`. It cannot be copied if it has an `$id` or anchor, because those
 * must be unique, unless the copy replaces the original. It cannot be copied to another file if it has a discriminator,
 * because we do not rewrite the references in a `mapping`.
 */
export function copyOfNode(
  files: Pick<ContractFiles, 'of'>,
  node: Node,
  to: Source,
  replacesOriginal = false,
): Mapping | undefined {
  const text = JSON.stringify(node.value);
  if (!replacesOriginal && /"\$(?:id|anchor|dynamicAnchor)":/.test(text)) return undefined;
  if (node.source !== to && text.includes('"discriminator":')) return undefined;
  const value = exactCopy(node, files.of(node.source), files.of(to).syntax);
  return isMapping(value) ? (movedTo({ ...node, value }, to) as Mapping) : undefined;
}
