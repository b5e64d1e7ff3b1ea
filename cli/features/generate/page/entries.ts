// What both formats of the public page show: each entry in one language, with no placeholder.
import { type Mapping, member } from '../../../../functions/document/node.ts';
import type { CodeDefinition, TextKey } from '../../../../functions/registry/definition.ts';
import { deprecationIn, inPageLanguage } from '../../../../functions/registry/files/markdown-labels.ts';
import { ENTRY_KEYS, KEYS } from '../../../../functions/registry/keys.ts';
import { versionIn } from '../../../../functions/registry/languages.ts';
import { namingOf } from '../../../../functions/registry/names.ts';
import { isPlaceholder } from '../../../../functions/registry/placeholder.ts';
import { type CodeEntry, Registry } from '../../../../functions/registry/registry.ts';
import { definitionsOf } from '../../../../functions/registry/value-outline.ts';
import type { EntryModel, GenerationModel } from '../model.ts';
import { anchorOf, shortAnchorsOf } from './anchors.ts';
import { exampleFor, type PageExample } from './example.ts';

/** Stands in for a text that the preset requires and an entry lacks. */
export const MISSING_TEXT = '—';

export type PageFields = Omit<CodeDefinition, TextKey | 'reasons'> & Partial<Record<TextKey, string>>;

export interface PageEntry {
  readonly model: EntryModel;
  /** The permanent anchor, and then the short one if there is one. */
  readonly anchors: readonly string[];
  /** The entry's own fields, and the status and retry condition that it inherits. */
  readonly fields: PageFields;
  /** The title, parameters and fields in force, which a reason may have from its code. */
  readonly inForce: Pick<PageFields, 'title' | 'params' | 'fields'>;
  readonly example: PageExample | undefined;
  /** A sentence for a reason that is deprecated only because its code is. */
  readonly note: string | undefined;
}

export interface PageCode extends PageEntry {
  readonly reasons: readonly PageEntry[];
}

export function pageCodesOf(registry: GenerationModel, language: string): PageCode[] {
  // Under a preset with one level and no prefix, such as `problem`, a reason's heading would be read as a code.
  const hasReasons = registry.body.reason !== undefined || namingOf(registry.preset).prefix !== undefined;
  const shortAnchors = shortAnchorsOf(registry.codes.flatMap((code) => [code, ...(hasReasons ? code.reasons : [])]));
  const note = inPageLanguage(
    language,
    'Its code is deprecated.',
    'O seu código é obsoleto.',
    'Su código está obsoleto.',
  );
  const indexed = new Registry(Object.fromEntries(registry.codes.map(({ code, entry }) => [code, entry as CodeEntry])));
  const errors = new Set(registry.errors);
  const entryOf = (model: EntryModel): PageEntry => ({
    model,
    anchors: [anchorOf(model), shortAnchors.get(model) ?? []].flat(),
    fields: fieldsOf(model, registry, language),
    inForce: { title: versionIn(model.titles ?? {}, language, registry.language), ...definitionsOf(model.values) },
    example: errors.has(model) ? exampleFor(model, indexed, registry, language) : undefined,
    note: model.isDeprecated && !model.entry.deprecated ? note : undefined,
  });
  return registry.codes.map((code) => ({ ...entryOf(code), reasons: hasReasons ? code.reasons.map(entryOf) : [] }));
}

function fieldsOf(
  { reason, entry, statuses, retry, messages, titles }: EntryModel,
  registry: GenerationModel,
  language: string,
): PageFields {
  const pick = (versions: Record<string, string>) => versionIn(versions, language, registry.language);
  const { translations, deprecated } = entry;
  const fields: Mapping = Object.fromEntries(Object.entries(entry).filter(([key]) => key.startsWith('x-')));
  const isExactError = reason !== undefined || registry.body.reason === undefined;
  for (const key of ENTRY_KEYS) {
    const value = member(entry, key);
    // The page would not be a valid registry without a required field, which a built-in entry may lack.
    const isRequired = isExactError && registry.preset.registryRequires?.some((required) => required === key);
    if (!['text', 'steps'].includes(KEYS[key].type)) fields[key] = value;
    else if (value !== undefined || isRequired) {
      const versions = Object.entries(member(translations, key) ?? (value ? { [language]: value } : {}));
      const written = Object.fromEntries(versions.filter(([, text]) => !isPlaceholder(text)));
      const fallback = key === 'message' ? messages : key === 'title' && isRequired ? titles : undefined;
      fields[key] = pick(written) ?? pick(fallback ?? {}) ?? (isRequired ? MISSING_TEXT : undefined);
    }
  }
  const saysWhy =
    typeof deprecated === 'string' && !isPlaceholder(deprecated) && deprecationIn(deprecated) === deprecated;
  return {
    ...fields,
    ...(statuses.length > 0 && { status: [...statuses] }),
    ...(retry && { retry }),
    ...(deprecated && { deprecated: saysWhy ? deprecated : true }),
  };
}
