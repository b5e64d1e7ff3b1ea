// The input of every generator: the registry in force and the preset's error shape, as plain data.
import { errorPath, fieldPath, isRequired, type PathStep, typeOfField } from '../../../functions/error-paths.ts';
import type { FieldType, Preset } from '../../../functions/preset.ts';
import type { Retry } from '../../../functions/registry/definition.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { Entry, EntryName, Registry } from '../../../functions/registry/registry.ts';

/** Where a code, reason, message or status goes in an error. */
export interface BodyField {
  readonly path: readonly PathStep[];
  /** If this is true, the value is written as a JSON number. */
  readonly isNumber: boolean;
}

export interface BodyModel {
  readonly mediaType: string;
  /** The path from the body to each error. */
  readonly errorPath: readonly PathStep[];
  readonly code: BodyField;
  readonly reason: BodyField | undefined;
  readonly message: BodyField | undefined;
  readonly status: BodyField | undefined;
  /** The other fields that the preset requires. The caller must supply their values. */
  readonly otherFields: Readonly<Record<string, FieldType>>;
}

/** A code, or a reason under a code. */
export interface EntryModel extends EntryName {
  /**
   * The reason or else the code. If that is not unique, a reason's name is `CODE.REASON`. Generated functions take this
   * name.
   */
  readonly name: string;
  readonly entry: Entry;
  /** The statuses of its code. It is empty if any is allowed, and the caller must then supply one. */
  readonly statuses: readonly number[];
  /** Its own retry condition, or else its code's. */
  readonly retry: Retry | undefined;
  /** The message by language. It falls back on the code's message and on a description, and never is a placeholder. */
  readonly messages: Readonly<Record<string, string>>;
  /** True if it is deprecated, or its code is. */
  readonly isDeprecated: boolean;
  readonly replacement: EntryName | undefined;
  /** The names of the operations that return it. */
  readonly operations: readonly string[];
}

export interface CodeModel extends EntryModel {
  readonly reasons: readonly EntryModel[];
}

export interface GenerationModel {
  readonly preset: Preset;
  readonly body: BodyModel;
  /** How many times a client may send a request, including the first. */
  readonly attempts: number;
  /** The statuses that require a Retry-After header. */
  readonly retryAfterStatuses: readonly number[];
  /** The registry's own language, on which every message falls back. */
  readonly language: string;
  /** Sorted by code, and their reasons by name. */
  readonly codes: readonly CodeModel[];
  /** What a server can return: every reason and, unless the preset requires a reason, every code. */
  readonly errors: readonly EntryModel[];
}

export function modelOf(
  registry: Registry,
  preset: Preset,
  language: string,
  operationsOf: (name: EntryName) => readonly string[],
): GenerationModel {
  const entryModel = (code: string, reason?: string): EntryModel => {
    const entry = registry.entryOf(code, reason) as Entry;
    const parent = registry.entryOf(code) as Entry;
    const isAmbiguous =
      reason !== undefined && (registry.codes.has(reason) || registry.owners.get(reason)?.length !== 1);
    const texts = [
      entry.translations.message,
      parent.translations.message,
      entry.translations.description,
      parent.translations.description,
    ];
    const usable = texts.map((versions) => Object.entries(versions ?? {}).filter(([, text]) => !isPlaceholder(text)));
    return {
      code,
      reason,
      name: isAmbiguous ? `${code}.${reason}` : (reason ?? code),
      entry,
      statuses: registry.codes.get(code)?.statuses.map(Number) ?? [],
      retry: registry.retryOf(code, reason),
      messages: Object.fromEntries(usable.find(({ length }) => length > 0) ?? [[language, reason ?? code]]),
      isDeprecated: registry.isDeprecated(code, reason),
      replacement: registry.replacementOf(code, reason),
      operations: operationsOf({ code, reason }),
    };
  };
  const hasReasons = preset.body.reason !== undefined;
  const codes = [...registry.codes.keys()].sort().map((code) => ({
    ...entryModel(code),
    reasons: registry
      .reasonsOf(code)
      .sort()
      .map((reason) => entryModel(code, reason)),
  }));
  const errors = codes.flatMap((code) => [
    ...(isRequired(preset.body, preset.body.reason) ? [] : [code]),
    ...(hasReasons ? code.reasons : []),
  ]);
  const retryAfterStatuses = Object.entries(preset.requiredHeaders)
    .filter(([, names]) => names.some((name) => name.toLowerCase() === 'retry-after'))
    .map(([status]) => Number(status));
  const attempts = preset.retries?.attempts ?? 4;
  return { preset, body: bodyModelOf(preset), attempts, retryAfterStatuses, language, codes, errors };
}

function bodyModelOf({ body }: Preset): BodyModel {
  const fieldOf = (field: string | undefined) =>
    field === undefined ? undefined : { path: fieldPath(body, field), isNumber: typeOfField(body, field) !== 'string' };
  const roles = [body.code, body.reason, body.message, body.status];
  return {
    mediaType: body.mediaType ?? 'application/json',
    errorPath: errorPath(body),
    code: fieldOf(body.code) as BodyField,
    reason: fieldOf(body.reason),
    message: fieldOf(body.message),
    status: fieldOf(body.status),
    otherFields: Object.fromEntries(Object.entries(body.fields).filter(([name]) => !roles.includes(name))),
  };
}
