import { describe, expect, test } from 'vitest';
import { loadFiles } from '../../../functions/document/load.ts';
import { addressOf, child, rootOf } from '../../../functions/document/node.ts';
import { HIDDEN } from '../../../functions/document/references.ts';
import {
  bare,
  errorsOf,
  example,
  jsonResponse,
  operation,
  returning,
  shaped,
  single,
  string,
  to,
  V31,
  V32,
} from '../../support/contracts.js';
import { lintBoth, lintOurs } from '../../support/engines.js';

const SITE = 'https://example.com';
const ref = ($ref) => ({ $ref });
const sound = errorsOf();
const using = (target, schemas, root) => shaped(ref(target), { ...V31, schemas, ...root });
const split = (root, others) => ({ files: { 'api.yaml': root, ...others } });
const rules = async (input) => (await lintBoth(input)).map(({ rule }) => rule);
const responseWith = (schema) => jsonResponse({ schema, example: example(404) });

/** Each layout leads to `it`. A wrong turn leads to `other`, or nowhere. */
const LAYOUTS = {
  'the root by its $self': (it) =>
    using(`${SITE}/api#/components/schemas/A`, { A: it }, { ...V32, $self: `${SITE}/api` }),
  'the root by a name relative to its $self': (it) =>
    using('api#/components/schemas/A', { A: it }, { ...V32, $self: `${SITE}/api` }),
  'the root by its relative $self': (it) =>
    using('/v1/api#/components/schemas/A', { A: it }, { ...V32, $self: '/v1/api' }),
  'a sibling under an absolute $self': (it) =>
    split(using('a.yaml', {}, { ...V32, $self: `${SITE}/api` }), { 'a.yaml': it }),
  'a sibling under a relative $self': (it) =>
    split(using('a.yaml', {}, { ...V32, $self: '/v1/api' }), { 'a.yaml': it }),
  'a file that a relative $self moves': (it, other) =>
    split(using('a.yaml', {}, { ...V32, $self: 'v1/api' }), { 'v1/a.yaml': it, 'a.yaml': other }),
  'a sibling by its $self': (it) =>
    split(using(`${SITE}/a.yaml#/components/schemas/A`, {}, { ...V32, $self: `${SITE}/api` }), {
      'a.yaml': { ...V32, $self: `${SITE}/a.yaml`, components: { schemas: { A: it } } },
    }),
  'the root from a file, by its $self': (it) =>
    split(using('a.yaml', { A: it }, { ...V32, $self: `${SITE}/api` }), {
      'a.yaml': ref(`${SITE}/api#/components/schemas/A`),
    }),
  'a sibling under an absolute $id': (it) =>
    split(using('s/a.yaml'), { 's/a.yaml': { $id: `${SITE}/a`, ...ref('b.yaml') }, 's/b.yaml': it }),
  'an $id relative to $self': (it) => using(`${SITE}/a`, { A: { $id: 'a', ...it } }, { ...V32, $self: `${SITE}/api` }),
  'a nested $id among namesakes': (it, other) =>
    using(`${SITE}/a/one`, {
      A: { $id: `${SITE}/a/`, $defs: { One: { $id: 'one', ...it } } },
      B: { $id: `${SITE}/b/`, $defs: { One: { $id: 'one', ...other } } },
    }),
  'an $id in a file that is met later': (it) =>
    split(using(`${SITE}/a`, { Later: ref('b.yaml') }), {
      'b.yaml': ref('c.yaml'),
      'c.yaml': { $id: `${SITE}/a`, ...it },
    }),
  'a URN in a file that is met later': (it) =>
    split(using('urn:books:a#/$defs/A', { Later: ref('b.yaml') }), {
      'b.yaml': { $id: 'urn:books:a', $defs: { A: it } },
    }),
  'an $id before a file that only has its name': (it, other) =>
    split(using('a.yaml', { Later: ref('b.yaml') }, { ...V32, $self: `${SITE}/api` }), {
      'a.yaml': other,
      'b.yaml': { $id: `${SITE}/a.yaml`, ...it },
    }),
  'an anchor of its own resource': (it, other) =>
    using('urn:books:a', {
      A: { $id: 'urn:books:a', ...ref('#one'), $defs: { One: { $anchor: 'one', ...it } } },
      B: { $id: 'urn:books:b', $defs: { One: { $anchor: 'one', ...other } } },
    }),
  'an anchor of another file': (it) =>
    split(using('a.yaml#one'), { 'a.yaml': { $defs: { One: { $anchor: 'one', ...it } } } }),
  'a component from below an $id': (it) => using('A', { A: { $id: 'A', ...to('schemas/B') }, B: it }),
  'a pointer within an $id': (it, other) =>
    using('A', { A: { $id: 'A', ...ref('#/$defs/B'), $defs: { B: it } } }, { $defs: { B: other } }),
  'an $id as it is written': (it) => using('s/A', { A: { $id: 's/A', ...ref('s/B') }, B: { $id: 's/B', ...it } }),
  'an $id past its copies in data': (it, other) => {
    const copy = { $id: 'urn:books:a', ...other };
    const data = { example: copy, examples: [copy], default: copy, const: copy, enum: [copy] };
    return using(
      'urn:books:a',
      { A: { $id: 'urn:books:a', ...it }, B: data },
      { components: { examples: { C: { value: copy } } } },
    );
  },
  'an $id on a property named like a keyword': (it) =>
    using('urn:books:a', { A: { properties: { $id: string, example: { $id: 'urn:books:a', ...it } } } }),
};

describe.each(Object.entries(LAYOUTS))('finds %s', (_name, layout) => {
  test('and passes it', async () => expect(await rules(layout(sound, string))).toEqual([]));
  test('and checks it', async () => expect(await rules(layout(string, sound))).toEqual(['error-envelope']));
});

test.each([
  ['an anchor under another $id', using('#one', { A: { $id: 'urn:books:a', $anchor: 'one', ...sound } })],
  ['an $id in an example', using('urn:books:a', { A: { examples: [{ $id: 'urn:books:a', ...sound }] } })],
  ['an $id before 3.1', shaped(ref('urn:books:a'), { schemas: { A: { $id: 'urn:books:a', ...sound } } })],
  ['a missing sibling of $self', using('a.yaml', {}, { ...V32, $self: `${SITE}/api` })],
])('%s is an invalid-ref', async (_name, input) => expect(await rules(input)).toEqual(['invalid-ref']));

test('a broken $dynamicRef is an invalid-ref at its key, from 3.1 on', async () => {
  const schemas = { A: { $dynamicRef: '#nope' } };
  expect(await lintOurs(returning({}, { schemas }))).toEqual([]);
  expect(await lintOurs(returning({}, { ...V31, schemas }))).toMatchObject([
    {
      rule: 'invalid-ref',
      at: 'api.yaml#/components/schemas/A/$dynamicRef',
      message: expect.stringContaining('The $dynamicRef "#nope" names no anchor'),
    },
  ]);
});

test('a broken mapping is no finding', async () => {
  const mapping = { a: 'Nope', b: '#/nope', c: 'nope.yaml', d: `${SITE}/nope`, e: null };
  expect(await rules(returning({}, { schemas: { A: { discriminator: { mapping } } } }))).toEqual([]);
});

describe('a missing externalValue', () => {
  const examples = { a: { externalValue: 'nope.json' } };
  const response = jsonResponse({ schema: sound, examples });
  const broken = async (input) => (await lintOurs(input)).filter(({ rule }) => rule === 'invalid-ref');

  test.each(['404', '5XX', 'default'])('is an invalid-ref under %s', async (status) => {
    const responses = { A: jsonResponse({ schema: sound, examples: { a: to('examples/a') } }) };
    expect(
      await broken(returning({ [status]: to('responses/A') }, { responses, components: { examples } })),
    ).toMatchObject([
      {
        at: 'api.yaml#/components/examples/a/externalValue',
        message: expect.stringContaining('The externalValue "nope.json" cannot be read'),
      },
    ]);
  });

  test.each([
    ['a success', returning({ 200: response })],
    ['XML', returning({ 404: { ...bare, content: { 'application/xml': { examples } } } })],
    ['a component that no error uses', returning({}, { responses: { A: response }, components: { examples } })],
    [
      'a callback',
      single('post', operation({}, { callbacks: { a: { b: { post: { responses: { 404: response } } } } } })),
    ],
    ['a URL', returning({ 404: jsonResponse({ schema: sound, examples: { a: { externalValue: `${SITE}/a` } } }) })],
  ])('is none for %s', async (_name, input) => expect(await broken(input)).toEqual([]));
});

describe('References', () => {
  async function load(data, others = {}) {
    const asked = [];
    const files = new Map(Object.entries(others).map(([uri, data]) => [uri, { uri, data }]));
    const source = { uri: '/api.yaml', data };
    const { references } = await loadFiles(source, 3.2, (uri) => {
      asked.push(uri);
      return files.get(uri) ?? { problem: 'is missing.' };
    });
    return { references, asked, at: (pointer) => pointer.split('/').reduce(child, rootOf(source)) };
  }

  test('never asks for a URL that a local file declares', async () => {
    const { asked } = await load(
      returning({ 404: responseWith(ref(`${SITE}/a`)) }, { schemas: { A: ref('a.yaml') } }),
      {
        '/a.yaml': { $id: `${SITE}/a` },
      },
    );
    expect(new Set(asked)).toEqual(new Set(['/a.yaml']));
  });

  test('gives the dynamic anchors of one resource', async () => {
    const A = { $id: 'a', items: { $dynamicAnchor: 'item' }, not: { $id: 'b', $dynamicAnchor: 'other' } };
    const { references, at } = await load({ components: { schemas: { A } } });
    const anchors = references.dynamicAnchors(at('components/schemas/A'));
    expect([...anchors.keys()]).toEqual(['item']);
    expect(references.dynamicAnchors(at('components/schemas/A/items'))).toBe(anchors);
    expect(references.dynamicAnchors(at('components')).size).toBe(0);
  });

  test('opens the files that only a dynamic anchor names', async () => {
    const $defs = { List: { $dynamicRef: '#one' }, One: { $dynamicAnchor: 'one' } };
    const { asked } = await load(using('a.yaml#/$defs/List'), {
      '/a.yaml': { $defs: { ...$defs, Two: { $dynamicAnchor: 'two', ...ref('b.yaml') } } },
    });
    expect(asked).toContain('/b.yaml');
  });

  test('maps names and references, with the entry document in reach of a file', async () => {
    const discriminator = { mapping: { a: 'A', b: 'b.yaml', c: 'Nope' }, defaultMapping: '#/$defs/D' };
    const { references, at } = await load(
      { components: { schemas: { A: {}, Base: ref('base.yaml') } } },
      { '/base.yaml': { discriminator, $defs: { D: {} } }, '/b.yaml': {} },
    );
    const targets = references.mapped(child(references.follow(at('components/schemas/Base')), 'discriminator'));
    expect(targets.map((node) => (node === HIDDEN ? 'hidden' : addressOf(node)))).toEqual([
      '/api.yaml#/components/schemas/A',
      '/b.yaml#',
      'hidden',
      '/base.yaml#/$defs/D',
    ]);
  });

  test('reads a local externalValue only', async () => {
    const [a, b, c] = ['a.json', 'nope.json', `${SITE}/a`].map((externalValue) => ({ externalValue }));
    const { references, at } = await load({ a, b, c, d: { value: 1 } }, { '/a.json': example(404) });
    expect(references.external(at('a')).value).toEqual(example(404));
    expect(references.external(at('b'))).toBe(HIDDEN);
    expect(references.external(at('c'))).toBe('remote');
    expect(references.external(at('d'))).toBeUndefined();
  });
});
