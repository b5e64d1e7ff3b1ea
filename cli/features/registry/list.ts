import { isDefaultCode } from '../../../functions/default-code.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { originOf } from '../../../functions/registry/files/combine.ts';
import { Registry } from '../../../functions/registry/registry.ts';
import { definitionsOf, outlinesOf, typeLabelOf } from '../../../functions/registry/value-outline.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { type CatalogueEntry, catalogueOf, isUsed } from '../../engine/error-usage.ts';
import { jsonArray } from '../../files/json-text.ts';
import { disk } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { readOverviews } from '../../project/read-overviews.ts';
import { codesInForce, inspectRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { sizeOf } from './check.ts';
import type { ConsumerOptions } from './consumers.ts';

export interface ListOptions extends ConsumerOptions {
  readonly format: 'text' | 'json';
  readonly all?: boolean;
}

/** Lists the registry's entries. If there are contracts or consumers, it also names the operations that use each entry. */
export async function list(configuration: Configuration, flags: ListOptions): Promise<Reply> {
  const { overviews, notes: read } = await readOverviews(configuration.contracts, configuration);
  const { preset, registry: given } = configuration.standard;
  const consumers =
    flags.consumers && configuration.settingsFile?.consumers.length
      ? await (await import('./consumers.ts')).readConsumers(configuration, overviews, preset, flags)
      : { overviews: [], notes: [] };
  const notes = [...configuration.notes, ...read, ...consumers.notes];
  const hasContracts = overviews.length + consumers.overviews.length > 0;
  const registries =
    overviews.length > 0 ? overviews.map(({ registry }) => registry ?? {}) : [codesInForce(configuration.standard)];
  const entries = catalogueOf(registries, [...overviews, ...consumers.overviews]);
  const [linked, ...others] = new Set(overviews.map(({ registryFile }) => registryFile));
  const isLinked = linked && !isRemote(linked) && others.length === 0;
  const loaded = configuration.loadedRegistry ?? (isLinked ? await inspectRegistry([linked], disk, preset) : undefined);
  const sourceOf = ({ code, reason, registered }: CatalogueEntry) =>
    loaded && registered ? originOf(loaded, code, reason) : undefined;
  const indexed = registries.map((codes) => new Registry(codes));
  if (flags.format === 'json') {
    const shape = ({ operations, inSharedSchema, usedUnder: _, ...entry }: CatalogueEntry) =>
      hasContracts ? { ...entry, operations: [...operations], inSharedSchema } : entry;
    return {
      text: [
        ...jsonArray(entries, (entry) => ({ ...shape(entry), ...detailsOf(entry, indexed), source: sourceOf(entry) })),
        '\n',
      ],
      notes,
    };
  }

  const registered = entries.filter((entry) => entry.registered);
  const reasons = registered.filter(({ reason }) => reason).length;
  const origin = overviews.length > 0 || given ? 'The registry in force' : 'The built-in registry';
  const isMissing = !given && !preset.builtInRegistry && registered.length === 0;
  const lines = [
    isMissing ? 'There is no registry.' : `${origin} has ${sizeOf(registered.length - reasons, reasons, preset)}.`,
  ];
  if (consumers.overviews.length > 0)
    lines.push(
      `Looked for uses in ${count(consumers.overviews.length, 'consumer')}${overviews.length > 0 ? ` and ${count(overviews.length, 'contract')}` : ''}.`,
    );
  const usage = (entry: CatalogueEntry, margin: string) => {
    const operations = series([...entry.operations], 'and', flags.all ? Number.POSITIVE_INFINITY : 5);
    return hasContracts
      ? [
          margin +
            (operations ? `used by ${operations}` : entry.inSharedSchema ? 'named only in a shared schema' : 'unused'),
        ]
      : [];
  };
  for (const entry of registered) {
    const { code, reason, retry, text, deprecated, replacedBy } = entry;
    const details = [
      retry && `retry: ${retry}`,
      deprecated && (replacedBy === undefined ? 'deprecated' : `replaced by ${replacedBy}`),
      sourceOf(entry),
    ].filter(Boolean);
    const margin = reason ? '  ' : '';
    lines.push(
      ...(reason ? [] : ['']),
      `${margin}${reason ?? code}${details.length > 0 ? `  (${details.join('; ')})` : ''}`,
    );
    const { title, fields = {} } = detailsOf(entry, indexed);
    const typed = outlinesOf(fields).map((field) => `${field.name} (${typeLabelOf(field)})`);
    const texts = new Set([title, text, typed.length > 0 && `fields: ${typed.join(', ')}`]);
    lines.push(
      ...[...texts].flatMap((one) => (one ? `${margin}    ${one.replaceAll('\n', ' ')}` : [])),
      ...usage(entry, `${margin}    `),
    );
  }
  const nameOf = ({ code, reason }: CatalogueEntry) => `  ${[code, reason].filter(Boolean).join(' ')}`;
  const unused = hasContracts ? registered.filter((entry) => !isUsed(entry)) : [];
  const unknown = entries.filter(({ registered, code }) => !registered && !isDefaultCode(code, preset.body));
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

/** Returns the name, title, parameters and fields that an entry has in the first registry that has the entry. */
function detailsOf({ code, reason }: CatalogueEntry, registries: readonly Registry[]) {
  const registry = registries.find((one) => one.entryOf(code, reason));
  const entry = registry?.entryOf(code, reason);
  const { params, fields } = definitionsOf(registry?.valuesOf(code, reason) ?? []);
  return {
    name: entry?.name,
    title: entry?.title ?? registry?.entryOf(code)?.title,
    params: Object.keys(params).length > 0 ? params : undefined,
    fields: Object.keys(fields).length > 0 ? fields : undefined,
  };
}
