// Parses the `from` of a pulled copy.

import path from 'node:path';
import { decodePercent } from '../../../functions/document/uri.ts';
import { withCommit } from '../../files/git-fetch.ts';
import { absolute, isWithin, relativeTo, shown } from '../../files/paths.ts';
import { recordRedirect, redirectOf } from '../../files/redirects.ts';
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

const FORMS =
  'a source is git+<https, ssh or file URL>#<ref>:<path>, <user>@<host>:<repository>#<ref>:<path>, an https URL, or a path';

/** A name that git cannot take for an option, a pattern or a refspec. */
const REF = /^(?![-+])(?!.*(?:\.\.|@\{))[^\s\p{Cc}~^:?*[\\]+$/u;

/** Git's short form of an SSH URL, such as `git@example.com:org/errors.git`. No part can be taken for an option. */
const SHORT_SSH = /^(?:\w[\w.+-]*@)?(?:\w[\w.-]+|\[[\da-f:]+\]):(?![-:]|\/\/)[^@\p{Cc}]+$/iu;

/** `folder` is where a relative path starts. An error never quotes `from`, which may hold a credential. */
export function parseSource(from: string, folder: string): RegistrySource {
  if (from.startsWith('git+')) return gitSource(from.slice('git+'.length), folder);
  if (/^[^/\\:]+@[^/\\:]+:/.test(from)) return gitSource(from, folder);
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
  // The files of another site, to which a redirect led, are named as if they were in a folder such as `@example.com`.
  const otherSites = new Map<string, string>();
  const nameOf = ({ origin, host, pathname }: URL) => {
    const site = origin === url.origin ? '.' : `@${encodeURIComponent(host)}`;
    if (site !== '.') otherSites.set(site, origin);
    return absolute(`${site}/${decodePercent(pathname).replace(/\/$/, '/index')}`);
  };
  const addressOf = (inSource: string) => {
    const segments = inSource.split('/');
    const other = otherSites.get(segments[0] as string);
    return [other ?? url.origin, ...segments.slice(other ? 1 : 0).map(encodeURIComponent)].join('/');
  };
  const get = async (address: string, seconds: number) => {
    const bytes = await download(address, { seconds, httpsOnly: true });
    const destination = redirectOf(bytes);
    if (destination) recordRedirect(bytes, nameOf(new URL(destination)));
    return bytes;
  };

  const file = nameOf(url);
  const read = async (name: string, seconds: number) => {
    if (name === file) return get(url.href, seconds);
    const inSource = pathInSource(name);
    return get(addressOf(inSource), seconds).catch((error) => {
      throw new Error(`${inSource}: ${error.message}`);
    });
  };
  return { label: labelOf(url), file, open: (seconds, use) => use((name) => read(name, seconds)) };
}

function gitSource(text: string, folder: string): RegistrySource {
  const [, repository, given, inRepository] = /^([^#]+)#([^:]*):(.+)$/.exec(text) ?? [];
  if (!repository || !inRepository) throw new Error(FORMS);
  const label = SHORT_SSH.test(repository) ? repository : labelOf(urlOf(repository, ['https:', 'ssh:', 'file:']));
  const ref = given || 'HEAD';
  if (!REF.test(ref)) throw new Error('its ref is not the name of a branch, a tag or a commit');
  return {
    label: `${label}#${ref}:${inRepository}`,
    file: absolute(`./${inRepository}`),
    open: (seconds, use) =>
      withCommit(repository, ref, seconds, ({ id, read }) => use((name) => read(pathInSource(name)), id), folder),
  };
}

/** Returns a remote file's path in its repository or site. A remote registry must never make us read a local file. */
function pathInSource(file: string): string {
  if (!isWithin(absolute('.'), file) || /\p{Cc}/u.test(file))
    throw new Error('a path or a $ref leads out of the source');
  return relativeTo('.', file);
}
