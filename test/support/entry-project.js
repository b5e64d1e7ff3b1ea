// A project whose errors are problem details with a short code, a title and a link.
import { folder } from './folder.js';

const string = { type: 'string' };
const PRESET = {
  extends: 'problem',
  body: {
    mediaType: 'application/problem+json',
    fields: { code: 'string' },
    code: 'code',
    message: 'title',
    detail: 'detail',
    docs: 'type',
    status: 'status',
  },
};

export const linkOf = (code) => `https://example.com/errors/${code}`;
export const problem = (code, more) => ({ type: linkOf(code), code, ...more });
export const object = (properties, required) => ({ type: 'object', ...(required && { required }), properties });
export const response = (schema, example) => ({
  description: 'An error.',
  content: { 'application/problem+json': { schema, example } },
});

/** `responses` are those of GET /orders. They can refer to the schema `Problem`, which any error may use. */
export function entryProject(responses, registry = { codes: {} }, body = {}) {
  const Problem = object({ code: string, title: string, region: string }, ['code']);
  return folder({
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Orders', version: '1' },
      paths: {
        '/orders': {
          get: {
            responses: {
              200: { description: 'The orders.', content: { 'application/json': { schema: string } } },
              ...responses,
            },
          },
        },
      },
      components: { schemas: { Problem } },
    },
    'errors.yaml': registry,
    'team.yaml': { ...PRESET, body: { ...PRESET.body, ...body } },
    'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'], preset: 'team.yaml' },
  });
}
