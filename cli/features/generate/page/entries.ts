// What both formats of the public page show: each entry in one language, with no placeholder.
import { type CodeDefinition, TEXT_KEYS, type TextKey } from '../../../../functions/registry/definition.ts';
import { deprecationIn, inPageLanguage } from '../../../../functions/registry/files/markdown-labels.ts';
import { versionIn } from '../../../../functions/registry/languages.ts';
import { namingOf } from '../../../../functions/registry/names.ts';
import { isPlaceholder } from '../../../../functions/registry/placeholder.ts';
import type { EntryModel, GenerationModel } from '../model.ts';
import { anchorOf, shortAnchorsOf } from './anchors.ts';

export type PageFields = Omit<CodeDefinition, TextKey | 'reasons'> & Partial<Record<TextKey, string>>;

export interface PageEntry {
  readonly model: EntryModel;
  /** The permanent anchor, and then the short one if there is one. */
  readonly anchors: readonly string[];
  /** The entry's own fields, and the status and retry condition that it inherits. */
  readonly fields: PageFields;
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
  const entryOf = (model: EntryModel): PageEntry => ({
    model,
    anchors: [anchorOf(model), shortAnchors.get(model) ?? []].flat(),
    fields: fieldsOf(model, registry, language),
    note: model.isDeprecated && !model.entry.deprecated ? note : undefined,
  });
  return registry.codes.map((code) => ({ ...entryOf(code), reasons: hasReasons ? code.reasons.map(entryOf) : [] }));
}

function fieldsOf(
  { reason, entry, statuses, retry, messages }: EntryModel,
  registry: GenerationModel,
  language: string,
): PageFields {
  const pick = (versions: Readonly<Record<string, string>>) =>
    versionIn(versions, language) ?? versionIn(versions, registry.language) ?? Object.values(versions)[0];
  const { translations, docs, owner, deprecated, replacedBy } = entry;
  const fields: PageFields = Object.fromEntries(Object.entries(entry).filter(([key]) => key.startsWith('x-')));
  const texts = { ...translations, owner: owner === undefined ? undefined : { [language]: owner } };
  const isExactError = reason !== undefined || registry.body.reason === undefined;
  for (const key of [...TEXT_KEYS, 'owner'] as const) {
    // The page would not be a valid registry without a required field, which a built-in entry may lack.
    const isRequired = isExactError && registry.preset.registryRequires?.includes(key);
    if (texts[key] === undefined && !isRequired) continue;
    const written = Object.fromEntries(Object.entries(texts[key] ?? {}).filter(([, text]) => !isPlaceholder(text)));
    const text = pick(written) ?? (key === 'message' ? pick(messages) : isRequired ? '—' : undefined);
    if (text !== undefined) fields[key] = text;
  }
  const saysWhy =
    typeof deprecated === 'string' && !isPlaceholder(deprecated) && deprecationIn(deprecated) === deprecated;
  return {
    ...fields,
    ...(statuses.length > 0 && { status: [...statuses] }),
    ...(retry && { retry }),
    ...(docs && { docs }),
    ...(deprecated && { deprecated: saysWhy ? deprecated : true }),
    ...(replacedBy !== undefined && { replacedBy }),
  };
}
