import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { discover, hasContractExtension, isExclusion, isGlob, type Target } from '../../files/discover.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import { absolute, isWithin, realPath, relativeTo } from '../../files/paths.ts';
import type { Base, Earlier } from './base/base.ts';

/** What one argument names. It may exist on either side only. */
export interface Scope {
  readonly argument: string;
  /** The base's files, and its submodules that cannot be listed. */
  readonly inBase: readonly string[];
  readonly targets: readonly Target[];
}

export async function scopesOf(arguments_: readonly string[], base: Base): Promise<Scope[]> {
  const exclusions = arguments_.filter(isExclusion);
  const scopes: Scope[] = [];
  for (const argument of arguments_.filter((candidate) => !exclusions.includes(candidate))) {
    const inBase = namedInBase([argument, ...exclusions], base);
    const found = await discover([argument, ...exclusions]).catch((error) => {
      // All of it may have been deleted, but a folder that cannot be read may hold anything.
      if (inBase.length === 0 || /cannot read/.test(error.message)) throw error;
    });
    const discovered = (found?.targets ?? []).filter(({ file, named }) =>
      named ? inBase.length === 0 || fs.existsSync(file) : !base.owns?.(file),
    );
    scopes.push({ argument, ...withUndiscovered(base, inBase, discovered) });
  }
  return scopes;
}

/** The base's files that these files, folders, globs and exclusions stand for. */
export function namedInBase(arguments_: readonly string[], base: Base): string[] {
  const excluded = arguments_.filter(isExclusion).map((pattern) => selectionOf(pattern.slice(1)).matches);
  return arguments_
    .filter((argument) => argument !== '' && !isExclusion(argument))
    .map(selectionOf)
    .flatMap(({ start, matches, mayHold }) =>
      filesUnder(base, start).filter(
        (file) =>
          (matches(file) || (isUnlisted(base.locate(file)) && mayHold(file))) &&
          (file === start || !excluded.some((isExcluded) => isExcluded(file))),
      ),
    );
}

/**
 * A search passes over what git ignores today, and over a file's second name. Neither has been deleted, so each is
 * compared, unless it is a second name on both sides.
 */
function withUndiscovered(base: Base, inBase: readonly string[], found: readonly Target[]): Omit<Scope, 'argument'> {
  const sidesOf = (file: string) => {
    const earlier = base.locate(file);
    return `${earlier.kind === 'absent' ? '' : earlier.real}\0${realPath(file)}`;
  };
  const seen = new Set(found.map(({ file }) => file));
  const unseen = inBase.filter((file) => !seen.has(file) && isFile(file));
  const covered = new Set(unseen.length > 0 ? [...seen].map(sidesOf) : []);
  const repeats = new Set(unseen.filter((file) => covered.has(sidesOf(file))));
  return {
    inBase: inBase.filter((file) => !repeats.has(file)),
    targets: [...found, ...unseen.filter((file) => !repeats.has(file)).map((file) => ({ file, named: false }))],
  };
}

export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

/** The base's YAML and JSON files below `start`, or `start` itself if it is a file, by way of the base's own links. */
export function filesUnder(base: Base, start: string): string[] {
  if (base.locate(start).kind === 'file') return [start];
  const files: string[] = [];
  const entered = new Set<string>();
  const direct = [start];
  const linked: string[] = [];
  // Links come last, so that a folder that is reached both ways goes by its real name.
  for (let at = direct.pop(); at; at = direct.pop() ?? linked.pop()) {
    const folder = base.locate(at);
    if (isUnlisted(folder)) files.push(at);
    if (folder.kind !== 'folder') continue;
    // A link that leads elsewhere today is a change, even if both of its targets are as they were.
    const sides = `${folder.real}\0${fs.existsSync(at) ? realPath(at) : ''}`;
    if (entered.has(sides)) continue;
    entered.add(sides);
    for (const name of folder.names.filter((name) => !UNSEARCHED.includes(name))) {
      const file = path.posix.join(at, name);
      const earlier = base.locate(file);
      if (earlier.kind === 'folder') (earlier.real === path.posix.join(folder.real, name) ? direct : linked).push(file);
      else if (isUnlisted(earlier)) files.push(file);
      else if (earlier.kind !== 'absent' && hasContractExtension(name)) files.push(file);
    }
  }
  return files;
}

function isUnlisted(earlier: Earlier): boolean {
  return earlier.kind === 'unknown' && earlier.isFolder === true;
}

interface Selection {
  readonly start: string;
  readonly matches: (file: string) => boolean;
  /** Whether a pattern goes deep enough to match something in this folder. */
  readonly mayHold: (folder: string) => boolean;
}

function selectionOf(argument: string): Selection {
  const literal = absolute(argument);
  if (fs.existsSync(argument) || !isGlob(argument))
    return { start: literal, matches: (file) => isWithin(literal, file), mayHold: () => false };
  // The working folder's own name is no part of the pattern.
  const { base, glob } = picomatch.scan(argument, { unescape: true });
  const start = absolute(base);
  const isMatch = picomatch(glob || '*', { dot: true });
  return {
    start,
    matches: (file) => isWithin(literal, file) || (isWithin(start, file) && isMatch(relativeTo(start, file))),
    mayHold: (folder) => folder === start || /\*\*|\//.test(glob),
  };
}
