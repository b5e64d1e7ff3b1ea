import fs from 'node:fs';
import path from 'node:path';
import { flatten, Registry, type RegistryDefinition } from '../../functions/registry/registry.ts';
import { count, printable, series } from '../../functions/text/wording.ts';
import { knownErrors } from '../../ruleset/known-errors.ts';
import { type CatalogueEntry, catalogueOf, isUsed } from '../engine/usage.ts';
import { STARTER_REGISTRY } from '../features/init/templates.ts';
import { writeMarkdown } from '../features/registry/markdown-write.ts';
import { survey } from '../features/registry/survey.ts';
import { isLegacyEncoded, noteLegacyEncoding } from '../files/legacy-note.ts';
import { absolute, shown } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';
import { save } from '../files/save.ts';
import { disk } from '../files/workspace.ts';
import { jsonArray, toJson } from '../output/formats/json.ts';
import { note, print, printLines } from '../output/terminal.ts';
import { GENERATED_NAME, readGenerated } from '../project/generated.ts';
import { inspectRegistry, isMarkdown, type LoadedRegistry, loadRegistry } from '../project/registry/load.ts';
import { setUp } from '../project/setup.ts';
import type { StandardOptions } from './options.ts';

export async function check(
  arguments_: readonly string[],
  options: { registry?: string[]; failSeverity: string },
): Promise<number> {
  const names = [...arguments_, ...(options.registry ?? [])];
  if (names.length === 0 && fs.existsSync(GENERATED_NAME))
    names.push(...readGenerated(absolute(GENERATED_NAME)).registryFiles);
  if (names.length === 0 && !fs.existsSync(STARTER_REGISTRY))
    throw new Refusal(`name a registry to check; there is no ${STARTER_REGISTRY} here.`);
  const files = (names.length > 0 ? names : [STARTER_REGISTRY]).map(absolute);
  const loaded = await inspectRegistry(files, disk);
  files.filter(isLegacyEncoded).forEach(noteLegacyEncoding);
  loaded.problems.forEach(note);
  if (loaded.problems.length > 0) return 2;

  const registry = new Registry(flatten(loaded.definition, knownErrors));
  const warnings = warningsOf(loaded, registry);
  const reasons = [...registry.owners.values()].flat().length;
  const size = `${count(registry.codes.size, 'code')} and ${count(reasons, 'reason')}${loaded.definition.extends ? ', with the built-in ones' : ''}`;
  const verdict = `${series(files.map(shown))} ${files.length > 1 ? 'merge into a valid registry' : 'is a valid registry'}: ${size}.`;
  await printLines([...warnings, verdict]);
  return warnings.length > 0 && options.failSeverity === 'warn' ? 1 : 0;
}

function warningsOf({ files }: LoadedRegistry, registry: Registry): string[] {
  const warnings = new Map<string, string>();
  for (const { definition, placeOf } of files) {
    for (const [code, { reasons = {} }] of Object.entries(definition.codes ?? {})) {
      if (!knownErrors.codes?.[code] && !registry.codes.get(code)?.description) {
        warnings.set(
          code,
          `${placeOf(['codes', code])}: warning: ${code} is a new code with no description. Say what business context justifies it.`,
        );
      }
      for (const reason of Object.keys(reasons)) {
        const owners = registry.owners.get(reason) ?? [];
        const place = placeOf(['codes', code, 'reasons', reason]);
        if (owners.length > 1)
          warnings.set(
            reason,
            `${place}: warning: ${reason} is under ${series(owners)}. Give each cause its own reason.`,
          );
      }
    }
  }
  return [...warnings.values()];
}

interface ListOptions extends StandardOptions {
  readonly format: string;
  readonly all?: boolean;
  readonly allowRemoteRefs?: boolean;
}

export async function list(contracts: readonly string[], options: ListOptions): Promise<number> {
  const setup = await setUp(options);
  setup.registryFiles.filter(isLegacyEncoded).forEach(noteLegacyEncoding);
  const overviews = await survey(contracts, setup, options.allowRemoteRefs);
  const surveyed = overviews.length > 0;
  const registries = surveyed
    ? overviews.map(({ registry }) => registry ?? {})
    : [flatten(setup.standard.registry ?? knownErrors, knownErrors)];
  const entries = catalogueOf(registries, overviews);
  if (options.format === 'json') {
    const shape = ({ operations, inSharedSchema, ...entry }: CatalogueEntry) =>
      surveyed ? { ...entry, operations: [...operations], inSharedSchema } : entry;
    await print([...jsonArray(entries, shape), '\n']);
    return 0;
  }

  const registered = entries.filter((entry) => entry.registered);
  const reasons = registered.filter(({ reason }) => reason).length;
  const origin = surveyed || setup.standard.registry ? 'The registry in force' : 'The built-in registry';
  const lines = [`${origin} has ${count(registered.length - reasons, 'code')} and ${count(reasons, 'reason')}.`];
  const usage = (entry: CatalogueEntry, margin: string) => {
    const operations = series([...entry.operations], 'and', options.all ? Number.POSITIVE_INFINITY : 5);
    return surveyed
      ? [
          margin +
            (operations ? `used by ${operations}` : entry.inSharedSchema ? 'named only in a shared schema' : 'unused'),
        ]
      : [];
  };
  for (const entry of registered) {
    const { code, reason, retry, text } = entry;
    const margin = reason ? '  ' : '';
    lines.push(...(reason ? [] : ['']), `${margin}${reason ?? code}${retry ? `  (retry: ${retry})` : ''}`);
    lines.push(...(text ? [`${margin}    ${text.replaceAll('\n', ' ')}`] : []), ...usage(entry, `${margin}    `));
  }
  const nameOf = ({ code, reason }: CatalogueEntry) => `  ${[code, reason].filter(Boolean).join(' ')}`;
  const unused = surveyed ? registered.filter((entry) => !isUsed(entry)) : [];
  const unknown = entries.filter((entry) => !entry.registered);
  if (unused.length > 0)
    lines.push('', `No operation uses ${count(unused.length, 'entry', 'entries')}:`, ...unused.map(nameOf));
  if (unknown.length > 0)
    lines.push(
      '',
      'In the contracts, but not registered:',
      ...unknown.flatMap((entry) => [nameOf(entry), ...usage(entry, '      ')]),
    );
  await printLines(lines);
  return 0;
}

const WRITERS: Record<string, (definition: RegistryDefinition) => string | Promise<string>> = {
  yaml: async (definition) => (await import('js-yaml')).dump(definition, { lineWidth: -1, noRefs: true }),
  json: (definition) => `${toJson(definition, '  ')}\n`,
  markdown: writeMarkdown,
};

export async function convert(input: string, output: string | undefined, { to }: { to?: string }): Promise<number> {
  const extension =
    output !== undefined && isMarkdown(output)
      ? 'md'
      : path
          .extname(output ?? '')
          .slice(1)
          .toLowerCase();
  const format = to ?? extension;
  const write = WRITERS[{ md: 'markdown', yml: 'yaml' }[format] ?? format];
  if (!write)
    throw new Refusal('say what to convert to: --to yaml, json or markdown, or an output file with such an extension.');
  if (output !== undefined && absolute(output) === absolute(input))
    throw new Refusal(`${shown(absolute(input))} is the input. Name another file for the output.`);
  const text = await write(await loadRegistry([absolute(input)], disk));
  if (isLegacyEncoded(absolute(input))) noteLegacyEncoding(absolute(input));
  if (output === undefined) await print(text.replace(/[^\n\t]+/g, printable));
  else save(absolute(output), text);
  return 0;
}
