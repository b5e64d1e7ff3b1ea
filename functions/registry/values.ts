// The values of an error: parameters, which only fill its message, and fields, which are sent too.
import type { Mapping } from '../document/node.ts';
import { schemaOf, type ValueDefinitions } from './value-schema.ts';

export interface EntryValue {
  readonly name: string;
  /** Plain JSON Schema, with one `type` at every level. A value that can be null has `nullable: true`. */
  readonly schema: Mapping;
  readonly isOptional: boolean;
  /** False for a parameter. */
  readonly isField: boolean;
}

interface WithValues {
  readonly message?: unknown;
  readonly params?: ValueDefinitions | undefined;
  readonly fields?: ValueDefinitions | undefined;
}

/**
 * Returns the parameters and then the fields of a code, or of one of its reasons. A reason has its code's fields. If it
 * has no message, it uses its code's, and so has the code's parameters too.
 */
export function valuesIn(code: WithValues, reason?: WithValues): EntryValue[] {
  const fields = { ...code.fields, ...reason?.fields };
  const params = { ...(reason?.message === undefined && code.params), ...reason?.params };
  const listed = (definitions: ValueDefinitions, isField: boolean) =>
    Object.entries(definitions).map(([name, definition]) => ({
      name,
      schema: schemaOf(definition),
      isOptional: typeof definition !== 'string' && definition.optional === true,
      isField,
    }));
  return [...listed(params, false).filter(({ name }) => !Object.hasOwn(fields, name)), ...listed(fields, true)];
}

/** Literal text, or the place of a value. */
export type MessagePart = string | { readonly name: string };

const IN_BRACES = /\{([^\s{}]+)\}/g;

/** Returns each name that a text has in braces, whether or not it is a value. */
export function namesInBraces(text: string): string[] {
  return [...new Set([...text.matchAll(IN_BRACES)].map(([, name]) => name as string))];
}

/** Splits a message at its values. A `{name}` that is not one of them stays literal text. No part is empty. */
export function messageParts(text: string, values: readonly { readonly name: string }[]): MessagePart[] {
  const parts: MessagePart[] = [];
  let end = 0;
  for (const { 0: written, 1: name = '', index } of text.matchAll(IN_BRACES)) {
    if (!values.some((value) => value.name === name)) continue;
    parts.push(text.slice(end, index), { name });
    end = index + written.length;
  }
  return [...parts, text.slice(end)].filter((part) => part !== '');
}

/** Returns a value as a message shows it. Generated code does the same. */
export function valueInMessage(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.map(valueInMessage).join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}
