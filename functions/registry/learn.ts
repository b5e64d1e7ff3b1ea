// Proposes an entry's title, message and fields from what the contracts show of it. Whatever one example or schema
// contradicts is left out or made optional, so that guardia-error-entry passes the contracts that the entry came from.

import { isText, type Mapping, member } from '../document/node.ts';
import type { BodyStandard } from '../preset.ts';
import { idsIn } from '../text/ids.ts';
import { leaksIn } from '../text/leaks.ts';
import type { NewEntry } from './addition.ts';
import { mayBeField } from './field-names.ts';
import type { Occurrence } from './occurrence.ts';
import { isPlaceholder } from './placeholder.ts';
import { fitsType } from './value-schema.ts';

/** Completes an entry from the occurrences of errors with its name. */
export function learnedEntry(entry: NewEntry, named: readonly Occurrence[], body: BodyStandard): NewEntry {
  const occurrences = named.filter(({ code = entry.code }) => code === entry.code);
  const title = body.detail === undefined ? undefined : titleOf(occurrences);
  const details = [...occurrences.flatMap(({ details }) => details), entry.message];
  const message = title === undefined ? entry.message : details.find((text) => text !== title && isUsable(text));
  const fields = fieldsOf(occurrences, body);
  const examples = occurrences.filter(({ values }) => values);
  const source = examples.find(({ titles, details }) => [...titles, ...details].includes(message as string));
  return {
    ...entry,
    title,
    ...(message === undefined ? { message } : templateOf(message, fields, source?.values)),
    fields: orNone(fields),
    titles: [...new Set(occurrences.flatMap(({ titles }) => titles))],
    links: [...new Set(occurrences.flatMap(({ links }) => links))],
    hasLinkEverywhere: examples.every(({ links }) => links.length > 0),
  };
}

function isUsable(text: string | undefined): boolean {
  return isText(text) && text !== 'string' && !isPlaceholder(text) && leaksIn(text).length === 0;
}

/** A title is the same in every occurrence. A text that varies or holds an id is a message. */
function titleOf(occurrences: readonly Occurrence[]): string | undefined {
  const [title, ...others] = new Set(occurrences.flatMap(({ titles }) => titles));
  const isEverywhere = occurrences.every(({ values, titles }) => !values || titles.length > 0);
  return title && others.length === 0 && isEverywhere && isUsable(title) && idsIn(title).length === 0
    ? title
    : undefined;
}

function fieldsOf(occurrences: readonly Occurrence[], body: BodyStandard): Record<string, Mapping> {
  const schemas = occurrences.flatMap(({ fields }) => (fields ? [fields] : []));
  const examples = occurrences.flatMap(({ values }) => (values ? [values] : []));
  const names = new Set(schemas.flatMap((fields) => [...fields.keys()].filter((name) => fields.get(name)?.isOwn)));
  const proposed = [...names]
    .filter((name) => mayBeField(name, body))
    .flatMap((name) => {
      const declared = schemas.flatMap((fields) => fields.get(name) ?? []);
      const values = examples.map((example) => member(example, name)).filter((value) => value !== undefined);
      const schema = declared[0]?.schema;
      if (!schema || declared.some((other) => JSON.stringify(other.schema) !== JSON.stringify(schema))) return [];
      if (!values.every((value) => fitsType(value, schema))) return [];
      const isRequired =
        declared.filter((field) => field.isRequired).length === schemas.length && values.length === examples.length;
      const example = [...values, ...declared.flatMap((field) => field.examples)].find(
        (value) => value !== null && fitsType(value, schema) && isSafeExample(value),
      );
      return [[name, { ...schema, ...(example !== undefined && { example }), ...(!isRequired && { optional: true }) }]];
    });
  return Object.fromEntries(proposed);
}

function isSafeExample(value: unknown): boolean {
  if (typeof value === 'string') return isUsable(value) && idsIn(value).length === 0;
  return typeof value !== 'object' || value === null || Object.values(value).every(isSafeExample);
}

/**
 * Replaces what belongs to one occurrence. A word that repeats a field of the same example becomes that field, as in
 * "Your balance is {balance}", and any other id becomes a parameter, as in "Order {id} was not found".
 */
function templateOf(
  text: string,
  fields: Readonly<Record<string, Mapping>>,
  values: Mapping | undefined,
): Pick<NewEntry, 'message' | 'params'> {
  // A message with a leak is refused as a whole, so the leak must stay visible.
  if (leaksIn(text).length > 0) return { message: text };
  const required = Object.keys(fields).filter((name) => !fields[name]?.optional);
  const fieldWith = (word: string) => {
    const isSame = (value: unknown) => (typeof value === 'number' ? String(value) : value) === word;
    const [name, ...others] = required.filter((one) => isSame(member(values, one)));
    return others.length === 0 ? name : undefined;
  };
  const ids = idsIn(text);
  const numbers = [...text.matchAll(/(?<![\w.,{-])\d+(?:\.\d+)?(?![\w-]|[.,]\d)/g)]
    .map(({ 0: number, index }) => ({ text: number, index }))
    .filter((one, _, all) => fieldWith(one.text) && all.every((other) => other === one || other.text !== one.text));
  const params = new Map<string, string>();
  const newParam = (id: string) => {
    let name = 'id';
    const isTaken = () =>
      Object.hasOwn(fields, name) || [...params.values()].includes(name) || text.includes(`{${name}}`);
    for (let number = 2; isTaken(); number++) name = `id${number}`;
    params.set(id, name);
    return name;
  };
  let message = '';
  let end = 0;
  for (const { text: word, index } of [...ids, ...numbers].sort((left, right) => left.index - right.index)) {
    if (index < end) continue;
    message += `${text.slice(end, index)}{${fieldWith(word) ?? params.get(word) ?? newParam(word)}}`;
    end = index + word.length;
  }
  return {
    message: message + text.slice(end),
    params: orNone(Object.fromEntries([...params.values()].map((name) => [name, 'string']))),
  };
}

function orNone(map: Mapping): Mapping | undefined {
  return Object.keys(map).length > 0 ? map : undefined;
}
