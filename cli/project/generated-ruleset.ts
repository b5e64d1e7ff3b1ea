import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { member } from '../../functions/document/node.ts';
import type { RegistryDefinition } from '../../functions/registry/definition.ts';
import { type PresetName, presets } from '../../ruleset/presets/index.ts';
import type { Finding } from '../engine/finding.ts';
import { decode } from '../files/encoding.ts';
import { commandName } from '../files/installation.ts';
import { toJson, tryJson } from '../files/json-text.ts';
import { absolute, relativeTo, shown } from '../files/paths.ts';
import { locationOf, UserError } from '../files/user-error.ts';
import { disk, readNamed } from '../files/workspace.ts';

/** The ruleset that `init --registry` of release 0.1.0 wrote, with a copy of the registry for the editor. */
export const GENERATED_NAME = '.spectral.guardia.mjs';

const FORMAT = 1;
const HEADER = '// guardia-oas-lint: ';

/** What a generated ruleset was made from. */
export interface GeneratedSources {
  readonly preset: PresetName;
  readonly registryFiles: readonly string[];
  /** The built ruleset that it imports, as a relative path. */
  readonly library: string;
}

export interface GeneratedRuleset extends GeneratedSources {
  readonly file: string;
  /** The registry embedded in the file. It is not validated. */
  readonly registry: RegistryDefinition | undefined;
  /** Whether the registry embedded in the file equals this one. */
  readonly isFresh: (registry: RegistryDefinition) => boolean;
}

export function isGenerated(file: string): boolean {
  return path.basename(file) === GENERATED_NAME;
}

/** Returns the text of a generated ruleset. Its first line records its sources, for `readGenerated`. */
export function generate(
  file: string,
  { preset, registryFiles, library }: GeneratedSources,
  registry: RegistryDefinition,
): string {
  const sources = registryFiles.map((source) => relativeTo(path.dirname(file), source));
  return `${HEADER}${toJson({ format: FORMAT, preset, registry: sources })}
// Generated: edit the registry, then run "guardia-oas-lint init --refresh".
import { createRuleset } from ${toJson(library)};

// prettier-ignore
// biome-ignore format: generated
export default createRuleset(${toJson({ preset, registry }, '  ')});
`;
}

export function readGenerated(file: string): GeneratedRuleset {
  const { text } = decode(readNamed(disk, file));
  const header = (text.startsWith(HEADER) ? tryJson(text.slice(HEADER.length).split('\n', 1)[0]) : undefined) ?? {};
  const { format, preset, registry: sources } = header as { format?: unknown; preset: PresetName; registry?: unknown };
  const library = /^import \{ ?createRuleset ?\} from ["'](.+)["']/m.exec(text)?.[1];
  if (typeof format === 'number' && format > FORMAT)
    throw new UserError({
      at: locationOf(file, { line: 0 }),
      message: 'a later release wrote this file. Upgrade guardia-oas-lint.',
    });
  if (format !== FORMAT || !library || !Object.hasOwn(presets, preset) || !Array.isArray(sources)) {
    throw new UserError({
      at: locationOf(file, { line: 0 }),
      message: `this no longer says what it was made from. Delete it, and run "${commandName()} init --registry <file>".`,
    });
  }
  const options = tryJson(/^export default createRuleset\((.*)\);?\s*$/ms.exec(text)?.[1]);
  return {
    file,
    preset,
    library,
    registry: member(options, 'registry') as RegistryDefinition | undefined,
    registryFiles: sources.map((source) => absolute(path.resolve(path.dirname(file), String(source)))),
    // Release 0.1.0 did not record the language of a page such as known-errors.pt.md.
    isFresh: (registry) =>
      [registry, { ...registry, language: undefined }].some((one) =>
        isDeepStrictEqual(options, JSON.parse(JSON.stringify({ preset, registry: one }))),
      ),
  };
}

/** Returns the finding for a generated ruleset whose registry files have changed since. */
export function staleFinding({ file, registryFiles }: GeneratedRuleset): Finding {
  const start = { line: 0, character: 0 };
  const message = `This file no longer matches ${registryFiles.map(shown).join(', ')}, so the editor and CI would disagree. Run "${commandName()} init --refresh" and commit it.`;
  return {
    code: 'stale-ruleset',
    message,
    severity: 0,
    source: file,
    path: [],
    range: { start, end: start },
    subject: '',
  };
}
