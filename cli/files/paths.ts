import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { printable } from '../../functions/text/wording.ts';

export const IS_WINDOWS = process.platform === 'win32';

function withSlashes(file: string): string {
  return path.sep === '/' ? file : file.replaceAll(path.sep, '/');
}

/** Returns an absolute path with forward slashes, which is how all files are identified internally. */
export function absolute(file: string): string {
  return withSlashes(path.resolve(file));
}

export function relativeTo(folder: string, file: string): string {
  return isRemote(file) ? file : withSlashes(path.relative(folder, file)) || '.';
}

/** The absolute name with no symbolic link in it, as far as the path exists. */
export function realPath(file: string): string {
  const name = absolute(file);
  try {
    return withSlashes(fs.realpathSync.native(name));
  } catch {
    return name === path.dirname(name) ? name : path.posix.join(realPath(path.dirname(name)), path.basename(name));
  }
}

/** Whether `file` is `folder` or lies below it. Both are absolute. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** Returns a path for a message: relative to the working folder, and safe to print. */
export function shown(file: string): string {
  const relative = relativeTo('.', file);
  return printable(relative.startsWith('../../../') ? file : relative);
}

/** Orders by code unit, so that no result depends on the machine's locale. */
export function compare(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}
