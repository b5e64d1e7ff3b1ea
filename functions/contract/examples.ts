import { LIMITS } from '../document/limits.ts';
import { addressOf, child, elements, isMapping, isText, keysOf, member, type Node, rootOf } from '../document/node.ts';
import type { BodyStandard, FieldType } from '../preset.ts';
import { readable } from '../text/markup.ts';
import type { DeclaredValue, Example } from './model.ts';

/** What an example shows: the whole body, the array of errors, or a single error. */
export type Level = 'root' | 'list' | 'item';

/** Reads an example. A string that contains JSON is parsed. */
export function readExample(node: Node): Example {
  if (typeof node.value !== 'string') return { node, data: node };
  try {
    return { node, data: rootOf({ uri: '', data: JSON.parse(node.value) }) };
  } catch {
    return { node, data: node };
  }
}

/** Reads an example of any media type. For HTML it keeps the visible text, and for XML the markup as well. */
export function readOtherExample(node: Node): Example {
  const { value } = node;
  if (typeof value !== 'string' || !/^\s*</.test(value)) return readExample(node);
  const isPage = /<(?:!doctype html|html|head|body)\b/i.test(value);
  return { node, data: rootOf({ uri: '', data: isPage ? readable(value) : `${readable(value)}\n${value}` }) };
}

/** Returns a key that is the same for every usage of one example. */
export function identityOf({ node }: Example): unknown {
  return typeof node.value === 'object' && node.value !== null ? node.value : addressOf(node);
}

/**
 * Returns the node at which to report a part of an example. For an example written as a string, that is the whole
 * string.
 */
export function placeIn(example: Example, part: Node): Node {
  return example.data === example.node ? part : example.node;
}

/** Returns the individual errors in an example, such as the elements of its `errors` array. */
export function errorsIn({ data }: Example, level: Level, body: BodyStandard): Node[] {
  if (level === 'item' || body.list === undefined) return [data];
  return elements(level === 'list' ? data : child(data, body.list));
}

const HAS_TYPE: Record<FieldType, (value: unknown) => boolean> = {
  string: isText,
  number: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  array: Array.isArray,
  object: isMapping,
};

/** Returns the fields that an error lacks or has with the wrong type. An empty string counts as missing. */
export function lackedFields(error: Node, fields: BodyStandard['fields']): string[] {
  return Object.keys(fields).filter((name) => !HAS_TYPE[fields[name] as FieldType](member(error.value, name)));
}

/** Returns the names of the fields whose values the rules check, such as `code`, `reason` and `message`. */
export function valueFields(body: BodyStandard): string[] {
  return [
    ...new Set(
      [body.fields, ...Object.values(body.statusFields ?? {}), ...Object.values(body.titles ?? {})].flatMap(
        Object.keys,
      ),
    ),
  ];
}

/** Returns the values that an example gives to `fields`, and every message in it. */
export function declaredValuesIn(
  example: Example,
  level: Level,
  body: BodyStandard,
  fields: readonly string[],
): DeclaredValue[] {
  const declaredValues: DeclaredValue[] = [];
  const declared = (field: string, node: Node | undefined, holder: Node) => {
    if (!isText(node?.value)) return;
    const code = body.code === undefined ? undefined : member(holder.value, body.code);
    const message = member(holder.value, body.message);
    declaredValues.push({
      field,
      text: node.value,
      at: placeIn(example, node),
      codes: isText(code) ? [code] : [],
      message: isText(message) ? message : undefined,
    });
  };
  for (const error of errorsIn(example, level, body)) {
    for (const field of fields) if (field !== body.message) declared(field, child(error, field), error);
  }
  // A message can leak internals whatever the structure of the body, so we look for messages at every depth.
  const findMessages = (node: Node | undefined, depth: number): void => {
    if (typeof node?.value !== 'object' || depth > LIMITS.nesting) return;
    for (const key of keysOf(node)) {
      if (key.toLowerCase() === body.message.toLowerCase()) declared(body.message, child(node, key), node);
      findMessages(child(node, key), depth + 1);
    }
    for (const element of elements(node)) findMessages(element, depth + 1);
  };
  findMessages(example.data, 0);
  return declaredValues;
}
