import { isMapping, type Mapping, member } from '../document/node.ts';
import { entryFieldPath, errorWith, fieldValue, withConstants, withValueAt } from '../error-paths.ts';
import type { Preset } from '../preset.ts';
import { versionIn } from './languages.ts';
import { isPlaceholder } from './placeholder.ts';
import type { EntryName, Registry } from './registry.ts';
import { messageParts, valueInMessage } from './values.ts';

export interface ExampleError {
  /** The error object, without the preset's envelope. */
  readonly error: Mapping;
  /** The required values that have no example. Such a field is left out, and the message keeps its `{name}`. */
  readonly missing: readonly string[];
}

/** Builds an error from what its entry and the preset say. It invents no value. */
export function exampleError(
  registry: Registry,
  { body }: Preset,
  { code, reason }: EntryName,
  status: string | undefined = registry.codes.get(code)?.statuses[0],
  language?: string,
): ExampleError {
  const values = registry.valuesOf(code, reason);
  const examples = new Map(values.map(({ name, schema }) => [name, exampleOf(schema)]));
  const missing = values
    .filter((one) => !one.isOptional && examples.get(one.name) === undefined)
    .map(({ name }) => name);

  const textOf = (key: 'title' | 'message') => {
    const entry = [registry.entryOf(code, reason), registry.entryOf(code)].find((one) => one?.[key] !== undefined);
    const versions = entry?.translations[key] ?? {};
    const own = Object.keys(versions).filter((tag) => versions[tag] === entry?.[key]);
    const text = language === undefined ? entry?.[key] : versionIn(versions, language, ...own);
    return text === undefined || isPlaceholder(text) ? undefined : text;
  };
  const fill = (name: string) => (missing.includes(name) ? `{${name}}` : valueInMessage(examples.get(name)));
  const [title, template] = [textOf('title'), textOf('message')];
  const parts = template === undefined ? undefined : messageParts(template, values);
  const message = parts?.map((part) => (typeof part === 'string' ? part : fill(part.name))).join('');
  const sendsBoth = title !== undefined && body.detail !== undefined;

  const members: (readonly [string | undefined, string | undefined])[] = [
    [body.docs, registry.docsOf(code, reason)],
    [body.code, code],
    [body.reason, reason],
    [body.message, sendsBoth ? title : (message ?? title)],
    [body.status, /^\d+$/.test(status ?? '') ? status : undefined],
    [body.detail, sendsBoth ? message : undefined],
    ...Object.entries(body.titles?.[status ?? ''] ?? {}).map(([field, [first]]) => [field, first] as const),
  ];
  const known = members.flatMap(([field, text]) =>
    field === undefined || text === undefined ? [] : [[field, fieldValue(body, field, text)] as const],
  );
  let error = withConstants(body, errorWith(body, known));
  for (const { name, isField } of values) {
    const example = examples.get(name);
    if (isField && example !== undefined) error = withValueAt(error, entryFieldPath(body, name), example) as Mapping;
  }
  return { error, missing };
}

/** Returns a value that a schema gives, or one that is made of the values that its items or properties give. */
export function exampleOf(schema: Mapping): unknown {
  const own = [schema.const, schema.example, schema.default, member(schema.enum, 0)].find((one) => one !== undefined);
  if (own !== undefined) return own;
  if (isMapping(schema.items)) {
    const item = exampleOf(schema.items);
    return item === undefined || Number(schema.minItems) > 1 ? undefined : [item];
  }
  const members = Object.entries((schema.properties ?? {}) as Record<string, Mapping>)
    .map(([name, property]) => [name, exampleOf(property)] as const)
    .filter(([, value]) => value !== undefined);
  const isComplete = ((schema.required ?? []) as string[]).every((name) => members.some(([key]) => key === name));
  return members.length > 0 && isComplete ? Object.fromEntries(members) : undefined;
}
