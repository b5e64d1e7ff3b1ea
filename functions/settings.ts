import { elements, isMapping, isText, keysOf, type Node, pathOf, rootOf, slot, textOf } from './document/node.ts';
import { SetupError, type SetupFile } from './document/setup-file.ts';
import { isTagged } from './document/tags.ts';
import { hasScheme, resolveUri } from './document/uri.ts';
import { invisibleIn } from './text/invisible.ts';
import { suggestion } from './text/nearest.ts';
import { printable, quote, series } from './text/wording.ts';

export const SETTINGS_NAME = 'guardia-oas-lint.yaml';

const KEYS = [
  'contracts',
  'registry',
  'baseline',
  'failOnStale',
  'preset',
  'generate',
  'ignoreCase',
  'generatedContracts',
  'consumers',
];
const COPY_KEYS = ['file', 'from'];
const PULL_ADVICE = ' With "{ file: <copy>, from: <URL> }", "registry pull" writes it.';

/** A registry or preset file that only `registry pull` writes. */
export interface PulledCopy {
  readonly file: string;
  /** The source as written. It may hold a credential, so it must not be printed. */
  readonly from: string;
}

/** The validated contents of `guardia-oas-lint.yaml`. The paths of the registry and the baseline are absolute. */
export interface SettingsFile {
  readonly file: string;
  /** Files, folders, globs and `!patterns` as written, relative to the file. */
  readonly contracts: readonly string[];
  /** The contracts that a framework writes, in the same form as `contracts`. */
  readonly generatedContracts: readonly string[];
  readonly registry: readonly string[];
  /** The files of `registry` that are copies of a source elsewhere. */
  readonly pulled: readonly PulledCopy[];
  /** The sources of the contracts that use the registry, as written. They may hold credentials, so they must not be printed. */
  readonly consumers: readonly string[];
  readonly baseline: string | undefined;
  readonly failOnStale: boolean;
  readonly ignoreCase: boolean;
  /** The absolute paths of the files that `registry generate` writes. */
  readonly generate: readonly string[];
  /** The name of a built-in preset, or the absolute path of a preset file. */
  readonly preset: string | undefined;
  /** The preset file, if it is a copy of a source elsewhere. */
  readonly pulledPreset: PulledCopy | undefined;
}

/**
 * Validates a parsed settings file. It throws at the first mistake, because a run on partial settings could pass
 * wrongly.
 */
export function readSettings(parsed: SetupFile, presets: readonly string[]): SettingsFile {
  const root = rootOf(parsed.source);
  const file = parsed.source.uri;
  const invalid = (at: Node, problem: string) => new SetupError(parsed, pathOf(at), printable(problem));
  if (root.value !== null && !isMapping(root.value))
    throw invalid(root, `The settings must be a mapping, with keys such as "contracts: [api.yaml]".`);
  for (const key of keysOf(root)) {
    if (!KEYS.includes(key) && key !== '$schema') throw invalid(slot(root, key), unknownKey(key));
  }

  const pathAt = (at: Node, key: string): string => {
    // YAML takes an unquoted !pattern for a tag.
    if (isTagged(at))
      throw invalid(slot(root, key), 'A path starts with "!", which YAML reads as a tag. Put it in quotes.');
    if (!isText(at.value)) throw invalid(at, `"${key}" takes ${key === 'baseline' ? 'one path' : 'a list of paths'}.`);
    if (hasScheme(at.value) && at.value.includes('//'))
      throw invalid(
        at,
        `"${key}" takes no URL. Keep a local copy.${key === 'registry' || key === 'preset' ? PULL_ADVICE : ''}`,
      );
    return at.value;
  };
  const isAbsent = (at: Node) => (at.value ?? undefined) === undefined && !isTagged(at);
  const entriesAt = (key: string): Node[] => {
    const at = slot(root, key);
    return isAbsent(at) ? [] : Array.isArray(at.value) ? elements(at) : [at];
  };
  const resolved = (path: string) => resolveUri(file, path.replaceAll('%', '%25'));

  const pulled: PulledCopy[] = [];
  const copyAt = (entry: Node, key: string, forms: string): PulledCopy => {
    const [copy, from] = [slot(entry, 'file'), slot(entry, 'from').value];
    if (!isText(copy.value) || !isText(from) || keysOf(entry).some((key) => !COPY_KEYS.includes(key)))
      throw invalid(entry, `"${key}" takes ${forms} with only a "file" and the source it is pulled "from".`);
    const path = resolved(pathAt(copy, key));
    if (pulled.some((other) => other.file === path))
      throw invalid(copy, `${quote(copy.value)} is the copy of two sources. Give each its own file.`);
    return { file: path, from };
  };
  const registry = entriesAt('registry').map((entry) => {
    if (!isMapping(entry.value)) return resolved(pathAt(entry, 'registry'));
    const copy = copyAt(entry, 'registry', 'a list of paths, or of mappings');
    pulled.push(copy);
    return copy.file;
  });

  const [baseline, preset] = [slot(root, 'baseline'), slot(root, 'preset')];
  const isFile = isPresetFile(preset.value);
  const isCopy = isMapping(preset.value) && keysOf(preset).some((key) => COPY_KEYS.includes(key));
  const pulledPreset = isCopy ? copyAt(preset, 'preset', 'a name, a path, or a mapping') : undefined;
  if (pulledPreset && !/\.(?:ya?ml|json)$/i.test(pulledPreset.file))
    throw invalid(slot(preset, 'file'), "The name of a preset's copy must end in .yaml, .yml or .json.");
  if (pulledPreset && registry.includes(pulledPreset.file))
    throw invalid(slot(preset, 'file'), "The preset's copy is a file of the registry too. Give each its own file.");
  if (!isAbsent(preset) && !isFile && !isCopy && !presets.includes(preset.value as string))
    throw invalid(preset, `"preset" must be ${presetChoices(preset.value, presets)}`);
  const isOn = (key: string): boolean => {
    const at = slot(root, key);
    if (!isAbsent(at) && typeof at.value !== 'boolean') throw invalid(at, `"${key}" must be true or false.`);
    return at.value === true;
  };
  return {
    file,
    contracts: entriesAt('contracts').map((entry) => pathAt(entry, 'contracts')),
    generatedContracts: entriesAt('generatedContracts').map((entry) => pathAt(entry, 'generatedContracts')),
    registry,
    pulled,
    consumers: entriesAt('consumers').map((entry) => {
      if (isText(entry.value) && !isTagged(entry)) return entry.value;
      throw invalid(
        entry,
        '"consumers" takes a list of sources, such as "git+https://example.com/orders.git#main:api.yaml".',
      );
    }),
    baseline: isAbsent(baseline) ? undefined : resolved(pathAt(baseline, 'baseline')),
    failOnStale: isOn('failOnStale'),
    ignoreCase: isOn('ignoreCase'),
    generate: entriesAt('generate').map((entry) => resolved(pathAt(entry, 'generate'))),
    preset:
      pulledPreset?.file ??
      (isFile ? resolved(pathAt(preset, 'preset')) : ((preset.value ?? undefined) as string | undefined)),
    pulledPreset,
  };
}

/** The message for a pulled copy that does not exist. `command` is how the user runs this program. */
export function missingCopy(name: string, command = 'guardia-oas-lint'): string {
  return `${name} has not been pulled yet. Run "${command} registry pull" and commit the file.`;
}

/** Whether a preset is given as the path of a file, and not by name. */
export function isPresetFile(preset: unknown): preset is string {
  return typeof preset === 'string' && /\.(?:ya?ml|json)$|[/\\]/i.test(preset);
}

/** Completes a sentence that says what may name a preset, and suggests the name that `given` may be a typo of. */
export function presetChoices(given: unknown, presets: readonly string[]): string {
  return `${series([...presets, 'the path of a YAML or JSON file'], 'or')}.${suggestion(textOf(given), presets)}`;
}

function unknownKey(key: string): string {
  const invisible = invisibleIn(key);
  const advice = invisible ? ` It holds ${invisible}.` : suggestion(key, KEYS);
  return `${quote(key)} is not a setting.${advice} The keys are ${series(KEYS)}.`;
}
