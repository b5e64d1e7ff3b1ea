import fs from 'node:fs';
import path from 'node:path';
import { series } from '../../../functions/text/wording.ts';
import { type PresetName, presets } from '../../../ruleset/presets/index.ts';
import { decode } from '../../files/encoding.ts';
import { toJson } from '../../files/json-text.ts';
import { absolute, relativeTo, shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { save, saveAll } from '../../files/save.ts';
import { disk, overlaid, readNamed } from '../../files/workspace.ts';
import { GENERATED_NAME, generate, readGenerated } from '../../project/generated.ts';
import { findRuleset } from '../../project/load.ts';
import { loadRegistry, STARTER_REGISTRY } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { starterRegistry } from './starter-registry.ts';
import { commandLine, EXTENSION, githubJob, gitlabJob, spectralConfig } from './templates.ts';

interface InitOptions {
  readonly preset?: PresetName;
  readonly registry?: string[];
  readonly ci?: 'github' | 'gitlab';
  readonly refresh?: boolean;
}

interface Planned {
  readonly file: string;
  readonly content: string;
  /** If the file is there already: what to do by hand, unless it holds `text`. */
  readonly needs?: { readonly text: string; readonly advice: string };
}

const PACKAGE = 'node_modules/guardia-oas-lint';

export async function init(contracts: readonly string[], options: InitOptions): Promise<Reply> {
  if (options.refresh) return refresh();
  const { preset = 'guardia' } = options;
  const hasCodes = presets[preset].body.code !== undefined;
  const registryFiles = (options.registry ?? []).map(absolute);
  if (!hasCodes && registryFiles.length > 0)
    throw new Refusal(`the ${preset} preset has no codes, so it takes no --registry.`);
  const installed = findPackage();
  const home = installed ?? `./${PACKAGE}`;
  const targets = contracts.length > 0 ? contracts : ['.'];
  const plan: Planned[] = [];
  const notes: string[] = [];

  const starter = registryFiles.length > 1 || !hasCodes ? undefined : (registryFiles[0] ?? absolute(STARTER_REGISTRY));
  if (starter && /\.ya?ml$/i.test(starter)) {
    plan.push({
      file: starter,
      content: starterRegistry(relativeTo(path.dirname(starter), `${absolute(home)}/known-errors.schema.json`)),
    });
  }
  const library = `${home}/dist/${preset}.mjs`;
  if (registryFiles.length > 0) {
    const unwritten = new Map(
      plan.filter(({ file }) => !isThere(file)).map(({ file, content }) => [file, Buffer.from(content)]),
    );
    const registry = await loadRegistry(registryFiles, overlaid(unwritten));
    notes.push(...registry.notes);
    const content = generate(absolute(GENERATED_NAME), { preset, registryFiles, library }, registry.definition);
    const advice =
      'it differs from what these options give. Run "init --refresh" if only the entries changed; else delete it and run this again';
    plan.push({ file: absolute(GENERATED_NAME), content, needs: { text: content, advice } });
  }
  const base = registryFiles.length > 0 ? `./${GENERATED_NAME}` : library;
  const ruleset = findRuleset() ?? absolute('.spectral.yaml');
  const rulesetName = path.basename(ruleset);
  plan.push(
    { file: ruleset, content: spectralConfig(base), needs: { text: base, advice: `make it extend ${base}` } },
    jsonFile(
      '.vscode/extensions.json',
      { recommendations: [EXTENSION] },
      EXTENSION,
      `add "${EXTENSION}" to its recommendations`,
    ),
    jsonFile(
      '.vscode/settings.json',
      { 'spectral.rulesetFile': rulesetName, 'spectral.run': 'onType' },
      'spectral.',
      `add "spectral.rulesetFile": "${rulesetName}"`,
    ),
  );
  const steps = installed
    ? []
    : ['Install guardia-oas-lint as a development dependency: the editor and CI load it from node_modules.'];
  if (options.ci === 'github')
    plan.push({ file: absolute('.github/workflows/guardia-oas-lint.yml'), content: githubJob(targets) });
  if (options.ci === 'gitlab') plan.push(...gitlabFiles(gitlabJob(targets)));

  const fresh = plan.filter(({ file }) => !isThere(file));
  const lines = plan.map((planned) => `${fresh.includes(planned) ? 'created' : 'kept   '}  ${shown(planned.file)}`);
  for (const { file, needs } of plan.filter((planned) => !fresh.includes(planned))) {
    if (needs && !textOf(file).includes(needs.text)) steps.push(`${shown(file)} was there already: ${needs.advice}.`);
  }
  saveAll(fresh.map(({ file, content }) => [file, content]));

  if (starter && registryFiles.length === 0)
    steps.push(`Link the registry at the root of each contract: x-known-errors: { $ref: ./${STARTER_REGISTRY} }`);
  if (registryFiles.length > 0)
    steps.push(`After each edit of ${series(registryFiles.map(shown))}, run: ${commandLine(['init', '--refresh'])}`);
  steps.push(`Lint your contracts: ${commandLine(targets)}`);
  return {
    notes,
    lines: [
      ...lines,
      '',
      `Next ${steps.length > 1 ? 'steps' : 'step'}:`,
      ...steps.map((step, index) => `  ${index + 1}. ${step}`),
    ],
  };
}

async function refresh(): Promise<Reply> {
  const file = absolute(GENERATED_NAME);
  if (!isThere(file))
    throw new Refusal(`there is no ${GENERATED_NAME} here to refresh. "init --registry <file>" writes one.`);
  const generated = readGenerated(file);
  const { definition: registry, notes } = await loadRegistry(generated.registryFiles, disk);
  const isFresh = generated.isFresh(registry);
  if (!isFresh) save(file, generate(file, generated, registry));
  return { notes, lines: [`${GENERATED_NAME} ${isFresh ? 'is up to date' : 'is refreshed; commit it'}.`] };
}

function jsonFile(name: string, data: object, text: string, advice: string): Planned {
  return { file: absolute(name), content: `${toJson(data, '  ')}\n`, needs: { text, advice } };
}

/** GitLab has one pipeline file, so beside a team's own the job goes in a file for it to include. */
function gitlabFiles(job: string): Planned[] {
  const pipeline = absolute('.gitlab-ci.yml');
  const part = '.gitlab/guardia-oas-lint.yml';
  if (!isThere(pipeline) || /^guardia-oas-lint:/m.test(textOf(pipeline))) return [{ file: pipeline, content: job }];
  return [
    { file: absolute(part), content: job },
    { file: pipeline, content: job, needs: { text: part, advice: `add "local: ${part}" under "include"` } },
  ];
}

/** The installed package as a relative path. In a monorepo it may be in a parent's `node_modules`. */
function findPackage(): string | undefined {
  for (let up = './'; ; up = `../${up.replace(/^\.\//, '')}`) {
    if (fs.existsSync(`${up}${PACKAGE}/package.json`)) return `${up}${PACKAGE}`;
    if (path.resolve(up) === path.resolve(up, '..')) return undefined;
  }
}

/** A link that leads nowhere is there too, and is not to be replaced. */
function isThere(file: string): boolean {
  return (
    fs.existsSync(path.dirname(file)) &&
    fs.statSync(path.dirname(file)).isDirectory() &&
    fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined
  );
}

function textOf(file: string): string {
  return decode(readNamed(disk, file)).text.replaceAll('\r\n', '\n');
}
