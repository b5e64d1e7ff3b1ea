import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document, isCollection, isMap, isScalar, parse as parseYaml, visit } from 'yaml';
import { patched, splicesFor } from '../../../../cli/files/edit/patch.ts';
import { decode } from '../../../../cli/files/encoding.ts';
import { parse } from '../../../../cli/files/parse.ts';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };
const AWKWARD = ['', ' a ', 'a: b', '- a', "it's", '"', '#/a', 'a, b', '404', '007', 'no', 'null', '1e3', '*a', '{a}'];
const LINES = ['a\nb', 'a\nb\n', 'a\n\n', 'a\n# b\n', ' a\nb', 'Notes:\n- a\n', 'long '.repeat(30).trim()];
const keys = fc.constantFrom(...'abcdef', 'openapi', 'components', 'type', 'required', '200', '404', '500', '$ref');
const scalars = fc.constantFrom(...AWKWARD, ...LINES, 'word', 'é€', 0, -1.5, true, false, null, null);
const treeOf = (key, leaf, depth) =>
  depth === 0
    ? leaf
    : fc.oneof(leaf, fc.array(treeOf(key, leaf, depth - 1), { maxLength: 3 }), mappingOf(key, leaf, depth));
const mappingOf = (key, leaf, depth) =>
  fc.array(fc.tuple(key, treeOf(key, leaf, depth - 1)), { maxLength: 4 }).map(Object.fromEntries);

const anyText = fc.oneof(fc.constantFrom(...AWKWARD, '<<', '\ufeff', '\x85', '\t'), fc.string({ unit: 'binary' }));
const newKeys = fc.oneof(keys, anyText, fc.constantFrom('application/problem+json', '__proto__', 'k'.repeat(1100)));
const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);
const newValues = treeOf(newKeys, fc.oneof(scalars, anyText, numbers), 2);
const steps = fc.array(
  fc.record({ place: fc.nat(), kind: fc.constantFrom('remove', 'add', 'set'), key: newKeys, value: newValues }),
  { minLength: 1, maxLength: 8 },
);

const isObject = (value) => typeof value === 'object' && value !== null;
const placesIn = (value, path = []) => [
  { path, value },
  ...Object.entries(isObject(value) ? value : {}).flatMap(([key, item]) =>
    placesIn(item, [...path, Array.isArray(value) ? Number(key) : key]),
  ),
];
const isUnder = (path, above) => above.every((key, index) => path[index] === key);

/** Patches that do not contradict each other, so that a plain model tells their result. */
function patchesFor(data, chosen) {
  const places = placesIn(data);
  const patches = new Map();
  for (const { place, kind, key, value } of chosen) {
    const { path, value: old } = places[place % places.length];
    const name = (...more) => JSON.stringify([...path, ...more]);
    if (kind === 'remove' && path.length > 0) patches.set(name(), { path, remove: true });
    else if (!isObject(old)) patches.set(name(), { path, value });
    else if (Array.isArray(old)) patches.set(name('more'), { path, value: [value] });
    else if (!Object.hasOwn(old, key)) patches.set(name(key), { path, value: { [key]: value } });
  }
  return [...patches.values()];
}

function expected(old, patches, path = []) {
  const at = (place) => patches.filter((patch) => isDeepStrictEqual(patch.path, place));
  const given = at(path).map(({ value }) => value);
  if (!isObject(old)) return given.length > 0 ? given[0] : old;
  const kept = Object.entries(old).flatMap(([key, item]) => {
    const place = [...path, Array.isArray(old) ? Number(key) : key];
    return at(place).some(({ remove }) => remove) ? [] : [[key, expected(item, patches, place)]];
  });
  if (!Array.isArray(old)) return Object.fromEntries([...kept, ...given.flatMap(Object.entries)]);
  const elements = kept.map(([, item]) => item);
  return [...elements, ...given.flat().filter((item) => !elements.some((other) => isDeepStrictEqual(item, other)))];
}

/** YAML with flow collections, blank lines and comments where `dice` has them; and whose each comment is. */
function writeYaml(data, { dice, ...options }) {
  const document = new Document(data, { aliasDuplicateObjects: false });
  const comments = new Map();
  let throws = 0;
  const chance = (sides) => dice[throws++ % dice.length] % sides === 0;
  visit(document, { Collection: (_key, node) => void Object.assign(node, { flow: chance(5) }) });
  for (const { path } of placesIn(data).slice(1)) {
    const parent = path.length > 1 ? document.getIn(path.slice(0, -1), true) : document.contents;
    const value = document.getIn(path, true);
    const head = isMap(parent) ? parent.items.find((pair) => pair.value === value).key : value;
    const comment = () => [...comments.set(` note ${comments.size}.`, path).keys()].at(-1);
    const isFirst = parent.items[0] === value || parent.items[0].key === head;
    if (!isFirst && chance(3)) head.commentBefore = comment();
    if (!isFirst && chance(4)) head.spaceBefore = true;
    if (isScalar(value) && !isCollection(head) && !parent.flow && chance(4)) value.comment = comment();
  }
  return { text: document.toString(options), comments };
}

const yamlStyles = fc.record({
  dice: fc.array(fc.nat(59), { minLength: 7, maxLength: 20 }),
  indent: fc.integer({ min: 2, max: 4 }),
  indentSeq: fc.boolean(),
  lineWidth: fc.constantFrom(0, 30, 80),
  defaultStringType: fc.constantFrom('PLAIN', 'PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
  defaultKeyType: fc.constantFrom('PLAIN', null),
  nullStr: fc.constantFrom('null', '~', ''),
  trailingComma: fc.boolean(),
});
const endings = fc.constantFrom(
  (text) => text,
  (text) => text.replace(/\n$/, ''),
  (text) => `# Head\n---\n${text}...\n`,
  (text) => `${text}# Foot\n`,
);
const documents = mappingOf(keys, scalars, 4);
const read = (text) => parse('/api.yaml', decode(Buffer.from(text)));

test('YAML reads as intended, and keeps its line ends and the comments of what stays', () => {
  const newlines = fc.constantFrom('\n', '\r\n');
  const property = fc.property(documents, yamlStyles, endings, newlines, steps, (data, style, end, newline, chosen) => {
    const { text: written, comments } = writeYaml(data, style);
    const before = end(written).replaceAll('\n', newline);
    const file = read(before);
    fc.pre(isDeepStrictEqual(file.source?.data, data) && isDeepStrictEqual(secondOpinion(before), data));
    const patches = patchesFor(data, chosen);
    const after = patched(file, patches)?.toString();
    const context = JSON.stringify({ before, patches, after });

    expect(after && secondOpinion(after), context).toEqual(expected(data, patches));
    if (before.includes('\r')) expect(after, context).not.toMatch(/(?<!\r)\n|\r(?!\n)/);
    for (const [comment, path] of comments) {
      const above = patches.filter((patch) => isUnder(path, patch.path));
      const isRewritten = above.some((patch) => patch.path.length === path.length);
      if (above.some(({ remove }) => remove)) expect(after, context).not.toContain(comment);
      else if (!isRewritten) expect(after, context).toContain(comment);
    }
    for (const comment of before.match(/# (?:Head|Foot)/g) ?? []) expect(after, context).toContain(comment);
  });
  fc.assert(property, RUNS);
});

function secondOpinion(text) {
  try {
    return parseYaml(text, { logLevel: 'error' });
  } catch (error) {
    return error.message;
  }
}

test('JSON stays as JSON.stringify writes it, and the splices give the same text', () => {
  const property = fc.property(documents, fc.constantFrom(0, 2, 4, '\t'), steps, (members, indent, chosen) => {
    const data = { ...members, info: 1 };
    const before = JSON.stringify(data, null, indent);
    const patches = patchesFor(data, chosen);
    const after = patched(read(before), patches)?.toString();
    const context = JSON.stringify({ before, patches, after });

    expect(JSON.parse(after), context).toEqual(expected(data, patches));
    const shape = (text) =>
      text
        .replace(/"(?:[^"\\]|\\.)*"/g, '""')
        .replaceAll(',\n', '\n')
        .split(/[\n,]/).length;
    const margins = (text) =>
      text
        .split('\n')
        .map((line) => line.search(/\S/))
        .sort();
    const reprinted = JSON.stringify(JSON.parse(after), null, indent);
    expect([shape(after), margins(after)], context).toEqual([shape(reprinted), margins(reprinted)]);
    const apply = (text, splice) => text.slice(0, splice.start) + splice.text + text.slice(splice.end);
    expect(splicesFor(read(before), patches).reduceRight(apply, before)).toBe(after);
  });
  fc.assert(property, RUNS);
});
