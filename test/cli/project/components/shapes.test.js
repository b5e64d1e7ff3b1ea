// Under each shape of error, the components must agree with our rules, with a JSON Schema validator and with generated code.
import { pathToFileURL } from 'node:url';
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import YAML from 'yaml';
import { Components, refsInto } from '../../../../cli/project/components/components.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import { extendPreset } from '../../../../ruleset/custom-preset.ts';
import { presets } from '../../../../ruleset/presets/index.ts';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';
import { entry, har, served } from '../../../support/recorded.js';

const own = (body, more) => ({ extends: 'http', body: { fields: {}, ...body }, ...more });
const plain = { code: 'code', message: 'message' };
const CODES = ['out_of_credit', 'card_expired', 'slow_down', 'unavailable', 'signed_out', 'locked', 'other'];

/** `codes` are the codes of the seven entries below. With `hasReasons`, those entries are reasons. */
const SHAPES = {
  guardia: {
    preset: { extends: 'guardia' },
    codes: ['402_PAY', '402_PAY', '429_SLOW', '503_DOWN', '401_WHO'].map((end) => `ERR${end}`),
    hasReasons: true,
  },
  problem: { preset: { extends: 'problem' }, codes: CODES.map((code) => `https://example.com/errors/${code}`) },
  'problem with a short code': {
    preset: own({
      ...{ mediaType: 'application/problem+json', fields: { code: 'string' }, code: 'code', status: 'status' },
      ...{ message: 'title', detail: 'detail', docs: 'type', fieldsAt: 'parameters' },
    }),
  },
  nested: { preset: own({ error: 'error', ...plain }, { requiredHeaders: { 402: ['X-Trace'] } }) },
  'integer codes': {
    preset: own({ fields: { code: 'integer', message: 'string' }, ...plain }),
    codes: CODES.map((_, index) => String(10001 + index)),
  },
  'a bare list': { preset: own({ error: '[]', ...plain }) },
  'mixed statuses': {
    preset: own({ error: 'errors[]', fields: { status: 'string' }, ...plain, status: 'status', mixedStatuses: true }),
  },
  'fields by status': { preset: own({ error: 'error', ...plain, statusFields: { 429: { limit: 'integer' } } }) },
  'optional reasons': {
    preset: own({ error: 'error', ...plain, reason: 'reason' }),
    codes: ['payment', 'payment', ...CODES.slice(2)],
    hasReasons: true,
  },
  google: {
    preset: own({
      ...{ error: 'error', fields: { code: 'integer', status: 'string', message: 'string' }, code: 'status' },
      ...{ reason: 'details[].reason', reasonRequired: true, message: 'message', status: 'code' },
      fieldsAt: 'details[].metadata',
      constants: { 'details[].@type': 'type.googleapis.com/google.rpc.ErrorInfo', 'details[].domain': 'example.com' },
    }),
    codes: ['FAILED_PRECONDITION', 'FAILED_PRECONDITION', 'EXHAUSTED', 'DOWN', 'WHO', 'ABORTED', 'UNKNOWN'],
    hasReasons: true,
  },
};

const ENTRIES = [
  {
    status: 402,
    title: 'Not enough credit',
    message: 'You have {balance}, but this costs {cost}.',
    params: { cost: 'integer' },
    fields: {
      balance: { type: 'integer', example: 30 },
      currency: { type: 'string', const: 'EUR' },
      plan: { type: 'string', enum: ['free', 'paid'], nullable: true },
      accounts: { type: 'array', items: { type: 'string', nullable: true }, optional: true },
    },
  },
  { status: 402, retry: 'after-delay', message: 'The card has expired.', fields: { expiredAt: 'string' } },
  { status: 429, retry: 'after-delay', message: 'Send fewer requests.' },
  { status: 503, message: 'The service is down.' },
  { status: 401, message: 'Sign in first.' },
  { status: [409, 403], message: 'The order is locked.' },
  { message: 'Something else went wrong.' },
];
const VALUES = [{ cost: 50, balance: 30, plan: null, accounts: ['a', null] }, { expiredAt: 'today' }];

function registryOf({ codes = CODES, hasReasons }) {
  const definition = { docs: 'https://example.com/errors/{code}', codes: {} };
  const errors = codes.map((code, index) => {
    const { status, ...rest } = { retry: 'never', ...ENTRIES[index] };
    const reason = hasReasons ? `${CODES[index].toUpperCase()}_NOW` : undefined;
    const reasons = { ...definition.codes[code]?.reasons, [reason]: rest };
    definition.codes[code] = hasReasons ? { status, description: 'A group.', reasons } : { status, ...rest };
    return { code, reason, statuses: [status ?? [400, 429]].flat(), values: VALUES[index] };
  });
  return { definition, errors };
}

describe.each(Object.entries(SHAPES))('%s', (_name, shape) => {
  const { definition, errors } = registryOf(shape);
  if (shape === SHAPES['optional reasons']) errors.push({ code: 'payment', statuses: [402] });
  const preset = extendPreset(presets[shape.preset.extends], shape.preset);
  const components = new Components(new Registry(flatten(definition, preset)), preset);
  const uses = errors.flatMap((error) => error.statuses.map((status) => ({ ...error, status })));
  const under = (status) => uses.filter((one) => one.status === status);
  const statuses = [...new Set(uses.map(({ status }) => status))];

  /** POST /all returns every error, and POST /0, /1 and so on return one each. */
  function contract(openapi, refTo) {
    const operation = (groups) => ({
      post: {
        responses: {
          202: { description: 'Accepted.' },
          ...Object.fromEntries(
            groups.map((group) => [group[0].status, components.responseFor(group, String(group[0].status), refTo)]),
          ),
        },
      },
    });
    const paths = Object.fromEntries(uses.map((one, index) => [`/${index}`, operation([[one]])]));
    paths['/all'] = operation(statuses.map(under));
    return { openapi, info: { title: 'Orders', version: '1' }, ...served, paths };
  }

  async function project() {
    const where = folder({
      'guardia-oas-lint.yaml': {
        preset: 'acme.yaml',
        registry: ['errors.yaml'],
        generate: ['errors.openapi.yaml', 'errors.ts'],
      },
      'acme.yaml': { ...shape.preset, off: ['guardia-errors-documented', 'guardia-error-title'] },
      'errors.yaml': definition,
      'api-3.0.json': contract('3.0.3', refsInto('errors.openapi.yaml')),
      'api-3.1.json': contract('3.1.0', refsInto('errors.openapi.yaml')),
      'inline.json': contract('3.0.3'),
    });
    expect((await run(where, 'registry generate')).status).toBe(0);
    where.write({ 'errors.mjs': transformSync(where.read('errors.ts'), { loader: 'ts' }).code });
    const { errorResponse } = await import(pathToFileURL(where.path('errors.mjs')));
    const send = ({ code, reason, status, values }) =>
      errorResponse(reason ?? code, {
        status,
        values,
        retryAfter: 5,
        fields: { limit: 1 },
        headers: { 'X-Trace': 'a' },
      });
    return { where, send };
  }

  test('contracts pass lint, and traffic from the generated code passes', async () => {
    const { where, send } = await project();
    const exchanges = uses.flatMap((one, index) => {
      const { status, body, headers } = send(one);
      const options = {
        headers: { 'WWW-Authenticate': 'Bearer', ...headers },
        content: { mimeType: headers['Content-Type'] },
      };
      return [`/${index}`, `/all?n=${index}`].map((url) => entry(`POST ${url}`, status, body, options));
    });
    where.write({ 'run.har': har(exchanges) });
    const commands = ['.', ...['api-3.0', 'api-3.1'].map((name) => `traffic run.har --contract ${name}.json`)];
    for (const command of commands) {
      const { status, stdout, stderr } = await run(where, `${command} -F warn`);
      expect(status, stdout + stderr).toBe(0);
    }
  });

  test.each([
    ['3.0', Ajv],
    ['3.1', Ajv2020],
  ])('the schemas accept the examples and what the generated code sends, in %s', async (_version, Validator) => {
    const { where, send } = await project();
    const text = where.read('errors.openapi.yaml');
    expect(text).not.toMatch(/nullable|const:/);
    const ajv = new Validator({ strict: false }).addSchema({ components: YAML.parse(text).components }, 'errors');
    const mediaOf = (group, status) =>
      components.expandedResponseFor(group, String(status), refsInto('errors')).content[components.mediaType];
    for (const status of statuses) {
      const { schema, examples = {} } = mediaOf(under(status), status);
      const accepts = ajv.compile(schema);
      for (const name of Object.keys(examples))
        expect(accepts(components.dataOf('examples', name).value), name).toBe(true);
      for (const one of uses) {
        const isListed = under(status).some(({ code }) => code === one.code);
        if (one.status === status || !isListed) expect(accepts(send(one).body), one.code).toBe(isListed);
      }
    }
    const [first, second] = under(402).map((one) => send(one).body);
    expect(ajv.validate(mediaOf([under(402)[0]], 402).schema, second)).toBe(false);
    if (components.schemaPath.length === 0) return;
    const both = Array.isArray(first) ? [...first, ...second] : { errors: [...first.errors, ...second.errors] };
    expect(ajv.validate(mediaOf(under(402), 402).schema, both)).toBe(true);
  });
});
