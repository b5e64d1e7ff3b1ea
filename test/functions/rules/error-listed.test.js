import {
  api,
  errorItem,
  errorsOf,
  example,
  jsonResponse,
  listing,
  narrowed,
  operation,
  returning,
  to,
  V31,
  V32,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const [error] = example(404).errors;
const schema = to('schemas/Errors');
const named = (holder, root) => returning({ 404: jsonResponse({ schema, examples: { one: holder } }) }, root);
const fields = { code: { const: error.code }, reason: { enum: [error.reason] } };

testRule('error-listed', {
  passes: {
    'a named example': named({ value: example(404) }),
    'an example by reference': named(to('examples/E'), { components: { examples: { E: { value: example(404) } } } }),
    dataValue: named({ dataValue: example(404) }, V32),
    'a string of JSON': named({ value: JSON.stringify(example(404)) }),
    "the schema's example": listing({ ...errorsOf(), example: example(404) }),
    "the array's examples": listing({ allOf: [schema, { properties: { errors: { examples: [[error]] } } }] }, V31),
    "the item's example": listing(errorsOf({ ...errorItem(), example: error })),
    "the fields' examples": listing(narrowed({ code: { example: error.code }, reason: { examples: [error.reason] } })),
    'const and enum': listing(narrowed(fields)),
    'a schema that one status shares': api(
      {
        '/a': { get: operation({ 404: jsonResponse({ schema: to('schemas/N') }) }) },
        '/b': { get: operation({ 404: jsonResponse({ schema: to('schemas/N') }) }) },
      },
      { schemas: { N: narrowed(fields) } },
    ),
    'a file that only a 3.1 sibling names': {
      files: {
        'api.yaml': listing({ ...schema, properties: { errors: { items: to('item.json#') } } }, V31),
        'item.json': { properties: fields },
      },
    },
    default: returning({ default: jsonResponse({ schema }) }),
  },
  fails: {
    nothing: [listing(schema), { says: 'no code and no reason', at: 'responses/404' }],
    'a code alone': [listing(narrowed({ code: fields.code })), { says: 'lists no reason.' }],
    'a catalogue example': [listing(schema, { schemas: { Errors: { ...errorsOf(), example: example(404) } } })],
    'siblings of a 3.0 reference': [listing({ ...schema, example: example(404) })],
    'dataValue before 3.2': [named({ dataValue: example(404) })],
    'a remote externalValue': [
      named({ externalValue: 'https://example.com/one.json' }),
      { says: 'a remote externalValue is not read' },
    ],
    'a $ref as an example': [
      returning({ 404: jsonResponse({ schema, example: to('schemas/Errors') }) }),
      { says: 'a $ref in an example is not read', beside: ['error-example'] },
    ],
  },
});
