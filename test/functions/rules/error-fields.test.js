import {
  errorItem,
  errorsOf,
  example,
  flat,
  flatFailure,
  jsonResponse,
  narrowed,
  returning,
  shaped,
  string,
  to,
  V31,
  withHeaders,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const item = (fields, root) => shaped(errorsOf(errorItem(fields)), root);
const code = { code: { enum: ['ERR404_NOT_FOUND'] } };

testRule('error-fields', {
  passes: {
    'an enum of strings': item(code),
    'a type by reference': item({ message: to('schemas/Text') }, { schemas: { Text: string } }),
    'a null that another member rules out': item({ message: { allOf: [{ type: ['string', 'null'] }, string] } }, V31),
    'a recursive item': shaped(errorsOf(to('schemas/E')), {
      schemas: { E: errorItem({ causes: { type: 'array', items: to('schemas/E') } }) },
    }),
    'nullable beside a 3.0 reference': item(
      { message: { ...to('schemas/Text'), nullable: true } },
      { schemas: { Text: string } },
    ),
  },
  fails: {
    'an absent field': [item({ reason: undefined }), { says: 'no "reason"', at: 'errors/items' }],
    'optional fields, one each': [shaped(errorsOf(errorItem({}, ['code']))), { count: 2, at: 'items/required' }],
    'a number': [item({ code: { type: 'integer' } }), { says: '"code" is a string', at: 'properties/code' }],
    'no type': [item({ message: { description: 'Text.' } }), { at: 'properties/message' }],
    nullable: [item({ message: { ...string, nullable: true } }), { says: 'null' }],
    'nullable around allOf': [item({ message: { nullable: true, allOf: [string] } }), { says: 'null' }],
    'null in an enum': [item({ code: { enum: ['ERR404_NOT_FOUND', null] } }), { says: 'null' }],
    'one branch that lacks it': [
      shaped(errorsOf({ oneOf: [errorItem(), errorItem({}, ['code', 'reason'])] })),
      { at: 'oneOf/1/required' },
    ],
    'a shared item under many wrappers, once': [
      returning(
        { 404: jsonResponse({ schema: narrowed(code), example: example(404) }) },
        { schemas: { Errors: errorsOf(errorItem({}, ['reason', 'message'])) } },
      ),
      { at: 'schemas/Errors/properties/errors/items/required' },
    ],
    'an item in another file': [
      {
        files: {
          'api.yaml': shaped(errorsOf(to('parts/item.json#'))),
          'parts/item.json': errorItem({ code: { type: 'integer' } }),
        },
      },
      { at: 'parts/item.json#/properties/code' },
    ],
  },
});

const limited = (fields) =>
  flat({
    429: withHeaders(
      flatFailure(fields),
      'Retry-After',
      'X-RateLimit-Limit',
      'X-RateLimit-Remaining',
      'X-RateLimit-Reset',
    ),
  });
testRule(
  'error-fields',
  {
    passes: {
      'integers as numbers': limited({ retryAfter: { type: 'integer' }, limit: { type: 'number' }, resetTime: string }),
    },
    fails: {
      'the envelope': [flat({ 404: jsonResponse({ schema: errorsOf() }) }), { count: 2 }],
      405: [flat({ 405: withHeaders(flatFailure(), 'Allow') }), { says: 'of a 405 has no "allowedMethods"' }],
      409: [flat({ 409: flatFailure() }), { says: 'conflictType' }],
      429: [limited({ retryAfter: string }), { count: 3 }],
    },
  },
  { preset: 'flat' },
);
