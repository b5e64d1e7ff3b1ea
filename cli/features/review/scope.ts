import fs from 'node:fs';
import picomatch from 'picomatch';
import { problemOf } from '../../../functions/document/problem.ts';
import { discover, hasContractExtension, isExclusion, isGlob, type Target } from '../../files/discover.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import {
  absolute,
  IS_WINDOWS,
  isFile,
  isWithin,
  joinPath,
  realPath,
  relativeTo,
  splitGlob,
} from '../../files/paths.ts';
import type { Base, BaseEntry } from './base/base.ts';

/** The files that one command-line argument selects. They may exist only in the base, or only in the working tree. */
export interface Scope {
  readonly argument: string;
  /** The matching files in the base, plus any submodules there whose contents cannot be listed. */
  readonly inBase: readonly string[];
  readonly targets: readonly Target[];
}

/** Expands each file, folder or glob argument in both the working tree and the base. */
export async function scopesOf(arguments_: readonly string[], base: Base): Promise<Scope[]> {
  const exclusions = arguments_.filter(isExclusion);
  const scopes: Scope[] = [];
  for (const argument of arguments_.filter((candidate) => !exclusions.includes(candidate))) {
    const inBase = namedInBase([argument, ...exclusions], base);
    const found = await discover([argument, ...exclusions]).catch((error) => {
      // Finding nothing is fine if the base has matches, because they may all have been deleted. An unreadable folder
      // is always an error, because it may hide contracts.
      if (inBase.length === 0 || problemOf(error)?.isUnreadable) throw error;
    });
    const discovered = (found?.targets ?? []).filter(({ file, named }) =>
      named ? inBase.length === 0 || fs.existsSync(file) : !base.owns?.(file),
    );
    scopes.push({ argument, ...withUndiscovered(base, inBase, discovered) });
  }
  return scopes;
}

/** Returns the files in the base that match these file names, folders, globs and `!exclusions`. */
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
 * Adds the base's files that still exist but that the search skipped, because git now ignores them or they are links to
 * another file. They were not deleted, so they must be compared. A file is dropped only if it is a duplicate of a found
 * file in both the base and the working tree.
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

/**
 * Returns the base's YAML and JSON files below `start`, following the base's symbolic links. If `start` is a file,
 * returns just that.
 */
export function filesUnder(base: Base, start: string, isWanted = hasContractExtension): string[] {
  if (base.locate(start).kind === 'file') return [start];
  const files: string[] = [];
  const entered = new Set<string>();
  const direct = [start];
  const linked: string[] = [];
  // Visit links last, so that a folder that can be reached both directly and through a link keeps its real name.
  for (let at = direct.pop(); at; at = direct.pop() ?? linked.pop()) {
    const folder = base.locate(at);
    if (isUnlisted(folder)) files.push(at);
    if (folder.kind !== 'folder') continue;
    // The key includes the real path in both versions, because a link that now points elsewhere is a change even if
    // neither target was edited.
    const sides = `${folder.real}\0${fs.existsSync(at) ? realPath(at) : ''}`;
    if (entered.has(sides)) continue;
    entered.add(sides);
    for (const name of folder.names.filter((name) => !UNSEARCHED.includes(name))) {
      const file = joinPath(at, name);
      const earlier = base.locate(file);
      if (earlier.kind === 'folder') (earlier.real === joinPath(folder.real, name) ? direct : linked).push(file);
      else if (isUnlisted(earlier)) files.push(file);
      else if (earlier.kind !== 'absent' && isWanted(name)) files.push(file);
    }
  }
  return files;
}

function isUnlisted(earlier: BaseEntry): boolean {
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
  const { start, pattern: glob } = splitGlob(argument);
  const isMatch = picomatch(glob, { dot: true, nonegate: true, nocase: IS_WINDOWS });
  return {
    start,
    matches: (file) => isWithin(literal, file) || (isWithin(start, file) && isMatch(relativeTo(start, file))),
    mayHold: (folder) => folder === start || /\*\*|\//.test(glob),
  };
}
