import fs from 'node:fs';
import { expect, test } from 'vitest';
import { expectUserError, runJson } from '../../support/command.js';
import {
  api,
  errorItem,
  errorsOf,
  example,
  jsonResponse,
  operation,
  registry,
  returning,
  shaped,
  TINY,
  to,
} from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const SMALL_HEAP = { nodeOptions: ['--max-old-space-size=512'] };
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** So many operations, each with a schema of its own for its 404. */
function spread(length, schemaOf, schemas, root) {
  const paths = range(length, (n) => [`/p${n}`, { get: operation({ 404: jsonResponse({ schema: schemaOf(n) }) }) }]);
  return api(Object.fromEntries(paths), { schemas, ...root });
}

/** Schemas S0 to S(levels), each made of the next. */
function tower(levels, compose) {
  const schemas = Object.fromEntries(range(levels, (level) => [`S${level}`, compose(to(`schemas/S${level + 1}`))]));
  return shaped(to('schemas/S0'), { schemas: { ...schemas, [`S${levels}`]: errorsOf() } });
}

test.each([
  ['nesting in JSON', `{"openapi":"3.0.3","x":${'['.repeat(200_000)}${']'.repeat(200_000)}}`, /nests deeper/],
  ['nesting in YAML', `${TINY}x-a: ${'['.repeat(200_000)}${']'.repeat(200_000)}`, /nests deeper/],
  [
    'nesting through aliases',
    `${TINY}x-0: &a0 []\n${range(600, (n) => `x-${n + 1}: &a${n + 1} [*a${n}]\n`).join('')}`,
    /nests deeper/,
  ],
  [
    'alias expansion',
    `${TINY}x-0: &a0 [a]\n${range(40, (n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join('')}`,
    /aliases expand/,
  ],
  [
    'merged keys',
    `${TINY}x-0: &a {${range(2000, (n) => `k${n}: 1`)}}\nx-1: [${range(1000, () => '{<<: *a}')}]`,
    /merge keys/,
  ],
  [
    'width',
    spread(1000, () => ({ allOf: [to('schemas/Wide')] }), { Wide: { allOf: range(1000, () => errorsOf()) } }),
    /wide allOf/,
  ],
  ['composition', tower(5000, (next) => ({ allOf: [next] })), /limit of 200/],
])('%s past its limit is refused', async (_name, content, pattern) => {
  await expectUserError(
    folder({ 'api.yaml': content }),
    'api.yaml',
    new RegExp(`api\\.yaml was refused.*${pattern.source}`),
    SMALL_HEAP,
  );
});

test.each(['big.yaml', 'api.yaml', 'tiny.yaml --registry big.yaml', 'tiny.yaml --baseline big.yaml'])(
  'a file past the size limit is rejected: %s',
  async (args) => {
    const where = folder({ 'big.yaml': '', 'tiny.yaml': TINY, 'api.yaml': returning({ 404: { $ref: 'big.yaml' } }) });
    fs.truncateSync(where.path('big.yaml'), 129 * 2 ** 20);
    await expectUserError(where, args, /big\.yaml.*128 MiB/, SMALL_HEAP);
  },
);

test.each(['allOf', 'oneOf', 'anyOf'])('%s that doubles at each of 60 levels is read', async (keyword) => {
  const where = folder({ 'api.yaml': tower(60, (next) => ({ [keyword]: [next, next] })) });
  expect((await runJson(where, 'api.yaml', SMALL_HEAP)).rules).toEqual([]);
});

test('long messages that nearly match a pattern are scanned to the end', async () => {
  const starts = ['at a.', 'select ', '/a', 'a.', '1', '1 ', 'user ', 'password ', 'eyJ', ' ', 'a-'];
  const errors = starts.map((start) => example(401, { message: `${start.repeat(200_000)} from 10.0.0.8` }).errors[0]);
  const where = folder({ 'api.yaml': returning({ 401: jsonResponse({ schema: errorsOf(), example: { errors } }) }) });
  const { findings } = await runJson(where, 'api.yaml', SMALL_HEAP);
  expect(findings.filter(({ message }) => message.includes('private address'))).toHaveLength(starts.length);
});

test.each([
  [
    'an enum',
    (names) => errorItem({ code: { const: 'ERR404_NOT_FOUND' }, reason: { enum: names } }),
    () => ({ allOf: [to('schemas/Item')] }),
  ],
  [
    'a oneOf',
    (names) => ({
      oneOf: names.map((name) => errorItem({ code: { const: 'ERR404_NOT_FOUND' }, reason: { const: name } })),
    }),
    () => to('schemas/Item'),
  ],
])('3,000 responses may share %s of 3,000 reasons, each with the right suggestion', async (_name, itemOf, usage) => {
  const names = range(3000, (n) => `THING_${n}_MISSING`);
  const reasons = Object.fromEntries(names.map((name) => [name, { message: 'Gone.' }]));
  const Item = itemOf([...names.slice(1), 'THING_0_MISING']);
  const contract = spread(
    3000,
    () => errorsOf(usage()),
    { Item },
    { 'x-known-errors': registry({ ERR404_NOT_FOUND: { reasons } }) },
  );
  const { findings } = await runJson(folder({ 'api.json': contract }), 'api.json', SMALL_HEAP);
  expect(findings).toMatchObject([{ message: expect.stringContaining('Did you mean THING_0_MISSING?') }]);
});
