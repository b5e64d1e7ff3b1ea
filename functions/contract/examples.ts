import { tryParseJson } from '../document/json.ts';
import { LIMITS } from '../document/limits.ts';
import { addressOf, child, elements, isMapping, isText, keysOf, member, type Node, rootOf } from '../document/node.ts';
import { refOf } from '../document/references.ts';
import { EACH, errorPath, fieldPath, nodesAt, valuesOfField } from '../error-paths.ts';
import type { BodyStandard, FieldType } from '../preset.ts';
import { readable } from '../text/markup.ts';
import type { DeclaredValue, Example } from './model.ts';

/** Reads an example. A string that contains JSON is parsed. */
export function readExample(node: Node): Example {
  if (typeof node.value !== 'string') return { node, data: node };
  const data = tryParseJson(node.value);
  return { node, data: data === undefined ? node : rootOf({ uri: '', data }) };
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

/**
 * Returns the individual errors in an example, such as the elements of its `errors` array. `depth` says how many steps
 * of the path to the errors lie above the example. It is 0 for an example of the whole body.
 */
export function errorsIn({ data }: Example, body: BodyStandard, depth = 0): Node[] {
  return nodesAt(data, errorPath(body).slice(depth));
}

const HAS_TYPE: Record<FieldType, (value: unknown) => boolean> = {
  string: isText,
  integer: Number.isInteger,
  number: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  array: Array.isArray,
  object: isMapping,
};

/** Returns the fields that an error lacks or has with the wrong type. An empty string counts as missing. */
export function lackedFields(error: Node, fields: BodyStandard['fields']): string[] {
  return Object.keys(fields).filter((name) => !HAS_TYPE[fields[name] as FieldType](member(error.value, name)));
}

/**
 * Returns the code or reason that an error needs but lacks, where `fields` does not require it: a code that is present
 * but empty, or a reason that `reasonRequired` asks for.
 */
export function lackedNames(error: Node, body: BodyStandard): string[] {
  const { code, reason, reasonRequired, fields } = body;
  const isBlank = ({ value }: Node) => typeof value === 'string' && !isText(value);
  return [
    ...(code !== undefined && nodesAt(error, fieldPath(body, code)).some(isBlank) ? [code] : []),
    ...(reason !== undefined && reasonRequired && valuesOfField(error, body, reason).length === 0 ? [reason] : []),
  ].filter((name) => !Object.hasOwn(fields, name));
}

/** RFC 9457 tells clients to ignore a null member, so in problem details that is no value. */
export function ignoresNull(body: BodyStandard): boolean {
  return body.mediaType === 'application/problem+json' || body.defaultCode === 'about:blank';
}

function presentValues(error: Node, body: BodyStandard, field: string): Node[] {
  return nodesAt(error, fieldPath(body, field)).filter(({ value }) => value !== null || !ignoresNull(body));
}

/** Returns the optional fields that an error has with the wrong type. */
export function mistypedFields(error: Node, body: BodyStandard): [name: string, type: FieldType][] {
  const hasType = (value: unknown, type: FieldType) =>
    HAS_TYPE[type](value) || (type === 'string' && typeof value === 'string');
  return Object.entries(body.optionalFields ?? {}).filter(([name, type]) =>
    presentValues(error, body, name).some(({ value }) => !hasType(value, type)),
  );
}

/** Returns the names of the fields whose values the rules check, such as `code`, `reason` and `message`. */
export function valueFields(body: BodyStandard): string[] {
  const { fields, optionalFields = {}, statusFields = {}, titles = {}, code, reason, message, status } = body;
  const names = [fields, optionalFields, ...Object.values(statusFields), ...Object.values(titles)].flatMap(Object.keys);
  return [...new Set([...names, code, reason, message, status])].filter((name) => name !== undefined);
}

/** Returns the values that an example gives to `fields`, and every message in it. */
export function declaredValuesIn(
  example: Example,
  body: BodyStandard,
  fields: readonly string[],
  depth = 0,
): DeclaredValue[] {
  const declaredValues: DeclaredValue[] = [];
  const declare = (field: string, { at, text }: { at: Node; text: string }, error: Node) =>
    declaredValues.push({
      field,
      text,
      at: placeIn(example, at),
      codes: valuesOfField(error, body, body.code).map((code) => code.text),
      message: valuesOfField(error, body, body.message)[0]?.text,
      error,
    });
  const { code, message, defaultCode } = body;
  for (const error of errorsIn(example, body, depth)) {
    for (const field of fields)
      if (field !== message) for (const value of valuesOfField(error, body, field)) declare(field, value, error);
    if (code !== undefined && defaultCode !== undefined && isMapping(error.value) && refOf(error) === undefined) {
      if (presentValues(error, body, code).length === 0) declare(code, { at: error, text: defaultCode }, error);
    }
  }
  if (message === undefined) return declaredValues;
  // A message can leak internals whatever the structure of the body, so we look for messages at every depth.
  const messageKey = String(fieldPath(body, message).findLast((step) => step !== EACH)).toLowerCase();
  const findMessages = (node: Node | undefined, level: number): void => {
    if (typeof node?.value !== 'object' || level > LIMITS.nesting) return;
    for (const key of keysOf(node)) {
      const at = child(node, key);
      if (key.toLowerCase() === messageKey && isText(at?.value)) declare(message, { at, text: at.value }, node);
      findMessages(at, level + 1);
    }
    for (const element of elements(node)) findMessages(element, level + 1);
  };
  findMessages(example.data, 0);
  return declaredValues;
}
