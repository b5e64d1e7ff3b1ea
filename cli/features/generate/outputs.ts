// What a project's outputs are generated from, on the disk or after edits that are not saved yet.

import path from 'node:path';
import { languageOf } from '../../../functions/registry/languages.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { catalogueOf } from '../../engine/error-usage.ts';
import type { Overview } from '../../engine/overview.ts';
import { absolute, relativeTo } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, overlaid, type Workspace } from '../../files/workspace.ts';
import { isComponentsFile } from '../../project/components/file.ts';
import type { Configuration } from '../../project/configuration.ts';
import { readOverviews } from '../../project/read-overviews.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import { generatorOf, outputText } from './generate.ts';
import { type GenerationModel, modelOf } from './model.ts';

/** Reads the contracts only if one of the files is a page. */
export async function modelFor(
  files: readonly string[],
  configuration: Configuration,
  workspace = disk,
): Promise<{ model: GenerationModel; notes: string[] }> {
  const needsContracts = files.some((file) => generatorOf(file).isPage);
  const { preset } = configuration.standard;
  const definition = configuration.standard.registry ?? {};
  const codes = flatten(definition, preset);
  // A new project lists its components before it has an entry, and must pass --check.
  if (Object.keys(codes).length === 0 && !files.every(isComponentsFile))
    throw new UserError('the registry has no entries yet, so there is nothing to generate.');
  const { overviews = [], notes = [] } = needsContracts
    ? await readOverviews(configuration.contracts, configuration, { workspace })
    : {};
  const users = new Map(
    catalogueOf(needsContracts ? [codes] : [], overviews, contractNamer(configuration)).map(
      ({ code, reason, operations }) => [`${code}\n${reason}`, [...operations].sort()],
    ),
  );
  const model = modelOf(
    new Registry(codes),
    preset,
    languageOf(definition),
    ({ code, reason }) => users.get(`${code}\n${reason}`) ?? [],
  );
  return { model, notes };
}

/** Returns the text of each output. The pages come last, because the contracts that they read refer to the components. */
export async function renderOutputs(
  files: readonly string[],
  configuration: Configuration,
  workspace: Workspace,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const arePages of [false, true]) {
    const group = files.filter((file) => Boolean(generatorOf(file).isPage) === arePages);
    if (group.length === 0) continue;
    const current = overlaid(new Map([...texts].map(([file, text]) => [file, Buffer.from(text)])), workspace);
    const { model } = await modelFor(group, configuration, current);
    for (const file of group) texts.set(file, outputText(file, model));
  }
  return texts;
}

/** A page names a contract by its title, or else by its path from the settings, so that the working folder has no effect. */
function contractNamer({ settingsFile }: Configuration): (overview: Overview) => string {
  return ({ title, file }) => title || relativeTo(path.dirname(settingsFile?.file ?? absolute(SETTINGS_NAME)), file);
}
