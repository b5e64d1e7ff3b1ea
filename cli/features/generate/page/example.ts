import type { Mapping } from '../../../../functions/document/node.ts';
import { bodyWith } from '../../../../functions/error-paths.ts';
import { exampleError } from '../../../../functions/registry/example-error.ts';
import { inPageLanguage } from '../../../../functions/registry/files/markdown-labels.ts';
import type { Registry } from '../../../../functions/registry/registry.ts';
import { toJson } from '../../../files/json-text.ts';
import type { EntryModel, GenerationModel } from '../model.ts';

export interface PageExample {
  readonly json: string;
  /** The required values that the example lacks, and the words that introduce them. */
  readonly missing: readonly string[];
  readonly missingLabel: string;
}

/** Returns an example body for an error with a title or values. For any other, it would only repeat the entry. */
export function exampleFor(
  model: EntryModel,
  registry: Registry,
  { preset, body }: GenerationModel,
  language: string,
): PageExample | undefined {
  const { code, reason } = model;
  if (registry.valuesOf(code, reason).length + Object.keys(registry.titlesOf(code, reason)).length === 0)
    return undefined;
  const status = model.statuses[0]?.toString();
  const { error, missing } = exampleError(registry, preset, model, status, language);
  const required: Mapping = { ...body.otherFields, ...preset.body.statusFields?.[status ?? ''] };
  return {
    json: toJson(bodyWith(preset.body, [error]), '  '),
    missing: [...missing, ...Object.keys(required).filter((name) => !Object.hasOwn(error, name))],
    missingLabel: inPageLanguage(
      language,
      'A real error also has a value for:',
      'Um erro real também tem um valor para:',
      'Un error real también tiene un valor para:',
    ),
  };
}
