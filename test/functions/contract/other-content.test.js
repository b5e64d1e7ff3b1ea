import { PLACEHOLDER } from '../../../functions/registry/placeholder.ts';
import {
  bare,
  errorsOf,
  example,
  failure,
  jsonResponse,
  narrowed,
  returning,
  shaped,
  string,
  swagger,
  to,
  V32,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const FRAME = 'Error: gone\n    at load (/srv/shop/books.js:4:2)';

/** A valid JSON error that also comes in another media type. */
const alsoAs = (type, media, { status = 404, ...root } = {}) =>
  returning({ [status]: { ...bare, content: { ...failure(status).content, [type]: media } } }, root);
const serialized = (fields) => {
  const both = { dataValue: example(404), serializedValue: JSON.stringify(example(404, fields)) };
  return returning({ 404: jsonResponse({ schema: to('schemas/Errors'), examples: { both } }) }, V32);
};
const inSwagger = (examples, more) =>
  swagger({ 404: { ...bare, schema: errorsOf(), examples: { 'application/json': example(404), ...examples } } }, more);

testRule('error-no-leak', {
  passes: {
    'a harmless text': alsoAs('text/plain', { schema: string, example: 'No such book.' }),
    'a harmless serializedValue': serialized({}),
    "a page's own script": alsoAs('text/html', {
      example: '<html><script>throw new TypeError("x")</script>Gone</html>',
    }),
    'a text under a success': returning({ 200: { ...bare, content: { 'text/plain': { example: FRAME } } } }),
    'an empty media type': alsoAs('text/plain', null),
  },
  fails: {
    'a serializedValue beside a clean dataValue': [serialized({ message: FRAME }), { at: 'both/serializedValue' }],
    'a plain text': [alsoAs('text/plain', { example: FRAME }), { at: 'text/plain/example' }],
    'a shared example': [
      alsoAs(
        'text/plain',
        { examples: { a: to('examples/A') } },
        { components: { examples: { A: { value: FRAME } } } },
      ),
      { at: 'examples/A/value' },
    ],
    "the example of a text's schema": [alsoAs('text/plain', { schema: { ...string, example: FRAME } })],
    'a field of an XML schema': [alsoAs('application/xml', { schema: { properties: { stackTrace: string } } })],
    'an XML attribute': [alsoAs('application/xml', { example: '<error host="10.2.0.7"/>' })],
    'a page that splits a statement with tags': [
      alsoAs('text/html', { example: '<html><b>SELECT</b>&nbsp;id&nbsp;<b>FROM</b>&nbsp;carts WHERE id = 7</html>' }),
    ],
    "Swagger's text example": [inSwagger({ 'text/plain': FRAME })],
    'a Swagger operation that produces no JSON': [
      inSwagger({ 'text/plain': FRAME }, { produces: ['text/plain'] }),
      { beside: ['error-body', 'error-body'] },
    ],
  },
});

testRule('auth-no-enumeration', {
  passes: { 'a text under 404': alsoAs('text/plain', { example: 'User not found.' }) },
  fails: { 'a text under 401': [alsoAs('text/plain', { example: 'User not found.' }, { status: 401 })] },
});

testRule('error-example', {
  passes: { 'a message about a TODO list': returning({ 404: failure(404, { message: 'TODO list not found.' }) }) },
  fails: {
    'a placeholder': [
      returning({ 404: failure(404, { message: PLACEHOLDER }) }),
      { says: 'placeholder', at: '0/message' },
    ],
    'a placeholder in a schema': [shaped(narrowed({ message: { example: PLACEHOLDER } })), { at: 'message/example' }],
    'a placeholder in a serializedValue': [serialized({ message: PLACEHOLDER }), { at: 'serializedValue' }],
    'a placeholder as plain text': [alsoAs('text/plain', { example: PLACEHOLDER })],
  },
});
