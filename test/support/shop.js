// A small project whose settings list a components file.
import { stringify } from 'yaml';
import { folder } from './folder.js';
import { served } from './recorded.js';

export const COMPONENTS = 'errors.openapi.yaml';

export const CODES = {
  failure: { status: 500, message: 'It failed.' },
  not_found: { status: 404, message: 'There is nothing here.' },
  stock_down: { status: 500, message: 'The stock cannot be read.' },
};

export const refTo = (section, name) => ({ $ref: `./${COMPONENTS}#/components/${section}/${name}` });

export const contractWith = (responses = {}, more = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  ...served,
  paths: {
    '/orders': {
      get: {
        responses: {
          200: { description: 'The orders.', content: { 'text/csv': { schema: { type: 'string' } } } },
          ...responses,
        },
      },
    },
  },
  ...more,
});

export const shop = (contract = contractWith(), codes = CODES, generate = [COMPONENTS]) =>
  folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], preset: 'shop.yaml', registry: ['errors.yaml'], generate },
    'shop.yaml': PRESET,
    'errors.yaml': { codes },
    'api.yaml': stringify(contract, { aliasDuplicateObjects: false }),
  });

const PRESET = {
  extends: 'http',
  body: { fields: { code: 'string', message: 'string' }, code: 'code', message: 'message' },
};
