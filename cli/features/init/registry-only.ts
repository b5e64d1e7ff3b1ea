import { absolute } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { loadPreset } from '../../project/preset.ts';
import { requireCodes, STARTER_REGISTRY } from '../../project/registry.ts';
import { loadSettings, SETTINGS_NAME } from '../../project/settings.ts';
import { planRegistry } from './choose-standard.ts';
import { describeRegistryJob } from './ci/job.ts';
import { FilePlan, pathExists } from './file-plan.ts';
import { CI_SERVICES, type InitOptions, planCopy, type Setup } from './init.ts';
import { InitRepository } from './repository.ts';
import { chooseRunner } from './runner.ts';
import { adviceOnSettings, settingsText } from './settings-file.ts';

/** Decides which files to write in a repository that holds a registry and no contract. */
export async function planRegistryOnly(contracts: readonly string[], options: InitOptions): Promise<Setup> {
  if (contracts.length > 0)
    throw new UserError('--registry-only takes no contract. To name the registry, use --registry <file>.');
  if (options.preset === 'infer')
    throw new UserError('--preset infer needs contracts, and --registry-only has none. Name a preset or its file.');
  const repository = new InitRepository();
  const plan = new FilePlan();
  const settingsFile = absolute(SETTINGS_NAME);
  const settings = pathExists(settingsFile) ? loadSettings(settingsFile) : undefined;
  const { preset, files } = loadPreset(settings ? settings.preset : options.preset);
  requireCodes(preset);
  const named = (options.registry ?? []).map(absolute);
  const asked = { contracts: [], preset: loadPreset(options.preset).files[0] ?? options.preset, registry: named };

  const wanted = [settings?.registry ?? [], named].find((list) => list.length > 0) ?? [absolute(STARTER_REGISTRY)];
  const registry = await planRegistry(plan, preset, wanted, [], repository.copy);
  if (settings)
    plan.advice.push(...adviceOnSettings(settings, { ...asked, registry: named.length > 0 ? named : registry }));
  plan.add(settingsFile, settingsText({ ...asked, registry }, repository.copy));
  for (const file of [...registry, ...files]) plan.keep(file);

  const runner = chooseRunner(repository);
  planCopy(plan, repository.copy, runner.dependency === undefined);
  if (options.ci)
    CI_SERVICES[options.ci](plan, repository, describeRegistryJob(repository, runner, [...registry, ...files]));
  return { plan, repository, runner };
}
