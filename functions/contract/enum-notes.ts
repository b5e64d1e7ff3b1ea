import { isMapping, isText, member } from '../document/node.ts';
import type { Keywords } from './shape.ts';

/** Extensions that describe enum values. Each holds a list in the order of `enum`, or a mapping from value to text. */
export const ENUM_NOTE_EXTENSIONS = [
  'x-enum-descriptions',
  'x-enumDescriptions',
  'x-speakeasy-enum-descriptions',
  'enumDescriptions',
  'markdownEnumDescriptions',
  'meta:enum',
];
/** Matches a line such as "* `NOT_FOUND` - No such invoice", which drf-spectacular and protobuf generators write. */
export const BULLET = /^[ \t]*[-*][ \t]+[`*]{0,3}(\w+)[`*]{0,3}[ \t]*[-:–—][ \t]+(.+)$/gm;

/** Returns the descriptions that a schema gives to individual enum values, as `[value, description]` pairs. */
export function enumNotes({ node: { value: schema }, values = [] }: Keywords): [string, string][] {
  const names = values.map(({ value }) => (typeof value === 'number' ? String(value) : value));
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const pairsOf = (notes: unknown): unknown[][] => {
    if (isMapping(notes)) return Object.entries(notes);
    // A list of another length could put each text on the wrong value.
    return listOf(notes).length === names.length ? listOf(notes).map((text, index) => [names[index], text]) : [];
  };
  const objects = [member(schema, 'x-extensible-enum'), member(member(schema, 'x-ms-enum'), 'values')].flatMap(listOf);
  const description = member(schema, 'description');
  return [
    ...ENUM_NOTE_EXTENSIONS.flatMap((key) => pairsOf(member(schema, key))),
    ...objects.map((entry) => [member(entry, 'value'), member(entry, 'description')]),
    // swag keys its comments by the name of the Go constant.
    ...pairsOf(member(schema, 'x-enum-varnames')).map(([value, name]) => [
      value,
      isText(name) && member(member(schema, 'x-enum-comments'), name),
    ]),
    ...[...(isText(description) ? description : '').matchAll(BULLET)].map(([, value, text]) => [value, text]),
  ].filter((pair): pair is [string, string] => pair.every(isText));
}
