import type { Standard } from '../functions/contract/read.ts';
import { ProblemError } from '../functions/document/problem.ts';
import { isRemote } from '../functions/document/uri.ts';
import type { Preset } from '../functions/preset.ts';
import type { RegistryDefinition } from '../functions/registry/definition.ts';
import { combineRegistries, isMarkdown } from '../functions/registry/files/combine.ts';
import { readMarkdown } from '../functions/registry/files/markdown-read.ts';
import { remember } from '../functions/remember.ts';
import { isPresetFile, missingCopy, readSettings, SETTINGS_NAME } from '../functions/settings.ts';
import { type Baselined, baselinedBy } from '../functions/spectral/baselined.ts';
import type { Inventory } from '../functions/spectral/inventory.ts';
import { type Runner, resultAtVersion, spectralRunner } from '../functions/spectral/runner.ts';
import { SetupFiles } from '../functions/spectral/setup-files.ts';
import { printable } from '../functions/text/wording.ts';
import { readPresetFile } from './custom-preset.ts';
import { defineRule, type GuardiaRuleset, idleRules } from './definition.ts';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName, presets } from './presets/index.ts';
import { rules } from './rules.ts';
import { standardOf, standardWith } from './standard.ts';

type Context = Parameters<Runner>[2];

/** The standard and runner for one document, or the configuration problem that prevents linting it. */
type Plan = { readonly standard: Standard; readonly runner: Runner } | { readonly problem: string };

/** A ruleset that takes each contract's preset, registry and baseline from the nearest settings file, each time it lints. */
export function projectRuleset(): GuardiaRuleset {
  const plans = new WeakMap<object, Promise<Plan>>();
  const planOf = ({ documentInventory }: Context) =>
    remember(plans, documentInventory, () => plan(documentInventory as unknown as Inventory));

  const ours = rules.map(({ id, check, ...rule }) => [
    id,
    defineRule(rule, async (context) => {
      const found = await planOf(context);
      return 'problem' in found || found.standard.preset.off.includes(id) ? [] : found.runner(id, check, context);
    }),
  ]);
  const settings = defineRule(
    { severity: 'error', description: 'The settings file, and the files that it names, can be read.' },
    async (context) => {
      const found = await planOf(context);
      const inventory = context.documentInventory as unknown as Inventory;
      return 'problem' in found ? [resultAtVersion(inventory, printable(found.problem))] : [];
    },
  );
  return {
    rules: { ...Object.fromEntries(ours), ...idleRules(), 'invalid-settings': settings },
    parserOptions: { incompatibleValues: 'off' },
  };
}

async function plan(inventory: Inventory): Promise<Plan> {
  try {
    const { standard, baselined } = await setUp(inventory);
    return { standard, runner: spectralRunner(standard, baselined) };
  } catch (error) {
    return { problem: `This contract was not checked. ${(error as Error).message}` };
  }
}

async function setUp({
  resolver,
  document: { source },
}: Inventory): Promise<{ standard: Standard; baselined?: Baselined | undefined }> {
  if (!resolver || source === null || isRemote(source)) return { standard: standardOf() };
  if (!resolver.resolvers?.file) {
    throw new Error(
      `Spectral's resolver has no file reader, so ${SETTINGS_NAME} and the registry and baseline that it names cannot be read. Add a "file" reader to the resolver, or leave out --resolver.`,
    );
  }
  const files = new SetupFiles(resolver, source);
  const file = await files.nearest(SETTINGS_NAME);
  if (file === undefined) return { standard: standardOf() };
  const settings = readSettings(files.open(file), PRESET_NAMES);
  const { preset: choice = DEFAULT_PRESET, registry, pulled, pulledPreset, baseline } = settings;
  for (const copy of [pulledPreset ?? [], pulled].flat()) {
    if ((await files.fetch(copy.file)) === undefined) throw new Error(missingCopy(files.nameOf(copy.file)));
  }
  const preset = isPresetFile(choice)
    ? (await files.read(() => readPresetFile(choice, files.open))).preset
    : presets[choice as PresetName];
  return {
    standard: {
      ...standardWith(preset, undefined),
      registry: registry.length > 0 ? await files.read(() => registryOf(registry, preset, files)) : undefined,
    },
    baselined: baseline === undefined ? undefined : baselinedBy(await files.read(() => files.open(baseline))),
  };
}

function registryOf(names: readonly string[], preset: Preset, files: SetupFiles): RegistryDefinition {
  const texts = [...new Set(names)].map((uri) =>
    isMarkdown(uri) ? readMarkdown(uri, files.text(uri), preset, files.nameOf(uri)) : files.open(uri),
  );
  const { definition, problems } = combineRegistries(texts, files.open, preset);
  if (problems[0]) throw new ProblemError(problems[0]);
  return definition;
}
