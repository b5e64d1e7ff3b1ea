// The parameters and fields of errors in TypeScript: their types for the compiler, and as data for the runtime.

import type { PropertyModel, ValueModel, ValueType } from '../../project/generated-code/value-type.ts';
import type { EntryModel } from './model.ts';
import { block, commentText, key, literal } from './typescript-syntax.ts';

/** Declares the values that a server gives, and the errors that a client reads. */
export function valueTypes(errors: readonly EntryModel[]): string[] {
  const membersByName = (pick: (values: readonly ValueModel[]) => PropertyModel[]) =>
    errors.flatMap(({ name, values }) => {
      const properties = pick(values);
      return properties.length > 0 ? `  ${key(name)}: ${objectType(properties, '  ')};` : [];
    });
  const given = membersByName((values) => values.filter(({ type }) => type.kind !== 'const'));
  const received = membersByName((values) =>
    values.filter(({ isField }) => isField).map((field) => ({ ...field, isOptional: true })),
  );
  return [
    `/** The values option of each error that has parameters or fields. */
export ${given.length > 0 ? `interface ErrorValues ${block(given)}` : 'type ErrorValues = object;'}`,
    received.length > 0 ? knownErrorUnion(received) : 'export type KnownError = KnownErrorOf<ErrorName>;',
  ];
}

const knownErrorUnion = (members: readonly string[]) =>
  `/** The fields that a client can read. One is absent if the body lacks it, or has it with the wrong type. */
export interface ReceivedValues ${block(members)}

/** Compare its name, and the compiler knows its values. */
export type KnownError =
  | (KnownErrorOf<Exclude<ErrorName, keyof ReceivedValues>> & { values?: undefined })
  | { [Name in keyof ReceivedValues]: KnownErrorOf<Name> & { values: ReceivedValues[Name] } }[keyof ReceivedValues];`;

function objectType(properties: readonly PropertyModel[], indent: string): string {
  const inner = `${indent}  `;
  const lines = properties.flatMap(({ name, type, isOptional, description }) => {
    const comment = description ? [`${inner}/** ${commentText(description)} */`] : [];
    const orUndefined = isOptional && type.kind !== 'any' ? ' | undefined' : '';
    return [...comment, `${inner}readonly ${key(name)}${isOptional ? '?' : ''}: ${typeOf(type, inner)}${orUndefined};`];
  });
  return `{\n${lines.join('\n')}\n${indent}}`;
}

function typeOf(type: ValueType, indent: string): string {
  switch (type.kind) {
    case 'any':
      return 'unknown';
    case 'integer':
      return 'number';
    case 'enum':
      return type.values.map(literal).join(' | ');
    case 'const':
      return literal(type.value);
    case 'nullable':
      return `${typeOf(type.type, indent)} | null`;
    case 'array': {
      const items = typeOf(type.items, indent);
      return /^\w+$/.test(items) || type.items.kind === 'object' ? `readonly ${items}[]` : `readonly (${items})[]`;
    }
    case 'map':
      return `Readonly<Record<string, ${typeOf(type.values, indent)}>>`;
    case 'object':
      return objectType(type.properties, indent);
    default:
      return type.kind;
  }
}

/** Returns the runtime's `Value` for each property, or undefined if there are none. */
export function valueTable(properties: readonly PropertyModel[]): object[] | undefined {
  if (properties.length === 0) return undefined;
  return properties.map(({ name, type, isOptional }) => ({
    name,
    type: runtimeType(type),
    isOptional: isOptional || undefined,
  }));
}

function runtimeType(type: ValueType): object {
  const { kind } = type;
  switch (kind) {
    case 'enum':
      return { kind, values: type.values };
    case 'const':
      return { kind, value: type.value };
    case 'nullable':
      return { kind, of: runtimeType(type.type) };
    case 'array':
      return { kind, of: runtimeType(type.items) };
    case 'map':
      return { kind, of: runtimeType(type.values) };
    case 'object':
      return { kind, properties: valueTable(type.properties) };
    default:
      return { kind };
  }
}
