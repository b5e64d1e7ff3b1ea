// What a project's outputs are generated from, on the disk or after edits that are not saved yet.

import path from 'node:path';
import { languageOf } from '../../../functions/registry/languages.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { catalogueOf } from '../../engine/error-usage.ts';
import type { Overview } from '../../engine/overview.ts';
import { absolute, relativeTo } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, overlaid, type Workspace } from '../../files/workspace.ts';
import { Components } from '../../project/components/components.ts';
import { componentsText } from '../../project/components/document.ts';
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
  const registry = new Registry(codes);
  // The contracts refer to the components, so a page must see those of this run, and not what is on the disk.
  const withComponents = () => {
    if (!files.some(isComponentsFile)) return workspace;
    const components = new Components(registry, preset);
    const texts = files
      .filter(isComponentsFile)
      .map((file) => [file, Buffer.from(componentsText(components, file))] as const);
    return overlaid(new Map(texts), workspace);
  };
  const { overviews = [], notes = [] } = needsContracts
    ? await readOverviews(configuration.contracts, configuration, { workspace: withComponents() })
    : {};
  const users = new Map(
    catalogueOf(needsContracts ? [codes] : [], overviews, contractNamer(configuration)).map(
      ({ code, reason, operations }) => [`${code}\n${reason}`, [...operations].sort()],
    ),
  );
  const model = modelOf(
    registry,
    preset,
    languageOf(definition),
    ({ code, reason }) => users.get(`${code}\n${reason}`) ?? [],
  );
  return { model, notes };
}

/** Returns the text of each output. */
export async function renderOutputs(
  files: readonly string[],
  configuration: Configuration,
  workspace: Workspace,
): Promise<Map<string, string>> {
  const { model } = await modelFor(files, configuration, workspace);
  return new Map(files.map((file) => [file, outputText(file, model)]));
}

/** A page names a contract by its title, or else by its path from the settings, so that the working folder has no effect. */
function contractNamer({ settingsFile }: Configuration): (overview: Overview) => string {
  return ({ title, file }) => title || relativeTo(path.dirname(settingsFile?.file ?? absolute(SETTINGS_NAME)), file);
}
