import { isMapping, type Mapping, member, type Path } from '../../../functions/document/node.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { isCode, isReason } from '../../../functions/registry/names.ts';
import { RETRIES, type Retry } from '../../../functions/registry/registry.ts';
import { leaksIn } from '../../../functions/text/leaks.ts';
import { count, quote, series } from '../../../functions/text/wording.ts';
import type { Overview } from '../../engine/overview.ts';
import { type CatalogueEntry, catalogueOf } from '../../engine/usage.ts';
import { patched } from '../../files/edit/patch.ts';
import type { Patch } from '../../files/edit/splice.ts';
import { parseNamed } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { save } from '../../files/save.ts';
import { disk, overlaid } from '../../files/workspace.ts';
import { isMarkdown, loadRegistry } from '../../project/registry.ts';
import { requiredContracts } from '../../project/settings.ts';
import { type Setup, type SetupOptions, setUp } from '../../project/setup.ts';
import type { Reply } from '../reply.ts';
import { survey } from './survey.ts';

/** Exits 1 if something that the contracts list could not be added. */
export async function add(
  contracts: readonly string[],
  options: SetupOptions & { retry?: Retry; allowRemoteRefs?: boolean },
): Promise<Reply> {
  const setup = await setUp(options);
  const { overviews, notes } = await survey(
    requiredContracts(contracts, setup.settingsFile),
    setup,
    options.allowRemoteRefs,
  );
  const file = targetOf(setup, overviews);
  const codes = overviews[0]?.registry ?? {};
  const catalogue = catalogueOf([codes], overviews);
  const unregistered = catalogue
    .filter(({ registered, code, reason }) => !registered && (reason === undefined || code === '' || isCode(code)))
    .map((entry) => ({ ...entry, obstacle: obstacleTo(entry, catalogue) }));
  const entries = unregistered.filter(({ obstacle }) => !obstacle);

  const { retry } = options;
  const undecided = entries.filter(({ code }) => !codes[code]?.retry).map(({ code, reason }) => reason ?? code);
  if (!retry && undecided.length > 0) {
    throw new Refusal(
      `a contract does not say when a client may retry ${series(undecided, 'or', 4)}. Pass --retry with ${series(RETRIES, 'or')}.`,
    );
  }
  if (entries.length > 0) {
    const parsed = parseNamed(disk, file);
    const patches = entries.map(({ code, reason, text }) => {
      if (reason === undefined) return patchAt(parsed.source.data, ['codes', code], { retry });
      const differs = retry && codes[code] && codes[code].retry !== retry;
      return patchAt(parsed.source.data, ['codes', code, 'reasons', reason], {
        message: text?.trim(),
        ...(differs && { retry }),
      });
    });
    const isShared = ({ path }: Patch) => parsed.outline.trail(path).some((entry) => parsed.outline.shared.has(entry));
    const bytes = patches.some(isShared) ? undefined : patched(parsed, patches);
    if (!bytes)
      throw new Refusal(
        `${shown(file)} is written in a way that could not be edited safely, so it is unchanged. Add the entries by hand.`,
      );
    await loadRegistry(
      setup.registryFiles.length > 0 ? setup.registryFiles : [file],
      overlaid(new Map([[file, bytes]])),
    );
    save(file, bytes);
  }

  const nameOf = ({ code, reason }: CatalogueEntry) => [code, reason].filter(Boolean).join(' ');
  const left = unregistered.filter(({ obstacle }) => obstacle);
  const lines = [
    entries.length > 0
      ? `Added ${count(entries.length, 'entry', 'entries')} to ${shown(file)}:`
      : `Added nothing to ${shown(file)}.`,
    ...entries.map((entry) => `  ${nameOf(entry)}  (retry: ${retry ?? `${codes[entry.code]?.retry}, from its code`})`),
    ...(entries.some(({ reason }) => !reason)
      ? ['Give each new code a description of the business context that justifies it.']
      : []),
    ...(entries.length > 0 && setup.team?.generated
      ? ['Run "guardia-oas-lint init --refresh" to update the editor\'s ruleset.']
      : []),
    ...(left.length > 0 ? [`Left out ${left.length}:`] : []),
    ...left.map((entry) => `  ${quote(nameOf(entry))}: ${entry.obstacle}.`),
  ];
  return { lines, notes: [...setup.notes, ...notes], exitCode: left.length > 0 ? 1 : 0 };
}

/** The last file that can be edited, since a team's own file follows the ones that it builds on. */
function targetOf({ registryFiles }: Setup, overviews: readonly Overview[]): string {
  const linked = new Set(overviews.map(({ registryFile }) => registryFile));
  const candidates = registryFiles.length > 0 ? registryFiles : linked.size === 1 ? [...linked] : [];
  const file = candidates.filter((candidate) => candidate && !isMarkdown(candidate) && !isRemote(candidate)).at(-1);
  if (file) return file;
  if (registryFiles.length > 0)
    throw new Refusal(
      `${series(registryFiles.map(shown))}: a Markdown registry is not edited. Make it YAML with "registry convert".`,
    );
  const unlinked = overviews.find(({ registryFile }) => !registryFile);
  throw new Refusal(
    `${unlinked ? `${shown(unlinked.file)} names no registry file` : 'the contracts name different registry files'} in x-known-errors. Pass --registry <file>; "guardia-oas-lint init" writes a starter.`,
  );
}

function obstacleTo({ code, reason, text }: CatalogueEntry, catalogue: readonly CatalogueEntry[]): string | undefined {
  if (code === '') return 'it is not written with one code';
  if (!isCode(code)) return 'the code is malformed';
  if (reason === undefined) return undefined;
  if (!isReason(reason)) return 'the reason is malformed';
  const owner = catalogue.find((other) => other.registered && other.reason === reason);
  if (owner) return `the reason is registered under ${owner.code}`;
  if (text === undefined) return 'no example gives it a message';
  return leaksIn(text).length > 0 ? `its example's message holds ${series(leaksIn(text))}` : undefined;
}

/** Puts `value` at `path`, by adding to the deepest mapping of that path that is there. */
function patchAt(data: unknown, path: Path, value: Mapping): Patch {
  const owner = path.slice(0, -1).reduce<unknown>(member, data);
  const addition = { [path.at(-1) as string]: value };
  return isMapping(owner) || owner === null
    ? { path: path.slice(0, -1), value: addition }
    : patchAt(data, path.slice(0, -1), addition);
}
