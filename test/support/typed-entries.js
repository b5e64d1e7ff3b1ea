// A project whose registry has titles, names, parameters, fields and a link template.
export const CREDIT = {
  status: 402,
  name: 'OutOfCredit',
  title: { en: 'Not enough credit', pt: 'Crédito insuficiente' },
  message: 'Your balance is {balance}, but this costs {cost}.',
  params: { cost: { type: 'integer', example: 50 } },
  fields: {
    balance: { type: 'integer', example: 30, description: 'What is left, in cents.' },
    accounts: { type: 'array', items: { type: 'string' }, optional: true },
    currency: 'string',
  },
};

export const INVALID = {
  status: 422,
  title: 'The request is invalid',
  fields: {
    invalid: {
      type: 'array',
      minItems: 1,
      items: {
        type: 'object',
        required: ['path'],
        properties: {
          path: { type: 'string', example: '/age' },
          why: { type: 'string', enum: ['missing', 'too_low'] },
        },
      },
    },
  },
};

export function typedProject(codes = { out_of_credit: CREDIT, invalid: INVALID, gone: { status: 410 } }, body = {}) {
  return {
    'guardia-oas-lint.yaml': { preset: 'preset.yaml', registry: ['errors.json'] },
    'preset.yaml': {
      extends: 'http',
      body: { fields: { code: 'string' }, code: 'code', message: 'title', detail: 'detail', docs: 'type', ...body },
    },
    'errors.json': { docs: 'https://example.com/errors/{code}', codes },
  };
}

export function contractWith(media) {
  const responses = { 402: { description: 'D', content: { 'application/json': media } } };
  return { openapi: '3.1.0', info: { title: 'T', version: '1' }, paths: { '/a': { get: { responses } } } };
}
