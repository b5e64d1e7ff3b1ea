import { resolveUri } from '../document/uri.ts';
import type { Resolver } from './inventory.ts';

/**
 * A local file as it is now, with the editor's unsaved text; undefined if it cannot be read. The resolver's reader is a
 * ruleset's only way to the disk. It is called directly, since the resolver caches, and takes `#` and `?` in a folder's
 * name for parts of a URL.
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

export function withoutMark(text: string): string {
  return text.replace(/^\ufeff/, '');
}
