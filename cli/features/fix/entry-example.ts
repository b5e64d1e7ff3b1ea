import { rootOf } from '../../../functions/document/node.ts';
import { valuesOfField } from '../../../functions/error-paths.ts';
import type { Preset } from '../../../functions/preset.ts';
import { exampleError, exampleOf } from '../../../functions/registry/example-error.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import type { EntryValue } from '../../../functions/registry/values.ts';

/** What an entry gives to an example that a fix or the editor writes. */
export interface EntryExample {
  /** The texts for the preset's `message`, `detail` and `docs`. One is absent if a value in it has no example. */
  readonly message: string | undefined;
  readonly detail: string | undefined;
  readonly docs: string | undefined;
  readonly fields: readonly (EntryValue & { readonly example: unknown })[];
  readonly hasTitleOrValues: boolean;
  /** Whether a required value has no example. */
  readonly lacksExamples: boolean;
}

export function entryExample(registry: Registry, preset: Preset, { code, reason }: EntryName): EntryExample {
  const { body } = preset;
  const values = registry.valuesOf(code, reason);
  const { error, missing } = exampleError(registry, preset, { code, reason });
  const node = rootOf({ uri: '', data: error });
  const textAt = (field: string | undefined) => {
    const text = valuesOfField(node, body, field)[0]?.text;
    return missing.some((name) => text?.includes(`{${name}}`)) ? undefined : text;
  };
  const written = registry.entryOf(code, reason)?.message ?? registry.entryOf(code)?.message;
  const hasTitleOrValues = values.length > 0 || Object.keys(registry.titlesOf(code, reason)).length > 0;
  return {
    // A placeholder is passed on, so that a fix does not choose an entry that nobody has written yet.
    message: hasTitleOrValues
      ? (textAt(body.message) ?? (written && isPlaceholder(written) ? written : undefined))
      : written,
    detail: textAt(body.detail),
    docs: body.docs === body.code ? undefined : textAt(body.docs),
    fields: values.filter(({ isField }) => isField).map((value) => ({ ...value, example: exampleOf(value.schema) })),
    hasTitleOrValues,
    lacksExamples: missing.length > 0,
  };
}
