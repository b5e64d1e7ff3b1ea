import path from 'node:path';
import type { Ruleset } from '@stoplight/spectral-core';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { member, type Source } from '../../functions/document/node.ts';
import { decodePercent, isRemote } from '../../functions/document/uri.ts';
import { quote } from '../../functions/text/wording.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { Run } from '../engine/job.ts';
import { decode } from '../files/encoding.ts';
import { ParsedFile, parse } from '../files/parse.ts';
import { relativeTo, shown } from '../files/paths.ts';
import type { Workspace } from '../files/workspace.ts';
import { extendedOptions } from './describe-ruleset.ts';
import type { TeamRuleset } from './team-ruleset.ts';

type Override = NonNullable<Ruleset['overrides']>[number];

/** Returns a note for each override of our rules that had no effect and looks like a mistake. */
export function ineffectiveOverrideNotes(
  { file, ruleset, options }: TeamRuleset,
  run: Run,
  workspace: Workspace,
): string[] {
  if (isRemote(file)) return [];
  const folder = path.dirname(file);
  return (ruleset.overrides ?? []).flatMap((override) => {
    const named = 'rules' in override ? Object.keys(override.rules) : [];
    const extendsOurs = extendedOptions(override) !== undefined;
    if (!extendsOurs && !named.some((id) => id.startsWith('guardia-'))) return [];
    const problems = [
      ...override.files.flatMap((pattern) => patternProblem(pattern, folder, run, workspace) ?? []),
      ...named
        .filter((id) => id.startsWith('guardia-') && !ruleIds.includes(id) && !isDefined(id, override, ruleset))
        .map((id) => `names ${quote(id)}, which is not one of our rules. "explain" lists them.`),
      ...(extendsOurs && named.length > 0 && 'rules' in ruleset.definition && options.preset
        ? [
            `extends a preset and has "rules" as the file does, so Spectral puts the file's own "extends" over it. Move the file's "rules" into an override.`,
          ]
        : []),
    ];
    return problems.map((problem) => `${shown(file)}: the override for ${quote(override.files.join(', '))} ${problem}`);
  });
}

function isDefined(id: string, override: Override, ruleset: Ruleset): boolean {
  return id in ruleset.rules || ('rules' in override && typeof override.rules[id] === 'object');
}

function patternProblem(pattern: string, folder: string, { contracts }: Run, workspace: Workspace): string | undefined {
  const [glob = '', pointer] = pattern.split('#', 2);
  // As in Spectral, a pattern with no slash matches a name in any folder.
  const anywhere = glob.includes('/') ? glob : `**/${glob}`;
  const isMatch = picomatch(glob, { basename: !glob.includes('/') });
  const matches = (file: string) => !glob.startsWith('./') && isMatch(relativeTo(folder, file).replace(/^\.\//, ''));
  const matched = contracts.filter(({ file }) => matches(file));
  if (matched.length > 0) {
    const sources = matched.flatMap(({ files }) => files.filter((file) => matches(file) && !isRemote(file)));
    return pointer === undefined ? undefined : pointerProblem(pointer, glob, sources, workspace);
  }
  if (glob.startsWith('./'))
    return `matches nothing, as Spectral takes no "./" in front. Write ${quote(pattern.slice(2))}.`;
  if (contracts.some(({ files }) => files.some(matches)))
    return 'matches only files that a contract refers to, and Spectral applies an override by the contract. Name the contract too, or use x-guardia-ignore.';
  // A pattern that matches a file on the disk is fine, even if this run did not lint that file.
  const exists =
    globSync(anywhere, { cwd: folder, ignore: ['**/node_modules/**'], expandDirectories: false }).length > 0;
  return exists
    ? undefined
    : `matches no file with ${quote(glob)}. A pattern is relative to the ruleset, and a folder is "folder/**".`;
}

function pointerProblem(pointer: string, glob: string, files: string[], workspace: Workspace): string | undefined {
  if (/[{} ]/.test(pointer)) {
    const encoded = pointer.replace(/[{} ]/g, encodeURIComponent);
    return `matches nothing, as Spectral compares encoded pointers. Write ${quote(`#${encoded}`)}.`;
  }
  // With a glob, the pointer may exist in a file that this run did not lint.
  if (picomatch.scan(glob).isGlob) return undefined;
  const keys = pointer
    .split('/')
    .slice(1)
    .map((key) => decodePercent(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  const hasPointer = ({ data }: Source) =>
    keys.reduce((value, key) => member(value, Array.isArray(value) ? Number(key) : key), data) !== undefined;
  const isThere = files.some((file) => {
    const parsed = parse(file, decode(workspace(file)));
    return !(parsed instanceof ParsedFile) || hasPointer(parsed.source);
  });
  return isThere ? undefined : 'points at nothing in that file. A slash in a key is written "~1".';
}
