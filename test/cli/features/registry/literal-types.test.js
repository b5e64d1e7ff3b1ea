import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Additions } from '../../../../functions/registry/addition.ts';
import { PLACEHOLDER } from '../../../../functions/registry/placeholder.ts';
import { Registry } from '../../../../functions/registry/registry.ts';
import { guardia } from '../../../../ruleset/presets/guardia.ts';
import { run, runJson } from '../../../support/command.js';
import {
  errorItem,
  errorsOf,
  example,
  jsonResponse,
  listing,
  returning,
  string,
  to,
  V31,
} from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const CODE = 'ERR404_NOT_FOUND';
const [GONE, LENT] = ['The book is gone.', 'The book is lent out.'];
const literal = (value, more) => ({ ...string, const: value, ...more });
const model = (reason, more, message = string) => ({ ...errorItem({ code: literal(CODE), reason, message }), ...more });
const gone = (more, message) => model(literal('GONE'), more, message);
const both = (more) => model({ ...string, enum: ['GONE', 'LENT'], ...more }, { description: 'No book is at hand.' });
const base = { ...errorItem({ code: literal(CODE) }), description: 'Anything that the library refuses.' };
const extending = (reason, more) => ({ allOf: [to('schemas/Base')], properties: { reason: literal(reason) }, ...more });

async function add(contract) {
  const where = folder({ 'r.yaml': contract['x-known-errors'], 'api.yaml': contract });
  const result = await run(where, 'registry add api.yaml --registry r.yaml');
  const reasons = Object.entries(parse(where.read('r.yaml')).codes[CODE].reasons);
  return { where, ...result, messages: reasons.map(([, { message }]) => message) };
}

test.each([
  ["the message's const", gone({ description: LENT }, literal(GONE)), [GONE]],
  ["the message's default", gone({}, { ...string, default: GONE }), [GONE]],
  ["the reason's description", model(literal('GONE', { description: GONE }), { description: LENT }), [GONE]],
  ['a description beside a $ref', model({ ...to('schemas/Gone'), description: GONE }), [GONE]],
  ["a docstring's first paragraph", gone({ description: 'The book\n  is gone.\n\nArgs: none' }), [GONE]],
  ['a subtype', extending('GONE', { description: GONE }), [GONE]],
  ['a subtype that only a mapping names', to('schemas/Mapped'), [GONE]],
  [
    'each model of a union',
    { oneOf: [gone({ description: GONE }), extending('LENT', { description: LENT })] },
    [GONE, LENT],
  ],
  [
    'an annotated enum',
    model({ oneOf: [literal('GONE', { description: GONE }), literal('LENT', { title: LENT })] }),
    [GONE, LENT],
  ],
  ['x-enum-descriptions', both({ 'x-enum-descriptions': [GONE, LENT] }), [GONE, LENT]],
  ['x-enumDescriptions', both({ 'x-enumDescriptions': { LENT } }), [PLACEHOLDER, LENT]],
  ['x-enum-comments', both({ 'x-enum-varnames': ['A', 'B'], 'x-enum-comments': { A: GONE } }), [GONE, PLACEHOLDER]],
  ['x-ms-enum', both({ 'x-ms-enum': { values: [{ value: 'GONE', description: GONE }] } }), [GONE, PLACEHOLDER]],
  ['a list in a description', both({ description: `* \`GONE\` - ${GONE}\n* \`LENT\` - ${LENT}` }), [GONE, LENT]],
  ['examples of the fields', { ...model({ ...string, example: 'GONE' }, {}, { ...string, example: GONE }) }, [GONE]],
  ['the next text after a leak', gone({ description: GONE }, literal('Host 10.0.0.8 is down.')), [GONE]],
  [
    'the next text after boilerplate',
    model(literal('GONE', { description: 'The error reason.' }), { description: GONE }),
    [GONE],
  ],
  ['no title', model(literal('GONE', { title: 'Book Reason' }), { title: 'Book Gone' }), [PLACEHOLDER]],
  ["no generator's words", gone({ description: 'Usage docs: https://docs.pydantic.dev/2.9/' }), [PLACEHOLDER]],
  ["no base's text", extending('GONE'), [PLACEHOLDER]],
  ['no text of an open envelope', model({ ...string, example: 'GONE' }, { description: LENT }), [PLACEHOLDER]],
  ['no text of two reasons', both({ 'x-enum-descriptions': [GONE] }), [PLACEHOLDER, PLACEHOLDER]],
  [
    'no text that was copied',
    { oneOf: ['GONE', 'LENT'].map((name) => model(literal(name), { description: GONE })) },
    [PLACEHOLDER, PLACEHOLDER],
  ],
])('takes %s', async (_name, item, messages) => {
  const schemas = {
    Base: base,
    Gone: literal('GONE'),
    Mapped: { ...base, discriminator: { propertyName: 'reason', mapping: { GONE: to('schemas/Subtype').$ref } } },
    Subtype: { allOf: [to('schemas/Mapped')], description: GONE },
  };
  expect(await add(listing(errorsOf(item), { ...V31, schemas }))).toMatchObject({ status: 0, messages });
});

test('a placeholder lets the contract pass, and registry check warns of it', async () => {
  const { where, stdout } = await add(listing(errorsOf(gone()), V31));
  expect(stdout).toMatch(/GONE .*no message yet.*\n.*Replace each "TODO:" in r\.yaml/);
  expect((await runJson(where, 'api.yaml --registry r.yaml')).rules).toEqual([]);
  expect(await run(where, 'registry check r.yaml')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^r\.yaml:\d+:\d+: warning: the message of GONE is a placeholder/),
  });
  expect((await run(where, 'registry check r.yaml -F warn')).status).toBe(1);
});

test('an example comes first, and gives a code to a reason of a shared enum', async () => {
  const code = { ...string, enum: [CODE, 'ERR500_INTERNAL_ERROR'] };
  const reason = { ...string, enum: ['GONE', 'CRASHED'], 'x-enumDescriptions': { GONE: LENT } };
  const response = (sample) => jsonResponse({ schema: errorsOf(errorItem({ code, reason })), example: sample });
  const contract = returning({
    404: response(example(404, { reason: 'GONE', message: GONE })),
    500: response(example(500)),
  });
  expect(await add(contract)).toMatchObject({ status: 0, messages: [GONE] });
});

test("one entry's patch brings its new code along", () => {
  expect(new Additions(new Registry({}), guardia).patchFor({ code: 'ERR410_GONE', reason: 'GONE' }, 'never')).toEqual({
    path: ['codes', 'ERR410_GONE'],
    value: { retry: 'never', reasons: { GONE: { message: PLACEHOLDER } } },
  });
});
