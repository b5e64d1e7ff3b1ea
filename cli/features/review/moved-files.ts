// Finds the names that files had in the base. It goes by content, because git knows nothing of an uncommitted move, and
// loses track of a small file that was edited as it moved.

import type { Preset } from '../../../functions/preset.ts';
import type { RegistryDefinition } from '../../../functions/registry/definition.ts';
import { isPresetFile } from '../../../functions/settings.ts';
import { series } from '../../../functions/text/wording.ts';
import { hasContractExtension } from '../../files/discover.ts';
import { absolute, isFile, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadPreset, type PresetChoice } from '../../project/preset.ts';
import { inspectRegistry, isMarkdown } from '../../project/registry.ts';
import type { Base } from './base/base.ts';
import { EarlierFiles } from './earlier-files.ts';
import { filesUnder } from './scope.ts';

/** Returns the base's YAML, JSON and Markdown files that match, and that the working tree no longer has. */
export function deletedFiles(base: Base, matches: (file: string) => boolean): string[] {
  const files = filesUnder(base, base.root, (name) => hasContractExtension(name) || isMarkdown(name)).filter(
    (file) => matches(file) && !isFile(file) && !base.leftOut?.(file),
  );
  base.preload?.(files);
  return files;
}

/** Replaces each registry file that the base lacks with the deleted file that it was moved from, or else leaves it out. */
export async function formerRegistryFiles(
  base: Base,
  named: readonly string[],
  preset: Preset,
  { loadedRegistry }: Configuration,
): Promise<string[]> {
  const isNew = (file: string) => base.locate(file).kind === 'absent';
  if (!named.some(isNew)) return [...named];
  const { workspace } = new EarlierFiles(base);
  const deleted = new Map<string, Set<string>>();
  for (const file of deletedFiles(base, (file) => !named.includes(file))) {
    const loaded = await inspectRegistry([file], workspace, preset).catch(() => undefined);
    const names = namesIn(loaded?.definition);
    if (names.size > 0) deleted.set(file, names);
  }

  const former = new Map(named.map((file) => [file, isNew(file) ? [] : [file]]));
  const take = (from: string, to: string) => {
    former.get(to)?.push(from);
    deleted.delete(from);
  };
  const moved = (loadedRegistry?.files ?? []).filter(({ uri }) => named.includes(uri) && isNew(uri));
  const unmatched = new Map(moved.map(({ uri, definition }) => [uri, namesIn(definition)]));
  // Each round gives a file its closest match. Later rounds find the other files that were merged into it.
  for (let size = -1; size !== deleted.size; ) {
    size = deleted.size;
    for (const [file, names] of unmatched) {
      const shared = (other: string) => [...(deleted.get(other) ?? [])].filter((name) => names.has(name));
      const [closest] = [...deleted.keys()]
        .filter((other) => shared(other).length > 0)
        .sort((a, b) => shared(b).length - shared(a).length || sharedEnding(b, file) - sharedEnding(a, file));
      if (!closest) continue;
      for (const name of shared(closest)) names.delete(name);
      take(closest, file);
    }
  }
  // A registry that kept none of its entries must not pass as a first one. A page with a heading in backticks may be any
  // document, so it counts only in place of another page.
  for (const { uri } of moved.filter(({ uri }) => former.get(uri)?.length === 0)) {
    const from = onlyMatch(
      [...deleted.keys()].filter((file) => isMarkdown(uri) || !isMarkdown(file)),
      uri,
    );
    if (from) take(from, uri);
  }
  return [...former.values()].flat();
}

/** Follows a preset file that an option names, and that the base lacks, to its earlier name. A new file has none. */
export function formerPreset(base: Base, choice: PresetChoice | undefined): PresetChoice | undefined {
  if (typeof choice !== 'string' || !isPresetFile(choice) || base.locate(absolute(choice)).kind !== 'absent')
    return choice;
  const { workspace } = new EarlierFiles(base);
  const isPreset = (file: string) => {
    try {
      return Boolean(loadPreset(file, workspace));
    } catch {
      return false;
    }
  };
  return onlyMatch(deletedFiles(base, isPresetFile).filter(isPreset), absolute(choice));
}

/** Returns the candidate whose path ends most like the file's. A tie is a user error. */
function onlyMatch(candidates: readonly string[], file: string): string | undefined {
  const longest = Math.max(...candidates.map((other) => sharedEnding(other, file)));
  const best = candidates.filter((other) => sharedEnding(other, file) === longest);
  if (best.length <= 1) return best[0];
  throw new UserError(
    `cannot tell whether ${shown(file)} replaces ${series(best.map(shown), 'or')}. Use --from <file>.`,
  );
}

/** Counts the segments that two paths have in common at their ends. */
function sharedEnding(left: string, right: string): number {
  const [one, other] = [left.split('/').reverse(), right.split('/').reverse()];
  const index = one.findIndex((segment, at) => segment !== other[at]);
  return index < 0 ? one.length : index;
}

function namesIn(definition: RegistryDefinition | undefined): Set<string> {
  return new Set(
    Object.entries(definition?.codes ?? {}).flatMap(([code, entry]) => [code, ...Object.keys(entry?.reasons ?? {})]),
  );
}
