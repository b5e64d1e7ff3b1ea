import {
  errorItem,
  errorsOf,
  failure,
  flat,
  jsonResponse,
  listing,
  returning,
  shaped,
  string,
  to,
  V31,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const { properties } = errorsOf();
const besideRef = (root) =>
  shaped({ ...to('schemas/Loose'), required: ['errors'] }, { schemas: { Loose: { properties } }, ...root });
const pets = {
  Base: { ...errorsOf(), oneOf: [to('schemas/A'), to('schemas/B')] },
  A: { allOf: [to('schemas/Base')] },
  B: { allOf: [to('schemas/Base')] },
};

testRule('error-envelope', {
  passes: {
    'a branch that nothing matches': shaped({ anyOf: [errorsOf(), false] }, V31),
    'implied types': shaped({
      required: ['errors'],
      properties: { errors: { items: { ...errorItem(), type: undefined } } },
    }),
    'required in another member': shaped({ allOf: [{ properties }, { required: ['errors'] }] }),
    'branches that agree': shaped({ anyOf: [errorsOf(), { ...errorsOf(), title: 'Other' }] }),
    'required beside the branches': shaped({ required: ['errors'], oneOf: [{ properties }, { properties }] }),
    'required beside a 3.1 reference': besideRef(V31),
    'a parent that lists its subtypes': shaped(to('schemas/Base'), { schemas: pets }),
    'a subtype of such a parent': shaped(to('schemas/A'), { schemas: pets }),
    'a schema that includes itself': shaped(to('schemas/Self'), {
      schemas: { Self: { allOf: [to('schemas/Self'), errorsOf()] } },
    }),
  },
  fails: {
    'a nullable wrapper with a type': [
      shaped({ type: 'object', nullable: true, allOf: [to('schemas/Errors')] }),
      { says: 'may be null' },
    ],
    'a bare error': [shaped(errorItem()), { says: 'no "errors" array', at: 'application/json/schema' }],
    'an empty schema': [shaped({})],
    'an array': [shaped(properties.errors), { says: 'an object' }],
    'a nullable body': [shaped({ ...errorsOf(), nullable: true }), { says: 'null' }],
    'optional errors': [shaped({ properties }), { says: '"required"' }],
    'errors as an object': [
      shaped({ ...errorsOf(), properties: { errors: errorItem() } }),
      { at: 'properties/errors' },
    ],
    'nullable errors': [
      shaped({ ...errorsOf(), properties: { errors: { ...properties.errors, type: ['array', 'null'] } } }, V31),
    ],
    'items that are strings': [shaped(errorsOf(string)), { at: 'errors/items' }],
    'no items': [shaped({ ...errorsOf(), properties: { errors: { type: 'array' } } }), { at: 'properties/errors' }],
    'one bad branch': [shaped({ oneOf: [errorsOf(), errorItem()] }), { at: 'oneOf/1' }],
    'a null branch': [shaped({ anyOf: [errorsOf(), { type: 'null' }] }, V31), { at: 'anyOf/1' }],
    'required beside a 3.0 reference': [besideRef(), { at: 'schemas/Loose' }],
    'a second JSON type': [
      returning({ 404: { content: { ...failure(404).content, 'application/problem+json': { schema: errorItem() } } } }),
    ],
    'a second JSON type with no schema': [
      returning({ 404: { content: { ...failure(404).content, 'application/a+json': {} } } }),
    ],
    'a shared schema, once and with no knock-on findings': [
      listing(to('schemas/Errors'), { schemas: { Errors: errorItem() } }),
      { at: 'schemas/Errors' },
    ],
  },
});

testRule(
  'error-envelope',
  { passes: { 'an object': flat() }, fails: { 'a string': [flat({ 404: jsonResponse({ schema: string }) })] } },
  { preset: 'flat' },
);
