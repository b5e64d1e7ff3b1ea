import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { groupBy, remember } from '../../functions/remember.ts';
import { git, isCheckout } from './git.ts';
import { relativeTo } from './paths.ts';

/**
 * Turns off `core.fsmonitor`, with which a repository's configuration can make git run any program. An editor may
 * search a folder that the user does not trust.
 */
const NO_MONITOR = ['-c', 'core.fsmonitor='];

/**
 * Removes the files that git ignores below `folder`. If `folder` itself is ignored, all files are kept, because the
 * user asked for it by name.
 */
export function withoutIgnored(folder: string, files: readonly string[]): string[] {
  if (git(folder, [...NO_MONITOR, 'check-ignore', '--quiet', '.']).status === 0) return [...files];
  const list = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const listed = git(folder, [...NO_MONITOR, ...list]);
  if (listed.status !== 0) return withoutGit(folder, files);
  const ignored = new Set(listed.stdout.toString().split('\0'));
  const kept = files.filter((file) => {
    const segments = relativeTo(folder, file).split('/');
    return (
      !ignored.has(segments.join('/')) &&
      !segments.some((_, depth) => ignored.has(`${segments.slice(0, depth).join('/')}/`))
    );
  });
  return [...byCheckout(folder, kept)].flatMap(([top, members]) =>
    top === folder ? members : withoutIgnored(top, members),
  );
}

/** Groups files by the repository that contains them, because a submodule has its own ignore rules. */
function byCheckout(folder: string, files: readonly string[]): Map<string, string[]> {
  const tops = new Map<string, string>();
  const topOf = (at: string): string =>
    remember(tops, at, () => (at.length <= folder.length ? folder : isCheckout(at) ? at : topOf(path.dirname(at))));
  return groupBy(files, (file) => topOf(path.dirname(file)));
}

/** Applies the `.gitignore` files ourselves where git cannot, as in a source archive or an image without git. */
function withoutGit(folder: string, files: readonly string[]): string[] {
  const patterns = new Map<string, Ignore>();
  const patternsIn = (at: string) =>
    remember(patterns, at, () => {
      const file = path.join(at, '.gitignore');
      return ignore({ allowRelativePaths: true }).add(
        fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : '',
      );
    });
  return files.filter((file) => {
    for (let at = path.dirname(file); ; at = path.dirname(at)) {
      const { ignored, unignored } = patternsIn(at).test(relativeTo(at, file));
      if (ignored || unignored || at.length <= folder.length) return !ignored;
    }
  });
}
