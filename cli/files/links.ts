import fs from 'node:fs';
import path from 'node:path';
import { printable } from '../../functions/text/wording.ts';
import { absolute, joinPath, realPath } from './paths.ts';

/** The number of symbolic links after which Linux also gives up. */
const MOST_LINKS = 40;

export function targetOf(file: string): string | undefined {
  try {
    return fs.readlinkSync(file);
  } catch {
    return undefined;
  }
}

export function isDangling(file: string): boolean {
  return !fs.existsSync(file) && targetOf(file) !== undefined;
}

/** The file that writing to `file` would create or change. Unlike `realPath`, it also follows a dangling link. */
export function destinationOf(file: string, linksFollowed = 0): string {
  if (linksFollowed > MOST_LINKS) throw Object.assign(new Error('too many symbolic links'), { code: 'ELOOP' });
  const name = absolute(file);
  if (fs.statSync(name, { throwIfNoEntry: false }) || name === path.dirname(name)) return realPath(name);
  const folder = destinationOf(path.dirname(name), linksFollowed);
  const target = targetOf(name);
  if (target === undefined) return joinPath(folder, path.basename(name));
  return destinationOf(path.resolve(folder, target), linksFollowed + 1);
}

/** Whether a file is one of `files`, under any name that a symbolic link gives it. */
export function isAmong(file: string, files: readonly string[]): boolean {
  return files.some((other) => realPath(other) === realPath(file));
}

export function describeDangling(link: string): string {
  return `it is a symbolic link to ${printable(targetOf(link) ?? '')}, which leads to no file`;
}

/**
 * Picks one name for files that are the same through symbolic links, and maps each file to it. A preferred name wins,
 * then the real name, then the shortest.
 */
export function oneNameEach(files: readonly string[], isPreferred: (file: string) => boolean): Map<string, string> {
  const reals = new Map(files.map((file) => [file, realPath(file)]));
  // The working folder may itself be behind a link, so no name may equal the real path. Count the trailing segments
  // that match instead.
  const sharedEnd = (file: string) => {
    const real = (reals.get(file) as string).split('/').reverse();
    const differs = file
      .split('/')
      .reverse()
      .findIndex((segment, index) => segment !== real[index]);
    return differs < 0 ? Number.MAX_SAFE_INTEGER : differs;
  };
  const isBetter = (file: string, other: string) =>
    isPreferred(file) === isPreferred(other)
      ? (sharedEnd(file) - sharedEnd(other) || other.length - file.length) > 0
      : isPreferred(file);
  const names = new Map<string, string>();
  for (const [file, real] of reals) {
    const other = names.get(real);
    if (other === undefined || isBetter(file, other)) names.set(real, file);
  }
  return new Map([...reals].map(([file, real]) => [file, names.get(real) as string]));
}

/**
 * Re-resolves a referenced `file` from the real path of a linked contract. If `api.yaml` links to `v2/api.yaml`, then
 * `errors.yaml` becomes `v2/errors.yaml`.
 */
export function besideReal(contract: string, real: string, file: string): string {
  const relative = path.relative(path.dirname(contract), file);
  return absolute(path.resolve(path.dirname(real), relative));
}
