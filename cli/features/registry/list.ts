import { flatten } from '../../../functions/registry/registry.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { type CatalogueEntry, catalogueOf, isUsed } from '../../engine/usage.ts';
import { jsonArray } from '../../files/json-text.ts';
import { orSettings } from '../../project/settings.ts';
import { type SetupOptions, setUp } from '../../project/setup.ts';
import type { Reply } from '../reply.ts';
import { survey } from './survey.ts';

interface ListOptions extends SetupOptions {
  readonly format: string;
  readonly all?: boolean;
  readonly allowRemoteRefs?: boolean;
}

export async function list(contracts: readonly string[], options: ListOptions): Promise<Reply> {
  const setup = await setUp(options);
  const { overviews, notes: read } = await survey(
    orSettings(contracts, setup.settingsFile),
    setup,
    options.allowRemoteRefs,
  );
  const notes = [...setup.notes, ...read];
  const surveyed = overviews.length > 0;
  const registries = surveyed
    ? overviews.map(({ registry }) => registry ?? {})
    : [flatten(setup.standard.registry ?? knownErrors, knownErrors)];
  const entries = catalogueOf(registries, overviews);
  if (options.format === 'json') {
    const shape = ({ operations, inSharedSchema, ...entry }: CatalogueEntry) =>
      surveyed ? { ...entry, operations: [...operations], inSharedSchema } : entry;
    return { text: [...jsonArray(entries, shape), '\n'], notes };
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
  return { lines, notes };
}
