// Plans the pulled copies of `init --from`, and the file for the service's own errors.

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isPresetFile } from '../../../functions/settings.ts';
import { series } from '../../../functions/text/wording.ts';
import { DEFAULT_PRESET } from '../../../ruleset/presets/index.ts';
import { textWithLf } from '../../files/encoding.ts';
import { commandName } from '../../files/installation.ts';
import { isAmong } from '../../files/links.ts';
import { absolute, relativeTo, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { overlaid } from '../../files/workspace.ts';
import type { SharedCopy, SharedStandard } from '../../project/pulled-copies.ts';
import { loadRegistry, STARTER_REGISTRY } from '../../project/registry.ts';
import { type ProjectSettings, SETTINGS_NAME } from '../../project/settings.ts';
import type { StandardChoice } from './choose-standard.ts';
import { type FilePlan, pathExists, textOf } from './file-plan.ts';
import { yamlScalar } from './yaml-scalar.ts';

/** Returns what new settings should name. `named` are the service's own registry files, from `--registry`. */
export async function planShared(
  plan: FilePlan,
  shared: SharedStandard,
  named: readonly string[],
  copy: string,
): Promise<StandardChoice> {
  const copies = copiesIn(shared);
  for (const { file, bytes } of copies) {
    if (!plan.add(file, bytes) && textOf(file) !== textWithLf(bytes))
      throw new UserError(`${shown(file)} is in the way of a pulled copy. Rename or delete it. Nothing was written.`);
  }
  const choice = choiceOf(shared);
  if (shared.preset.body.code === undefined) {
    if (named.length > 0)
      throw new UserError(`the ${shared.preset.name} preset has no codes, so it takes no --registry.`);
    return choice;
  }

  const own = named.length > 0 ? named : [absolute(STARTER_REGISTRY)];
  const shadowed = own.find((file) =>
    isAmong(
      file,
      copies.flatMap((one) => [one.file, absolute(one.from)]),
    ),
  );
  if (shadowed)
    throw new UserError(
      `${shown(shadowed)} is the shared registry. Name a file for this service's errors with --registry.`,
    );
  const contents = new Map(copies.map(({ file, bytes }) => [file, bytes]));
  for (const file of own) {
    plan.keep(file);
    if (pathExists(file) || !/\.ya?ml$/i.test(file)) continue;
    const schema = relativeTo(path.dirname(file), `${copy}/known-errors.schema.json`);
    const builtIn = shared.registry.length === 0 && shared.preset.builtInRegistry !== undefined;
    contents.set(file, Buffer.from(ownRegistry(schema, builtIn)));
    plan.add(file, contents.get(file));
  }
  const registry = [...choice.registry, ...own];
  try {
    await loadRegistry(registry, overlaid(contents), shared.preset);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const problem = copies.find(({ file }) => file === error.problem?.at.file)?.problem;
    const hint = problem && !shared.presetChoice ? ' If it follows another preset, add --preset.' : '';
    throw new UserError(
      `the registry from ${shared.origin} would be invalid here, so nothing was written. ${problem ?? error.message}${hint}`,
    );
  }
  plan.advice.push(
    `Pulled ${copies.length > 0 ? series(copies.map(({ file }) => shown(file))) : 'the name of the preset'} from ${shared.origin}. "registry pull" refreshes the copies, and this service's own errors go in ${shown(own.at(-1) as string)}.`,
  );
  if (copies.some(({ from }) => /^https:[^#]*\?/i.test(from)))
    plan.advice.push(`${SETTINGS_NAME} holds the query of the URL. Do not commit it if that is a token.`);
  return { ...choice, registry };
}

/** Plans the missing copies of settings that name the source already. `init` does not rewrite other settings. */
export function planSharedWithSettings(plan: FilePlan, shared: SharedStandard, settings: ProjectSettings): void {
  const choice = choiceOf(shared);
  const listed = [...settings.pulled, settings.pulledPreset];
  const isSame =
    choice.pulled?.every((copy) => listed.some((other) => isDeepStrictEqual(copy, other))) &&
    (choice.preset === undefined || choice.preset === (settings.preset ?? DEFAULT_PRESET));
  if (!isSame) {
    const entry = (file: string) => {
      const name = isPresetFile(file) ? yamlScalar(relativeTo('.', file)) : file;
      // A query can hold a token.
      const from = choice.pulled?.find((copy) => copy.file === file)?.from.replace(/^(https:[^?]*)\?.*/i, '$1');
      return from ? `{ file: ${name}, from: ${yamlScalar(from)} }` : name;
    };
    const steps = [
      ...(choice.preset ? [`set "preset" to ${entry(choice.preset)}`] : []),
      ...(choice.registry.length > 0 ? [`list ${choice.registry.map(entry).join(', ')} first under "registry"`] : []),
      `run "${commandName()} registry pull"`,
    ];
    throw new UserError(`${SETTINGS_NAME} is there already, so nothing was written. In it, ${series(steps)}.`);
  }
  for (const { file, bytes } of copiesIn(shared)) {
    if (!plan.add(file, bytes) && textOf(file) !== textWithLf(bytes))
      plan.advice.push(`${shown(file)} differs from its source. "registry pull" refreshes it.`);
  }
}

function copiesIn({ presetChoice, registry }: SharedStandard): SharedCopy[] {
  return [...(typeof presetChoice === 'object' ? [presetChoice] : []), ...registry];
}

function choiceOf(shared: SharedStandard): StandardChoice {
  const { presetChoice, registry } = shared;
  return {
    preset: typeof presetChoice === 'object' ? presetChoice.file : presetChoice,
    registry: registry.map(({ file }) => file),
    pulled: copiesIn(shared).map(({ file, from }) => ({ file, from })),
  };
}

function ownRegistry(schema: string, extendsBuiltIn: boolean): string {
  return `# yaml-language-server: $schema=${schema}
# This service's own errors, on top of the shared ones. "registry add" adds those that the contracts show.
${extendsBuiltIn ? 'extends: guardia\n' : ''}codes: {}
`;
}
