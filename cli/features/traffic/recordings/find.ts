import fs from 'node:fs';
import { isRemote } from '../../../../functions/document/uri.ts';
import { printable, series } from '../../../../functions/text/wording.ts';
import { excludedBy, expand, isExclusion, isGlob } from '../../../files/discover.ts';
import { describeDangling, isDangling } from '../../../files/links.ts';
import { absolute, compare, isWithin, realPath, shown } from '../../../files/paths.ts';
import { causeOf, fileError, UserError } from '../../../files/user-error.ts';
import { entriesBelow } from '../../../files/walk.ts';
import { isNamedAsRecording, kindOf } from './recognise.ts';
import type { Recording } from './recording.ts';

/**
 * Expands the arguments to recordings, in order and without duplicates. Files that git ignores are included, because
 * recordings usually are ignored. `onNotes` is told of the files in a folder or glob that may be logs but are not read.
 */
export async function findRecordings(
  arguments_: readonly string[],
  onNotes?: (notes: string[]) => void,
): Promise<Recording[]> {
  const exclusions = arguments_.filter(isExclusion);
  const excluded = await excludedBy(exclusions);
  const found = new Map<string, Recording>();
  const unknown = new Set<string>();
  for (const argument of arguments_.filter((argument) => !exclusions.includes(argument))) {
    if (argument === '-') found.set(argument, standardInput());
    else {
      for (const file of await filesOf(argument, excluded, unknown))
        if (!found.has(realPath(file))) found.set(realPath(file), recordingIn(file));
    }
  }
  if (found.size === 0) throw new UserError('name a recording: a file, a folder, a glob, or - for standard input.');
  const unread = [...unknown].filter((file) => !found.has(realPath(file))).sort(compare);
  onNotes?.(unread.map((file) => `Skipped ${shown(file)}: no request in a known log format was found in it.`));
  return [...found.values()];
}

function standardInput(): Recording {
  if (process.stdin.isTTY)
    throw new UserError('"-" reads a recording from standard input, but nothing is piped to it.');
  return { name: 'standard input' };
}

function recordingIn(file: string): Recording {
  try {
    const stats = fs.statSync(file);
    return { name: shown(file), file, size: stats.isFile() ? stats.size : undefined };
  } catch (error) {
    throw fileError(file, `${isDangling(file) ? describeDangling(file) : causeOf(error)}.`);
  }
}

/** Returns the recordings that an argument names, and adds the logs that are not recognised to `unknown`. */
async function filesOf(argument: string, excluded: ReadonlySet<string>, unknown: Set<string>): Promise<string[]> {
  if (argument === '') throw new UserError('an argument is empty. Name a recording, a folder or a glob.');
  if (isRemote(argument)) throw new UserError('a recording cannot be a URL. Download it first, or pipe it to "-".');
  const exists = fs.existsSync(argument);
  if (exists ? !fs.statSync(argument).isDirectory() : !isGlob(argument)) return [absolute(argument)];

  const { files, dangling } = exists ? below(absolute(argument)) : await expand(argument, false);
  const recordings = dangling.filter(isNamedAsRecording);
  const logs: string[] = [];
  for (const file of files.filter((file) => !excluded.has(file))) {
    const kind = await kindOf(file);
    if (kind !== 'other') (kind === 'recording' ? recordings : logs).push(file);
  }
  for (const file of logs) unknown.add(file);
  if (recordings.length > 0) return recordings.sort(compare);
  const cause = exists
    ? 'no HAR or access log is in this folder'
    : `no such file, and no ${files.length > 0 ? 'HAR or access log' : 'file'} matches it as a pattern`;
  const names = logs.sort(compare).map((file) => shown(file));
  const unread = names.length > 0 ? ` No request in a known log format was found in ${series(names)}.` : '';
  throw new UserError(`${printable(argument)}: ${cause}.${unread}`);
}

/** Lists the files below a folder. It follows links to folders, except those that lead to a parent. */
function below(root: string): { files: string[]; dangling: string[] } {
  const found = { files: [] as string[], dangling: [] as string[] };
  const folders = new Map([[realPath(root), root]]);
  for (const [real, folder] of folders) {
    const { files, links } = entriesBelow(folder, () => true);
    found.files = found.files.concat(files);
    for (const link of links) {
      const target = realPath(link);
      if (isDangling(link)) found.dangling.push(link);
      else if (!folders.has(target) && !isWithin(target, real)) folders.set(target, link);
    }
  }
  return found;
}
