// Internally, a file is identified by its absolute path with forward slashes: `/api/a.yaml`, `C:/api/a.yaml` or
// `//server/share/a.yaml`. `path.posix` breaks the last two, so use `path.dirname` and the functions here.

import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { printable } from '../../functions/text/wording.ts';

export const IS_WINDOWS = process.platform === 'win32';

const workingFolder = new AsyncLocalStorage<string>();

/**
 * Runs `work` with `folder` as the working folder of the functions here, which resolve and show paths relative to it.
 * The process's own folder stays the same, so a relative path for `fs` must go through `onDisk`.
 */
export function inFolder<T>(folder: string, work: () => T): T {
  return workingFolder.run(folder, work);
}

function resolved(file: string): string {
  return path.resolve(workingFolder.getStore() ?? '', file);
}

/** Whether a file or folder exists. A relative path starts at the working folder. */
export function exists(file: string): boolean {
  return fs.existsSync(onDisk(file));
}

export function isFile(file: string): boolean {
  return exists(file) && fs.statSync(onDisk(file)).isFile();
}

/** Returns a name for `fs`. Unlike `absolute`, it keeps `..` and a final slash, which the system checks. */
export function onDisk(file: string): string {
  const folder = workingFolder.getStore();
  return folder === undefined || file === '' || path.isAbsolute(file) ? file : `${folder}/${file}`;
}

function withSlashes(file: string): string {
  return path.sep === '/' ? file : file.replaceAll(path.sep, '/');
}

/** Returns the name that identifies a file. On Windows, `c:\Specs` and `C:\specs` get the same one. */
export function absolute(file: string): string {
  const name = withSlashes(resolved(file));
  return IS_WINDOWS ? speltAsOnDisk(name) : name;
}

/** Corrects the case of a Windows path, as far as it exists. Unlike `realPath`, it keeps links and mapped drives. */
function speltAsOnDisk(name: string): string {
  const [parent, base] = [path.dirname(name), path.basename(name)];
  // Node writes a drive letter in upper case, and a URL has its host in lower case.
  if (parent === name)
    return name.replace(/^[a-z]:/, (drive) => drive.toUpperCase()).replace(/^\/\/[^/]+/, (host) => host.toLowerCase());
  const isBase = (other: string) => other.toLowerCase() === base.toLowerCase();
  let spelt = base;
  try {
    const real = withSlashes(fs.realpathSync.native(name));
    if (!name.startsWith('//') && real.toLowerCase() === name.toLowerCase()) return real;
    spelt = [path.basename(real)].find(isBase) ?? fs.readdirSync(parent).find(isBase) ?? base;
  } catch {
    // A file that does not exist yet keeps the name that it was given.
  }
  return joinPath(speltAsOnDisk(parent), spelt);
}

export function joinPath(folder: string, ...names: string[]): string {
  return withSlashes(path.join(folder, ...names));
}

/**
 * Turns the backslashes that separate the folders of a glob into slashes. A glob with `\)`, `\]` or `\}` escapes its
 * brackets, as in `api \(v2\)/*.yaml`, and keeps those escapes. So does a leading `\!`.
 */
export function withGlobSlashes(glob: string): string {
  return glob.replace(/\\[)\]}]/.test(glob) ? /(?!^\\!)\\(?![()[\]{}])/g : /(?!^\\!)\\/g, '/');
}

/**
 * Splits a glob into the absolute folder where it starts, and a pattern relative to that. Glob libraries then never see
 * a drive, a network share or `..`, which they get wrong. The name of an existing folder is not read as a pattern.
 */
export function splitGlob(glob: string): { start: string; pattern: string } {
  const text = IS_WINDOWS ? withGlobSlashes(glob) : glob;
  const { root } = path.parse(text.startsWith('\\') ? '' : text);
  const segments = text.slice(root.length).split(/\/+(?=.)/);
  let start = resolved(root);
  for (; segments.length > 1; segments.shift()) {
    const segment = segments[0] as string;
    const folder = path.join(start, segment.replace(/\\(\W)/g, '$1'));
    if (/(?<!\\)[*?()[\]{}]/.test(segment) && !fs.existsSync(folder)) break;
    start = folder;
  }
  return { start: absolute(start), pattern: segments.join('/') };
}

export function relativeTo(folder: string, file: string): string {
  return isRemote(file) ? file : withSlashes(path.relative(resolved(folder), resolved(file))) || '.';
}

/** The absolute name with no symbolic link in it, as far as the path exists. */
export function realPath(file: string): string {
  const name = absolute(file);
  try {
    return withSlashes(fs.realpathSync.native(name));
  } catch {
    return name === path.dirname(name) ? name : joinPath(realPath(path.dirname(name)), path.basename(name));
  }
}

/** Whether `file` is `folder` or lies below it. Both are absolute. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** Returns a path for a message: relative to the working folder, and safe to print. A URL stays a URL. */
export function shown(file: string): string {
  if (/^[a-z][a-z+]+:\/\//i.test(file)) return printable(file);
  const relative = relativeTo('.', file);
  return printable(relative.startsWith('../../../') ? file : relative);
}

/** Orders by code unit, so that no result depends on the machine's locale. */
export function compare(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}
