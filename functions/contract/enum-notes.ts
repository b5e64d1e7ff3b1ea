import { isMapping, isText, member } from '../document/node.ts';
import type { Keywords } from './shape.ts';

/** Each is a list beside `enum`, or a mapping from the value. */
const EXTENSIONS = [
  'x-enum-descriptions',
  'x-enumDescriptions',
  'x-speakeasy-enum-descriptions',
  'enumDescriptions',
  'markdownEnumDescriptions',
  'meta:enum',
];
/** A line of a description that lists the values, as drf-spectacular and protobuf's generators write it. */
const BULLET = /^[ \t]*[-*][ \t]+[`*]{0,3}(\w+)[`*]{0,3}[ \t]*[-:–—][ \t]+(.+)$/gm;

/** What a schema says of single values of its enum, as pairs of the value and the text. */
export function enumNotes({ node: { value: schema }, values = [] }: Keywords): [string, string][] {
  const names = values.map(({ value }) => value);
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const pairsOf = (notes: unknown): unknown[][] => {
    if (isMapping(notes)) return Object.entries(notes);
    // A list of another length could put each text on the wrong value.
    return listOf(notes).length === names.length ? listOf(notes).map((text, index) => [names[index], text]) : [];
  };
  const objects = [member(schema, 'x-extensible-enum'), member(member(schema, 'x-ms-enum'), 'values')].flatMap(listOf);
  const description = member(schema, 'description');
  return [
    ...EXTENSIONS.flatMap((key) => pairsOf(member(schema, key))),
    ...objects.map((entry) => [member(entry, 'value'), member(entry, 'description')]),
    // swag keys its comments by the name of the Go constant.
    ...pairsOf(member(schema, 'x-enum-varnames')).map(([value, name]) => [
      value,
      isText(name) && member(member(schema, 'x-enum-comments'), name),
    ]),
    ...[...(isText(description) ? description : '').matchAll(BULLET)].map(([, value, text]) => [value, text]),
  ].filter((pair): pair is [string, string] => pair.every(isText));
}
