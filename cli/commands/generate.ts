import path from 'node:path';
import { languageOf } from '../../functions/registry/languages.ts';
import { flatten, Registry } from '../../functions/registry/registry.ts';
import { catalogueOf } from '../engine/error-usage.ts';
import type { Overview } from '../engine/overview.ts';
import { generate, generatorOf } from '../features/generate/generate.ts';
import { modelOf } from '../features/generate/model.ts';
import { readOverviews } from '../features/registry/read-overviews.ts';
import type { Reply } from '../features/reply.ts';
import { absolute, relativeTo } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import { isComponentsFile } from '../project/components/file.ts';
import { type Configuration, type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { requireCodes } from '../project/registry.ts';
import { SETTINGS_NAME, settingsFor } from '../project/settings.ts';

interface GenerateFlags extends ConfigurationOptions {
  readonly contract?: readonly string[];
  readonly check?: boolean;
  readonly ifConfigured?: boolean;
}

/** Runs `registry generate`. */
export async function registryGenerate(named: readonly string[], flags: GenerateFlags): Promise<Reply> {
  const files = [...new Set(named.length > 0 ? named.map(absolute) : settingsFor(flags.config)?.generate)];
  if (files.length === 0 && flags.ifConfigured) return {};
  if (files.length === 0)
    throw new UserError(
      `name a file to generate, such as errors.ts, or list them under "generate" in ${SETTINGS_NAME}.`,
    );
  const needsContracts = files.map(generatorOf).some(({ isPage }) => isPage);

  const configuration = await resolveConfiguration({ ...flags, contracts: flags.contract }, { needs: 'own' });
  const { preset } = configuration.standard;
  requireCodes(preset);
  checkOutputs(files, configuration.registryFiles, configuration.pulledFiles);

  const definition = configuration.standard.registry ?? {};
  const codes = flatten(definition, preset);
  // A new project lists its components before it has an entry, and must pass --check.
  if (Object.keys(codes).length === 0 && !files.every(isComponentsFile))
    throw new UserError('the registry has no entries yet, so there is nothing to generate.');
  const { overviews = [], notes = [] } = needsContracts
    ? await readOverviews(configuration.contracts, configuration)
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
  return { ...(await generate(files, model, flags.check ?? false)), notes: [...configuration.notes, ...notes] };
}

/** A page names a contract by its title, or else by its path from the settings, so that the working folder has no effect. */
function contractNamer({ settingsFile }: Configuration): (overview: Overview) => string {
  return ({ title, file }) => title || relativeTo(path.dirname(settingsFile?.file ?? absolute(SETTINGS_NAME)), file);
}
