import { resolveUri } from '../document/uri.ts';
import type { Resolver } from './inventory.ts';

/**
 * Returns the current text of a local file, including unsaved edits in the editor, or undefined if it cannot be read. A
 * ruleset can reach the disk only through Spectral's resolver. We call its file reader directly, because the resolver
 * itself caches files and treats `#` and `?` in a folder name as parts of a URL.
 */
export async function readFile(resolver: Resolver, file: string): Promise<string | undefined> {
  const name = () => (file.startsWith('file://') ? resolveUri('', file) : file);
  try {
    const text = await resolver.resolvers?.file?.resolve({ href: name, path: name, toString: name }, resolver.ctx);
    return text === undefined ? undefined : withoutMark(String(text));
  } catch {
    return undefined;
  }
}

/** Removes a byte-order mark. */
export function withoutMark(text: string): string {
  return text.replace(/^\ufeff/, '');
}
