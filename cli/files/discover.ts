import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { printable } from '../../functions/text/wording.ts';
import { UNSEARCHED } from './installation.ts';
import { describeDangling, isDangling, oneNameEach } from './links.ts';
import {
  absolute,
  compare,
  exists,
  IS_WINDOWS,
  isWithin,
  onDisk,
  realPath,
  relativeTo,
  shown,
  splitGlob,
  withGlobSlashes,
} from './paths.ts';
import { UserError, unreadableFolder } from './user-error.ts';
import type { Walked } from './walk.ts';

/**
 * A file to lint. `named` is true if the user named it, and false if it was found in a folder or by a glob. A found
 * file that is not a contract is skipped, while a named one is an error.
 */
export interface Target {
  readonly file: string;
  readonly named: boolean;
  /** Skip the file if it is not a contract, even though it was named. */
  readonly optional?: boolean;
}

/** A file that a search found but left out, with the reason. */
export interface PassedOver {
  readonly file: string;
  readonly reason: string;
  /** True if it may hide contracts, in which case it is reported even without `--verbose`. */
  readonly isSuspect?: boolean;
}

export interface Discovery {
  readonly targets: Target[];
  /** The files found for each folder or glob argument. Each such argument must yield at least one contract. */
  readonly searches: ReadonlyMap<string, readonly string[]>;
  readonly passedOver: readonly PassedOver[];
}

export function hasContractExtension(file: string): boolean {
  return /\.(?:ya?ml|json)$/i.test(file);
}

export function isGlob(argument: string): boolean {
  return /[*?[\]{}]|[!+@]\(/.test(argument);
}

export function isExclusion(argument: string): boolean {
  return argument.startsWith('!') && !exists(argument);
}

/**
 * Expands file, folder and glob arguments into the files to lint. An existing path is never read as a glob, so `api
 * (v2) [draft].yaml` is a file. `!pattern` removes files from folders and globs. A caller that already has the result
 * of `excludedBy` can pass it in place of the patterns.
 */
export async function discover(arguments_: readonly string[], knownExcluded?: ReadonlySet<string>): Promise<Discovery> {
  const named = new Set<string>();
  const searches = new Map<string, string[]>();
  const passedOver: PassedOver[] = [];
  const exclusions = arguments_.filter(isExclusion);
  const excluded = knownExcluded ?? (await excludedBy(exclusions));

  for (const argument of arguments_.filter((argument) => !exclusions.includes(argument))) {
    if (namesFile(argument)) named.add(absolute(argument));
    else searches.set(argument, await search(argument, excluded, passedOver));
  }
  const found = [...new Set([...named, ...[...searches.values()].flat()])].sort(compare);
  if (found.length === 0 && exclusions.length > 0) throw new UserError('the patterns leave no file to lint.');

  const names = oneNameEach(found, (file) => named.has(file));
  const nameOf = (file: string) => names.get(file) as string;
  for (const file of found.filter((file) => nameOf(file) !== file))
    passedOver.push({ file, reason: `it is the same file as ${shown(nameOf(file))}` });
  return {
    targets: found.filter((file) => nameOf(file) === file).map((file) => ({ file, named: named.has(file) })),
    searches: new Map([...searches].map(([argument, files]) => [argument, files.map(nameOf)])),
    passedOver: passedOver.filter(({ file }) => names.get(file) !== file),
  };
}

/** The files that these `!patterns` match, and the unreadable folders that they leave out whole. */
export async function excludedBy(exclusions: readonly string[]): Promise<Set<string>> {
  const excluded = new Set<string>();
  for (const pattern of exclusions) {
    const { files, dangling, unreadable } = await matchesOf(pattern.slice(1), true);
    for (const file of [...files, ...dangling]) excluded.add(file);
    for (const folder of unreadable.keys()) if (await coversFolder(pattern.slice(1), folder)) excluded.add(folder);
  }
  return excluded;
}

/** Whether a pattern matches everything in a folder, as `data`, `data/` and `data/**` do for `data/db`. */
async function coversFolder(pattern: string, folder: string): Promise<boolean> {
  const { default: picomatch } = await import('picomatch');
  const base = (IS_WINDOWS ? withGlobSlashes(pattern) : pattern).replace(/\/(?:\*\*(?:\/\*)?)?$/, '');
  if (exists(base)) return isWithin(absolute(base), folder);
  const { start, pattern: rest } = splitGlob(base);
  return picomatch([rest, `${rest}/**`], { dot: true, nocase: IS_WINDOWS })(relativeTo(start, folder));
}

/** Whether an argument is one file, rather than a folder or a glob. */
function namesFile(argument: string): boolean {
  if (argument === '') throw new UserError('an argument is empty. Name a contract, a folder or a glob.');
  if (isRemote(argument))
    throw new UserError(
      `${printable(argument)}: unlike spectral lint, this takes no URL. Download the contract first.`,
    );
  if (isDangling(onDisk(argument))) return true;
  return exists(argument) ? !fs.statSync(onDisk(argument)).isDirectory() : !isGlob(argument);
}

/** The files of a folder or a glob. Adds those that it leaves out to `passedOver`. */
async function search(argument: string, excluded: ReadonlySet<string>, passedOver: PassedOver[]): Promise<string[]> {
  const isFolder = exists(argument);
  const { files, dangling, ignored } = isFolder
    ? (await import('./walk.ts')).walk(absolute(argument), hasContractExtension)
    : await expand(argument, false, excluded);
  for (const file of dangling.filter((file) => !excluded.has(file))) {
    // Emacs locks a file that is being edited with such a link.
    if (path.basename(file).startsWith('.#')) continue;
    // Keep a dangling link such as `api.yaml`, so that opening it reports an error.
    if (hasContractExtension(file)) files.push(file);
    else passedOver.push({ file, reason: describeDangling(file), isSuspect: true });
  }
  if (files.length === 0) {
    const cause = isFolder
      ? 'no YAML or JSON file is in this folder'
      : 'no such file, and no file matches it as a pattern';
    throw new UserError(
      `${printable(argument)}: ${cause}${ignored.length > 0 ? ', apart from those that git ignores' : ''}.`,
    );
  }
  for (const file of ignored) passedOver.push({ file, reason: 'git ignores it' });
  for (const file of files) if (excluded.has(file)) passedOver.push({ file, reason: 'a "!pattern" leaves it out' });
  return files.filter((file) => !excluded.has(file));
}

/** Returns the files that a glob matches. A folder that it cannot read may hide some, so that is an error unless excluded. */
export async function expand(
  pattern: string,
  expandDirectories: boolean,
  excluded?: ReadonlySet<string>,
): Promise<Walked> {
  const { unreadable, ...walked } = await matchesOf(pattern, expandDirectories);
  const [folder] = [...unreadable.keys()].filter((folder) => !excluded?.has(folder)).sort(compare);
  if (folder !== undefined) throw unreadableFolder(folder, unreadable.get(folder));
  return walked;
}

export async function matchesOf(
  pattern: string,
  expandDirectories: boolean,
): Promise<Walked & { unreadable: Map<string, Error> }> {
  const unreadable = new Map<string, Error>();
  const { escapePath, glob } = await import('tinyglobby');
  const ignore = pattern.includes('node_modules') ? [] : UNSEARCHED.map((name) => `**/${name}/**`);
  const { start, pattern: rest } = !exists(pattern)
    ? splitGlob(pattern)
    : fs.statSync(onDisk(pattern)).isDirectory()
      ? { start: absolute(pattern), pattern: '**' }
      : { start: path.dirname(absolute(pattern)), pattern: escapePath(path.basename(pattern)) };
  const options = {
    cwd: start,
    caseSensitiveMatch: !IS_WINDOWS,
    absolute: true,
    dot: true,
    expandDirectories,
    ignore,
    fs: { ...WITH_DANGLING_LINKS, readdir: readdirRecording(unreadable) },
  };
  // In `specs/!draft*.yaml`, the "!" is part of a name.
  const found = (await glob(rest.replace(/^!(?!\()/, '\\!'), options)).map(absolute);
  const dangling = new Set(found.filter(isDangling));
  return { files: found.filter((file) => !dangling.has(file)), dangling: [...dangling], ignored: [], unreadable };
}

/** The glob library skips a folder that it cannot read. This `readdir` records the error, unless there is no such folder. */
function readdirRecording(unreadable: Map<string, Error>): typeof fs.readdir {
  const readdir = (
    folder: string,
    options: { withFileTypes: true },
    done: (error: Error | null, entries: fs.Dirent[]) => void,
  ) =>
    fs.readdir(folder, options, (error, entries) => {
      if (error && error.code !== 'ENOENT' && error.code !== 'ENOTDIR') unreadable.set(absolute(folder), error);
      done(error, entries);
    });
  return readdir as typeof fs.readdir;
}

/**
 * tinyglobby drops a link that it cannot follow. These replacements make it return the link, so that we can report it.
 */
const WITH_DANGLING_LINKS = {
  realpath: (file: string, done: (error: null, real: string) => void) => done(null, realPath(file)),
  stat: (file: string, done: (error: Error | null, stats: fs.Stats) => void) => fs.lstat(file, done),
} as unknown as typeof fs;
