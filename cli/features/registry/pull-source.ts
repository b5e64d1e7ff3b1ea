// Parses the `from` of a pulled copy.

import path from 'node:path';
import { decodePercent } from '../../../functions/document/uri.ts';
import { withCommit } from '../../files/git-fetch.ts';
import { absolute, isWithin, relativeTo, shown } from '../../files/paths.ts';
import { download } from '../../files/remote.ts';
import { disk, readNamed } from '../../files/workspace.ts';

export type Reader = (file: string) => Buffer | Promise<Buffer>;

export interface RegistrySource {
  /** The source for a message, without the parts of a URL that can hold a credential. */
  readonly label: string;
  /**
   * The registry's absolute path. Remote files are named as if the top of their repository or site were the working
   * folder, so that relative `$ref`s resolve and messages show a short path.
   */
  readonly file: string;
  readonly isLocal?: boolean;
  open<T>(seconds: number, use: (read: Reader, commit?: string) => Promise<T>): Promise<T>;
}

const FORMS = 'a source is git+<https, ssh or file URL>#<ref>:<path>, an https URL, or a path';

/** A name that git cannot take for an option, a pattern or a refspec. */
const REF = /^(?![-+])(?!.*(?:\.\.|@\{))[^\s\p{Cc}~^:?*[\\]+$/u;

/** `folder` is where a relative path starts. An error never quotes `from`, which may hold a credential. */
export function parseSource(from: string, folder: string): RegistrySource {
  if (from.startsWith('git+')) return gitSource(from.slice('git+'.length));
  if (/^https:\/\//i.test(from)) return httpsSource(urlOf(from, ['https:']));
  // Only a Windows drive may put a colon in a path's first segment.
  if (/^[^/\\]{2,}:|:\/\//.test(from)) throw new Error(FORMS);
  const file = absolute(path.resolve(folder, from));
  return { label: shown(file), file, isLocal: true, open: (_seconds, use) => use((name) => readNamed(disk, name)) };
}

function urlOf(text: string, protocols: readonly string[]): URL {
  const url = /^[a-z]+:\/\/[^\p{Cc}]+$/iu.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !protocols.includes(url.protocol)) throw new Error(FORMS);
  if (url.password || (url.username && url.protocol !== 'ssh:'))
    throw new Error(
      'its URL holds credentials. Remove them, and use a git+ source with a credential helper or an SSH key',
    );
  if ([url.username, url.hostname].some((part) => decodePercent(part).startsWith('-')))
    throw new Error('a host or user name cannot start with "-"');
  return url;
}

function labelOf({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}

function httpsSource(url: URL): RegistrySource {
  const file = absolute(`./${decodePercent(url.pathname).replace(/\/$/, '/index')}`);
  const read = async (name: string, seconds: number) => {
    if (name === file) return download(url.href, { seconds, httpsOnly: true });
    const inSite = pathInSource(name);
    const sibling = `${url.origin}/${inSite.split('/').map(encodeURIComponent).join('/')}`;
    return download(sibling, { seconds, httpsOnly: true }).catch((error) => {
      throw new Error(`${inSite}: ${error.message}`);
    });
  };
  return { label: labelOf(url), file, open: (seconds, use) => use((name) => read(name, seconds)) };
}

function gitSource(text: string): RegistrySource {
  const [, repository, given, inRepository] = /^([^#]+)#([^:]*):(.+)$/.exec(text) ?? [];
  if (!repository || !inRepository) throw new Error(FORMS);
  const url = urlOf(repository, ['https:', 'ssh:', 'file:']);
  const ref = given || 'HEAD';
  if (!REF.test(ref)) throw new Error('its ref is not the name of a branch, a tag or a commit');
  return {
    label: `${labelOf(url)}#${ref}:${inRepository}`,
    file: absolute(`./${inRepository}`),
    open: (seconds, use) =>
      withCommit(repository, ref, seconds, ({ id, read }) => use((name) => read(pathInSource(name)), id)),
  };
}

/** Returns a remote file's path in its repository or site. A remote registry must never make us read a local file. */
function pathInSource(file: string): string {
  if (!isWithin(absolute('.'), file) || /\p{Cc}/u.test(file))
    throw new Error('a path or a $ref leads out of the source');
  return relativeTo('.', file);
}
