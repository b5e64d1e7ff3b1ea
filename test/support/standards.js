// Error standards other than Guardia's, each with a preset, a registry and a contract that follows it.

const text = { type: 'string' };
const object = (properties, required) => ({ type: 'object', required, properties });
const list = (items) => ({ type: 'array', items });
const url = (name) => `https://example.com/errors/${name}`;
const message = 'It went wrong.';

/** `codes` holds the registered code of 404, that of 500, and an unregistered one. `schema` takes extra keywords for the code. */
export const STANDARDS = {
  nested: {
    preset: {
      extends: 'http',
      body: { error: 'error', fields: { message: 'string' }, code: 'code', message: 'message' },
    },
    codes: ['resource_missing', 'api_error', 'made_up'],
    schema: (code) => object({ error: object({ code: { ...text, ...code }, message: text }, ['message']) }, ['error']),
    body: (code) => ({ error: { code, message } }),
  },
  integer: {
    preset: {
      extends: 'http',
      body: { error: 'errors[]', fields: { code: 'integer', title: 'string' }, code: 'code', message: 'title' },
    },
    codes: [20404, 20500, 99999],
    schema: (code) =>
      object({ errors: list(object({ code: { type: 'integer', ...code }, title: text }, ['code', 'title'])) }, [
        'errors',
      ]),
    body: (code) => ({ errors: [{ code, title: message }] }),
  },
  problem: {
    preset: { extends: 'problem' },
    mediaType: 'application/problem+json',
    codes: [url('no-job'), url('failure'), url('made-up')],
    schema: (code) => object({ type: { ...text, ...code }, title: text, status: { type: 'integer' } }),
    body: (type) => ({ type, title: message }),
  },
  details: {
    preset: {
      extends: 'http',
      body: {
        error: 'error',
        fields: { status: 'string' },
        code: 'status',
        reason: 'details[].reason',
        message: 'message',
      },
    },
    codes: ['NOT_FOUND', 'INTERNAL', 'MADE_UP'],
    reasons: { JOB_GONE: { message } },
    schema: (code, reason) =>
      object(
        {
          error: object(
            { status: { ...text, ...code }, message: text, details: list(object({ reason: { ...text, ...reason } })) },
            ['status'],
          ),
        },
        ['error'],
      ),
    body: (status, reason) => ({ error: { status, message, details: reason && [{ reason }] } }),
  },
};

export const responseOf = ({ mediaType = 'application/json', schema }, media) => ({
  description: 'An error.',
  content: { [mediaType]: { schema: schema(), ...media } },
});
export const withExample = (standard, ...values) => responseOf(standard, { example: standard.body(...values) });

export const contractOf = (standard, responses, root) => ({
  openapi: '3.0.3',
  info: { title: 'Jobs', version: '1' },
  servers: [{ url: 'https://api.example.com' }],
  paths: {
    '/jobs/{id}': {
      delete: {
        responses: {
          204: { description: 'Deleted.' },
          404: withExample(standard, standard.codes[0]),
          500: withExample(standard, standard.codes[1]),
          ...responses,
        },
      },
    },
  },
  ...root,
});

export const registryOf = ({ codes: [missing, failed], reasons }) => ({
  codes: {
    [missing]: { status: 404, message: 'No such job.', reasons },
    [failed]: { status: 500, message: 'It failed.' },
  },
});

export const SETTINGS = { contracts: ['api.json'], registry: ['errors.yaml'], preset: 'acme.yaml' };

/** The files of a project that has no findings, unless `responses` adds some. */
export const projectOf = (standard, responses) => ({
  'api.json': contractOf(standard, responses),
  'acme.yaml': standard.preset,
  'errors.yaml': registryOf(standard),
  'guardia-oas-lint.yaml': SETTINGS,
});
