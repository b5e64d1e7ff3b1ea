// The input of every generator: the registry in force and the preset's error shape, as plain data.
import {
  errorPath,
  fieldPath,
  isRequired,
  type PathStep,
  parsePath,
  typeOfField,
} from '../../../functions/error-paths.ts';
import type { FieldType, Preset } from '../../../functions/preset.ts';
import type { Retry } from '../../../functions/registry/definition.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { Entry, EntryName, Registry } from '../../../functions/registry/registry.ts';
import { type NamedEntry, namedEntry } from '../../project/generated-code/constants.ts';
import { type ValueModel, valueModelsOf } from '../../project/generated-code/value-type.ts';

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
  /** Where an entry that has a title sends its message. */
  readonly detail: BodyField | undefined;
  /** Where an entry's link goes. */
  readonly docs: BodyField | undefined;
  /** The path from an error to the object that holds its entry's fields. It is empty for the error itself. */
  readonly fieldsAt: readonly PathStep[];
  /** The members that are the same in every error. A value is any JSON value. */
  readonly constants: readonly { readonly path: readonly PathStep[]; readonly value: unknown }[];
  /** More required fields, by status. */
  readonly statusFields: Readonly<Record<string, Readonly<Record<string, FieldType>>>>;
  /** The other fields that the preset requires. The caller must supply their values. */
  readonly otherFields: Readonly<Record<string, FieldType>>;
  /** The names of `otherFields`, and of a required `detail` or `docs`, which the caller supplies if the entry has none. */
  readonly requiredFields: readonly string[];
}

/** A code, or a reason under a code. */
export interface EntryModel extends NamedEntry {
  readonly entry: Entry;
  /** The statuses of its code. It is empty if any is allowed, and the caller must then supply one. */
  readonly statuses: readonly number[];
  /** Its own retry condition, or else its code's. */
  readonly retry: Retry | undefined;
  /**
   * The message by language. It falls back on the code's message, the title and a description, and never is a
   * placeholder.
   */
  readonly messages: Readonly<Record<string, string>>;
  /** True if `messages` is its own message or its code's. Only such a text is filled with values. */
  readonly hasMessage: boolean;
  /** The title by language, if it has one. */
  readonly titles: Readonly<Record<string, string>> | undefined;
  /** Its link. */
  readonly docs: string | undefined;
  /** Its parameters and fields. A reason also has its code's fields. */
  readonly values: readonly ValueModel[];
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
  readonly registry: Registry;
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
    const titles = written(registry.titlesOf(code, reason));
    const messages = written(entry.translations.message) ?? written(parent.translations.message);
    const descriptions = written(entry.translations.description) ?? written(parent.translations.description);
    return {
      ...namedEntry(registry, code, reason),
      entry,
      statuses: registry.codes.get(code)?.statuses.map(Number) ?? [],
      retry: registry.retryOf(code, reason),
      messages: messages ?? titles ?? descriptions ?? { [language]: reason ?? code },
      hasMessage: messages !== undefined,
      titles,
      docs: registry.docsOf(code, reason),
      values: valueModelsOf(registry, code, reason),
      isDeprecated: registry.isDeprecated(code, reason),
      replacement: registry.replacementOf(code, reason),
      operations: operationsOf({ code, reason }),
    };
  };
  const hasReasons = preset.body.reason !== undefined;
  const codeModel = (code: string) => ({
    ...entryModel(code),
    reasons: registry
      .reasonsOf(code)
      .sort()
      .map((reason) => entryModel(code, reason)),
  });
  const errorsOf = (code: CodeModel) => [
    ...(isRequired(preset.body, preset.body.reason) ? [] : [code]),
    ...(hasReasons ? code.reasons : []),
  ];
  const retryAfterStatuses = Object.entries(preset.requiredHeaders)
    .filter(([, names]) => names.some((name) => name.toLowerCase() === 'retry-after'))
    .map(([status]) => Number(status));
  const attempts = preset.retries?.attempts ?? 4;
  // The entries are modelled on first use, because the components do not need them.
  let codes: readonly CodeModel[] | undefined;
  let errors: readonly EntryModel[] | undefined;
  return {
    preset,
    registry,
    body: bodyModelOf(preset),
    attempts,
    retryAfterStatuses,
    language,
    get codes() {
      codes ??= [...registry.codes.keys()].sort().map(codeModel);
      return codes;
    },
    get errors() {
      errors ??= this.codes.flatMap(errorsOf);
      return errors;
    },
  };
}

/** Returns the versions of a text that are not placeholders, or undefined if there are none. */
function written(versions: Readonly<Record<string, string>> = {}): Record<string, string> | undefined {
  const usable = Object.entries(versions).filter(([, text]) => !isPlaceholder(text));
  return usable.length > 0 ? Object.fromEntries(usable) : undefined;
}

function bodyModelOf({ body }: Preset): BodyModel {
  const fieldOf = (field: string | undefined) =>
    field === undefined ? undefined : { path: fieldPath(body, field), isNumber: typeOfField(body, field) !== 'string' };
  const roles = [
    body.code,
    body.reason,
    body.message,
    body.status,
    body.detail,
    body.docs,
    ...Object.keys(body.constants ?? {}),
  ];
  const otherFields = Object.fromEntries(Object.entries(body.fields).filter(([name]) => !roles.includes(name)));
  const requiredTexts = [body.detail, body.docs].flatMap((name) => (name && isRequired(body, name) ? name : []));
  return {
    mediaType: body.mediaType ?? 'application/json',
    errorPath: errorPath(body),
    code: fieldOf(body.code) as BodyField,
    reason: fieldOf(body.reason),
    message: fieldOf(body.message),
    status: fieldOf(body.status),
    detail: fieldOf(body.detail),
    docs: fieldOf(body.docs),
    fieldsAt: parsePath(body.fieldsAt ?? '') ?? [],
    constants: Object.entries(body.constants ?? {}).map(([path, value]) => ({
      path: parsePath(path) ?? [path],
      value,
    })),
    statusFields: body.statusFields ?? {},
    otherFields,
    requiredFields: [...Object.keys(otherFields), ...requiredTexts],
  };
}
