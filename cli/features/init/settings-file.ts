import { isDeepStrictEqual } from 'node:util';
import { isPresetFile } from '../../../functions/settings.ts';
import { series } from '../../../functions/text/wording.ts';
import { DEFAULT_PRESET } from '../../../ruleset/presets/index.ts';
import { patched } from '../../files/edit/patch.ts';
import { parseNamed } from '../../files/parse.ts';
import { absolute, relativeTo, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import { contractsOf, type ProjectSettings, SETTINGS_NAME } from '../../project/settings.ts';
import type { LegacySetup, StandardChoice } from './choose-standard.ts';
import { baseFrom } from './editor.ts';
import { yamlScalar } from './yaml-scalar.ts';

interface Values extends StandardChoice {
  readonly contracts: readonly string[];
  readonly baseline?: string | undefined;
  /** The components file to generate. */
  readonly components?: string | undefined;
}

/** Returns the text of a new settings file. */
export function settingsText({ contracts, components, ...values }: Values, copy: string): string {
  return [
    `# yaml-language-server: $schema=${relativeTo('.', `${copy}/settings.schema.json`)}`,
    ...(contracts.length > 0
      ? ['# Paths are relative to this file. A contract may also be a folder or a glob.', 'contracts:']
      : ['# Paths are relative to this file.']),
    ...contracts.map((entry) => `  - ${yamlScalar(entry)}`),
    ...standardLines(values),
    ...(components
      ? [
          '# "registry generate" writes these. Add a .ts, .py or .go file for code, or a .md or .html file for a page.',
          'generate:',
          `  - ${yamlScalar(relativeTo('.', components))}`,
        ]
      : []),
    '',
  ].join('\n');
}

function standardLines({ registry, baseline, preset, pulled = [] }: Omit<Values, 'contracts'>): string[] {
  const name = (file: string) => yamlScalar(relativeTo('.', file));
  const copyLines = (file: string, first: string, rest: string) => {
    const copy = pulled.find((one) => one.file === file);
    return copy && [`${first}file: ${name(file)}`, `${rest}from: ${yamlScalar(copy.from)}`];
  };
  const registryLines = registry.some((file) => copyLines(file, '', ''))
    ? ['registry:', ...registry.flatMap((file) => copyLines(file, '  - ', '    ') ?? `  - ${name(file)}`)]
    : [`registry: [${registry.map(name).join(', ')}]`];
  const presetCopy = preset && copyLines(preset, '  ', '  ');
  return [
    ...(registry.length > 0 ? registryLines : []),
    ...(baseline ? [`baseline: ${name(baseline)}`] : []),
    ...(presetCopy ? ['preset:', ...presetCopy] : []),
    ...(preset && !presetCopy ? [`preset: ${isPresetFile(preset) ? name(preset) : preset}`] : []),
  ];
}

/**
 * Returns advice for each option that the existing settings file does not match, since `init` does not overwrite it.
 */
export function adviceOnSettings(settings: ProjectSettings, asked: Values): string[] {
  const named = contractsOf(settings).map(absolute);
  const contracts = asked.contracts.filter((entry) => !named.includes(absolute(entry)));
  const lines = standardLines({
    registry: isDeepStrictEqual(asked.registry, settings.registry) ? [] : asked.registry,
    preset: asked.preset === (settings.preset ?? DEFAULT_PRESET) ? undefined : asked.preset,
  });
  return [
    ...(contracts.length > 0 ? [`add ${series(contracts.map(yamlScalar))} to its contracts`] : []),
    ...lines.map((line) => `set "${line}"`),
  ].map((advice) => `${SETTINGS_NAME} was there already: ${advice}.`);
}

/** Explains how to migrate from a legacy setup to the settings file. */
export function adviceOnMoving({ ruleset, generated }: LegacySetup, choice: StandardChoice, copy: string): string {
  const lines = standardLines({ ...choice, preset: choice.preset === DEFAULT_PRESET ? undefined : choice.preset });
  const steps = [
    ...(lines.length > 0 ? [`add ${series(lines.map((line) => `"${line}"`))} to ${SETTINGS_NAME}`] : []),
    `make ${shown(ruleset)} extend ${baseFrom('.', copy)} in place of our earlier ruleset`,
    ...(generated ? [`delete ${shown(generated)}`] : []),
  ];
  return `The preset and the registry are as they were. To move over to the settings: ${steps.join('; ')}.`;
}

/**
 * Returns the settings file with a baseline added and nothing else changed, or undefined if it names that baseline
 * already.
 */
export function withBaseline({ file, baseline: named }: ProjectSettings, baseline: string): Buffer | undefined {
  if (named === baseline) return undefined;
  if (named) throw new UserError(`${shown(file)} names the baseline ${shown(named)}. Name that one, or edit the file.`);
  const bytes = patched(parseNamed(disk, file), [{ path: [], value: { baseline: relativeTo('.', baseline) } }]);
  if (bytes) return bytes;
  throw new UserError(
    `${shown(file)} could not be edited safely. Add "${standardLines({ registry: [], baseline })}" to it.`,
  );
}
