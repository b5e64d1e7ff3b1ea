import { expect, test } from 'vitest';
import { run, runJson } from '../../../support/command.js';
import { entryProject, linkOf, object, problem, response } from '../../../support/entry-project.js';

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const base = { $ref: '#/components/schemas/Problem' };
const entry = {
  status: 500,
  title: 'It failed',
  message: 'Step {step} of {steps} failed.',
  params: { steps: { ...integer, example: 5 } },
  fields: { step: { ...integer, example: 2 }, hint: { ...string, optional: true } },
};
const registryWith = (more) => ({ docs: linkOf('{code}'), codes: { failure: { ...entry, ...more } } });
const sent = problem('failure', { title: 'It failed', detail: 'Step 2 of 5 failed.', step: 2 });

function exampleIn(where) {
  const { content } = JSON.parse(where.read('api.json')).paths['/orders'].get.responses[500];
  return content['application/problem+json'].examples?.failure.value;
}

async function fixed(schema, more, body) {
  const where = entryProject({ 500: response(schema) }, registryWith(more), body);
  await run(where, '--fix --unsafe-fixes');
  expect((await runJson(where, '')).rules).not.toContain('error-entry');
  return exampleIn(where);
}

test("an example has its entry's title, link, filled message and fields", async () => {
  expect(await fixed(base)).toEqual(sent);
});

test("an example has the preset's constants, and its fields where the preset puts them", async () => {
  const { step, ...rest } = sent;
  const body = { fieldsAt: 'parameters', constants: { domain: 'orders' } };
  expect(await fixed(base, {}, body)).toEqual({ ...rest, domain: 'orders', parameters: { step } });
});

test('a message is left out if one of its values has no example', async () => {
  expect(await fixed(base, { params: { steps: 'integer' } })).toEqual({ ...sent, detail: undefined });
});

test.each([
  ['a required field has no example', base, { fields: { step: 'integer' } }],
  ['the schema gives a field another type', object({ code: string, step: string }, ['code'])],
  [
    'the schema forbids a field',
    { ...object({ code: string, type: string, title: string }, ['code']), additionalProperties: false },
  ],
  [
    "the schema's value has another type",
    object({ code: string, step: { ...string, example: 'two' } }, ['code', 'step']),
    { fields: { step: 'integer' } },
  ],
])('no example is written if %s', async (_name, schema, more) => {
  expect(await fixed(schema, more)).toBeUndefined();
});

test("traffic --fix writes the entry's values, and none from the recording", async () => {
  const where = entryProject({}, registryWith());
  const body = { ...sent, detail: 'Step 7 of 9 failed.', step: 7, hint: 'Ask Ana' };
  const responseHeaders = { 'content-type': 'application/problem+json' };
  where.write({ 'run.jsonl': JSON.stringify({ method: 'GET', url: '/orders', status: 500, responseHeaders, body }) });
  await run(where, 'traffic run.jsonl --fix');
  expect(exampleIn(where)).toEqual(sent);
  expect((await runJson(where, '')).rules).toEqual([]);
});
