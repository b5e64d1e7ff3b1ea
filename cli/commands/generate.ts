import { generate, generatorOf } from '../features/generate/generate.ts';
import { modelFor } from '../features/generate/outputs.ts';
import type { Reply } from '../features/reply.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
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
  // An unknown kind of file is reported before the configuration is read.
  files.forEach(generatorOf);

  const configuration = await resolveConfiguration({ ...flags, contracts: flags.contract }, { needs: 'own' });
  requireCodes(configuration.preset);
  checkOutputs(files, configuration.registryFiles, configuration.pulledFiles);

  const { model, notes } = await modelFor(files, configuration);
  return { ...(await generate(files, model, flags.check ?? false)), notes: [...configuration.notes, ...notes] };
}
