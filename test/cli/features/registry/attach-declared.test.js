import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { expectUserError, run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const COMMAND = 'registry attach --declared';
const text = { type: 'string' };
const PROJECT = {
  'guardia-oas-lint.yaml':
    'contracts: [api*.yaml]\nregistry: errors.yaml\npreset: preset.yaml\ngenerate: [errors.openapi.yaml]\n',
  'preset.yaml': {
    extends: 'http',
    body: { fields: { code: 'string', message: 'string' }, code: 'code', message: 'message' },
  },
  'errors.yaml': {
    codes: {
      no_credit: { status: 402, message: 'No credit.', fields: { balance: { type: 'integer', example: 30 } } },
      expired: { status: 402, message: 'The card has expired.' },
      failure: { status: 500, message: 'It failed.' },
    },
  },
};

const errorSchema = (more = {}) => ({
  type: 'object',
  required: ['code', 'message'],
  properties: { code: text, message: text, ...more },
});
const failure = { code: 'failure', message: 'It failed.' };
const response = (body, more) => ({ description: 'Ours.', content: { 'application/json': body }, ...more });
const failing = (body = {}, more = {}) => response({ schema: errorSchema(), example: failure, ...body }, more);
const component = (section, name) => ({ $ref: `./errors.openapi.yaml#/components/${section}/${name}` });
const FAILURE = { schema: component('schemas', 'Failure'), examples: { Failure: component('examples', 'Failure') } };

function contract(byPath, components) {
  const paths = Object.entries(byPath).map(([path, responses]) => [
    path,
    { get: { responses: { 200: { description: 'OK.' }, ...responses } } },
  ]);
  const data = { openapi: '3.0.3', info: { title: 'x', version: '1' }, paths: Object.fromEntries(paths), components };
  return stringify(data, { aliasDuplicateObjects: false });
}

async function convert(files, flags = '') {
  const where = folder({ ...PROJECT, ...(typeof files === 'string' ? { 'api.yaml': files } : files) });
  const { status, stdout, stderr } = await run(where, `${COMMAND} ${flags}`.trim());
  expect(status, stderr).toBe(0);
  const api = parse(where.read('api.yaml'));
  return { where, stdout, api, responses: api.paths['/a'].get.responses };
}

describe('registry attach --declared', () => {
  test('replaces only the schema and examples, and changes nothing on a second run', async () => {
    const kept = {
      headers: { 'X-Trace': { schema: text } },
      links: { status: { operationId: 'status' } },
      'x-team': 'payments',
      'x-guardia-ignore': { 'guardia-status-method': 'A reason.' },
    };
    const written = failing({ 'x-note': 1 }, kept);
    written.content['text/html'] = { schema: text };
    const { where, responses, stdout } = await convert(`# Ours\n${contract({ '/a': { 500: written } })}`);
    expect(responses[500]).toEqual({
      description: 'Ours.',
      ...kept,
      content: { 'application/json': { ...FAILURE, 'x-note': 1 }, 'text/html': { schema: text } },
    });
    expect(stdout).toContain('Converted 1 of 1 written error response:');
    const first = where.read('api.yaml');
    expect(first).toMatch(/^# Ours\n/);
    expect((await run(where, '--check-generated')).status).toBe(0);
    expect((await run(where, COMMAND)).stdout).toContain('nothing to convert');
    expect(where.read('api.yaml')).toBe(first);
  });

  test('refers to the whole response if the written one says nothing more', async () => {
    const { responses } = await convert(contract({ '/a': { 500: failing({}, { description: 'It failed.' }) } }));
    expect(responses[500]).toEqual(component('responses', 'Failure'));
  });

  test('converts several errors, and says which wording and fields change', async () => {
    const schema = errorSchema({ code: { ...text, enum: ['no_credit', 'expired'] } });
    const example = { code: 'expired', message: 'Old words.' };
    const { responses, stdout } = await convert(contract({ '/a': { 402: response({ schema, example }) } }));
    expect(responses[402].content['application/json'].schema.oneOf).toHaveLength(2);
    expect(stdout).toContain('Field balance added');
    expect(stdout).toContain('replaces "Old words."');
  });

  test('converts a shared response in place, and names what is now unused', async () => {
    const shared = { 500: { $ref: './shared/common.yaml#/components/responses/Failed' } };
    const schema = { $ref: '#/components/schemas/Error' };
    const examples = { one: { $ref: '#/components/examples/Failed' } };
    const components = {
      responses: { Failed: response({ schema, examples }) },
      schemas: { Error: errorSchema(), NeverUsed: text },
      examples: { Failed: { value: failure } },
    };
    const api = contract({ '/a': shared, '/b': shared });
    const { where, stdout } = await convert({
      'api.yaml': api,
      'api2.yaml': api,
      'shared/common.yaml': { components },
    });
    expect(where.read('api.yaml')).toBe(api);
    expect(where.read('shared/common.yaml')).toContain('../errors.openapi.yaml#/components/schemas/Failure');
    expect(stdout).toContain('Converted 1 of 1');
    expect(stdout.match(/common\.yaml#\S+/g)).toEqual([
      'common.yaml#/components/examples/Failed',
      'common.yaml#/components/schemas/Error',
    ]);
  });

  const withCode = (code) => errorSchema({ code: { ...text, ...code } });
  const named = (examples) => failing({ example: undefined, examples });
  test.each([
    ['an optional field', failing({ schema: errorSchema({ trace: text }) }), 'Field trace removed'],
    ['a member of the example', failing({ example: { ...failure, trace: 'a' } }), 'Its example has "trace"'],
    ['a limit', failing({ schema: errorSchema({ message: { ...text, maxLength: 80 } }) }), '"maxLength"'],
    ['a description', failing({ schema: withCode({ description: 'Stable.' }) }), '"description"'],
    ['a closed object', failing({ schema: { ...errorSchema(), additionalProperties: false } }), 'additionalProperties'],
    ['an unknown error', failing({ schema: withCode({ enum: ['failure', 'other'] }) }), 'The registry lacks other'],
    ['no error', failing({ example: undefined }), 'does not say which errors'],
    ['an error of another status', failing({ example: { code: 'expired', message: 'x' } }), 'expired under 500'],
    ['a described example', named({ a: { description: 'When busy.', value: failure } }), '"description"'],
    [
      'two examples',
      named({ a: { value: failure }, b: { value: { ...failure, message: 'Busy.' } } }),
      'several examples',
    ],
  ])('leaves a response with %s, and converts the next', async (_, written, reason) => {
    const { api, responses, stdout } = await convert(contract({ '/a': { 500: written }, '/b': { 500: failing() } }));
    expect(responses[500]).toEqual(written);
    expect(stdout).toContain(reason);
    expect(api.paths['/b'].get.responses[500]).toEqual(response(FAILURE));
  });

  test('leaves a response with a comment or an anchor, or that a reference points into', async () => {
    const plain = contract({ '/a': { 500: failing() }, '/b': { 500: failing() } });
    const pointer = '#/paths/~1a/get/responses/500/content/application~1json/schema';
    for (const [api, reason] of [
      [plain.replace('code: failure', 'code: failure # since v2'), 'comment'],
      [`${plain.replace('schema:', 'schema: &error')}x-copy: *error\n`, 'YAML anchor'],
      [`${plain}components:\n  schemas:\n    Copy: { $ref: '${pointer}' }\n`, 'points into its body'],
    ]) {
      const { responses, stdout } = await convert(api);
      expect(responses[500]).toEqual(failing());
      expect(stdout).toContain(reason);
      expect(stdout).toContain('Converted 1 of 2');
    }
  });

  test('does not narrow a catalogue that allows another error of the status', async () => {
    const schema = { $ref: '#/components/schemas/Error' };
    const written = response({ schema, example: { code: 'expired', message: 'The card has expired.' } });
    const schemas = { Error: withCode({ enum: ['no_credit', 'expired', 'failure'] }) };
    const { responses, stdout } = await convert(
      contract({ '/a': { 402: written, 500: failing({ schema }) } }, { schemas }),
    );
    expect(responses[402]).toEqual(written);
    expect(stdout).toContain('no_credit');
  });

  test('converts the users of a catalogue together, whatever another contract holds', async () => {
    const schema = withCode({ enum: ['expired', 'failure'] });
    const expired = response({ schema, example: { code: 'expired', message: 'The card has expired.' } });
    const anchored = `${contract({ '/a': { 500: failing() } }).replace('schema:', 'schema: &error')}x-copy: *error\n`;
    const api = contract({ '/a': { 402: expired, 500: failing({ schema }) } });
    expect((await convert({ 'api.yaml': api, 'api2.yaml': anchored })).stdout).toContain('Converted 2 of 3');
  });

  test('leaves a response whose conversion would turn a catalogue into the errors of another', async () => {
    const schema = withCode({ enum: ['expired', 'failure'] });
    const api = contract({ '/a': { 402: response({ schema }), 500: failing({ schema }) } });
    const { where, stdout } = await convert(api);
    expect(stdout).toContain('Converted 0 of 2');
    expect(where.read('api.yaml')).toBe(api);
  });

  test('writes nothing with --dry-run, or to a generated contract', async () => {
    const api = contract({ '/a': { 500: failing() } });
    const dry = await convert(api, '--dry-run');
    expect(dry.stdout).toMatch(/^\+.*schemas\/Failure[\s\S]*Would convert 1 of 1/m);
    expect(dry.where.read('api.yaml')).toBe(api);
    expect(() => dry.where.read('errors.openapi.yaml')).toThrow();
    const settings = `${PROJECT['guardia-oas-lint.yaml']}generatedContracts: [api.yaml]\n`;
    const generated = await convert({ 'api.yaml': api, 'guardia-oas-lint.yaml': settings });
    expect(generated.stdout).toContain('openapiResponses');
    expect(generated.where.read('api.yaml')).toBe(api);
  });

  test('takes no errors and no operations', async () => {
    const where = folder({ ...PROJECT, 'api.yaml': contract({ '/a': {} }) });
    for (const more of ['failure', '--all']) await expectUserError(where, `${COMMAND} ${more}`, '--declared');
  });
});
